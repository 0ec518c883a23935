// Vitest merges `test.alias`, which is for mocks, into Vite's `resolve.alias`. This tells them apart again.
import { existsSync } from 'node:fs'
import type { TestProject } from 'vitest/node'
import type { AliasData } from '../src/facts/request'
import { toAliasData } from '../src/loader/options'
import { asLastResorts } from '../src/loader/runner-aliases'
import { join } from '../src/support/paths'

export interface Alias {
  find: string | RegExp
  replacement: string
}

type AliasOption = Record<string, string> | readonly Alias[] | undefined

export interface AliasConfig {
  resolve?: { alias?: AliasOption }
  test?: { alias?: AliasOption }
  /** Kept on the config, since one plugin object can serve several projects. */
  expectArchAliases?: { own: Alias[]; mocks: Alias[] }
}

/** To be called before Vitest's own plugin sees the config. */
export function rememberAliases(config: AliasConfig): void {
  config.expectArchAliases ??= { own: listOf(config.resolve?.alias), mocks: listOf(config.test?.alias) }
}

/** As a test's own imports follow them, and as the project that it checks is to be read. */
export function aliasesOf({ vite }: TestProject): { inTests: Alias[]; inProject: AliasData[] } {
  const { root, resolve } = vite.config
  const { own = [], mocks = [] } = (vite.config as AliasConfig).expectArchAliases ?? {}
  const merged = resolve.alias.filter(({ find }) => !String(find).includes('@vite\\/'))
  const isMock = (alias: Alias): boolean => has(mocks, alias) && !has(own, alias)
  // In the object form, a mock takes the place of the alias with the same name.
  const displacedBy = (mock: Alias): Alias[] =>
    own.filter((alias) => alias.find === mock.find && !has(merged, alias))
  const real = rooted(
    merged.flatMap((alias) => (isMock(alias) ? displacedBy(alias) : alias)),
    root,
  )
  const forTests = toAliasData(rooted(merged.filter(isMock), root))
  return { inTests: rooted(merged, root), inProject: [...toAliasData(real), ...asLastResorts(forTests)] }
}

/** As Vite lists them: without a slash that both sides end in. */
function listOf(written: AliasOption = []): Alias[] {
  const list: Alias[] = Array.isArray(written)
    ? written
    : Object.entries(written).map(([find, replacement]) => ({ find, replacement }))
  return list.map(({ find, replacement }) =>
    typeof find === 'string' && find.endsWith('/') && String(replacement).endsWith('/')
      ? { find: find.slice(0, -1), replacement: replacement.slice(0, -1) }
      : { find, replacement },
  )
}

function has(list: readonly Alias[], { find, replacement }: Alias): boolean {
  return list.some((each) => String(each.find) === String(find) && each.replacement === replacement)
}

/** With paths from Vite's root made absolute: a spec may load another root. */
function rooted(aliases: readonly Alias[], root: string): Alias[] {
  return aliases
    .filter(({ replacement }) => typeof replacement === 'string')
    .map(({ find, replacement }) => {
      const fromRoot = join(root, `./${replacement}`) + (replacement.endsWith('/') ? '/' : '')
      return { find, replacement: /^[./]/.test(replacement) && existsSync(fromRoot) ? fromRoot : replacement }
    })
}
