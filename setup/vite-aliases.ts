// Vitest merges `test.alias`, which is for mocks, into Vite's `resolve.alias`. This separates them again.
import { existsSync } from 'node:fs'
import type { TestProject } from 'vitest/node'
import type { AliasData } from '../src/facts/request'
import { toAliasData, type Alias } from '../src/loader/options'
import { asLastResorts } from '../src/loader/runner-aliases'
import { join } from '../src/support/paths'

type AliasOption = Record<string, string> | readonly Alias[] | undefined

export interface AliasConfig {
  resolve?: { alias?: AliasOption }
  test?: { alias?: AliasOption }
  /** Kept on the config, since one plugin object can serve several projects. */
  expectArchAliases?: { own: Alias[]; mocks: Alias[] }
}

/** Must run before Vitest's own plugin merges the two lists. */
export function rememberAliases(config: AliasConfig): void {
  config.expectArchAliases ??= { own: listOf(config.resolve?.alias), mocks: listOf(config.test?.alias) }
}

/**
 * `inTests` resolves the tests' own imports. `inProject` is for the code under test, where a mock's alias is only a
 * last resort.
 */
export function aliasesOf({ vite }: TestProject): { inTests: Alias[]; inProject: AliasData[] } {
  const { root, resolve } = vite.config
  const { own = [], mocks = [] } = (vite.config as AliasConfig).expectArchAliases ?? {}
  const merged = resolve.alias.filter(({ find }) => !String(find).includes('@vite\\/'))
  const isMock = (alias: Alias): boolean => has(mocks, alias) && !has(own, alias)
  // In the object form, a mock takes the place of the alias with the same name.
  const displacedBy = (mock: Alias): Alias[] =>
    own.filter((alias) => alias.find === mock.find && !has(merged, alias))
  const real = withAbsolutePaths(
    merged.flatMap((alias) => (isMock(alias) ? displacedBy(alias) : alias)),
    root,
  )
  const forTests = toAliasData(withAbsolutePaths(merged.filter(isMock), root))
  return {
    inTests: withAbsolutePaths(merged, root),
    inProject: [...toAliasData(real), ...asLastResorts(forTests)],
  }
}

/** Converts to Vite's array form. Like Vite, it drops a trailing slash that both sides have. */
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

/** Makes the paths that start from Vite's root absolute, because a spec may load a different root. */
function withAbsolutePaths(aliases: readonly Alias[], root: string): Alias[] {
  return aliases
    .filter(({ replacement }) => typeof replacement === 'string')
    .map(({ find, replacement }) => {
      const fromRoot = join(root, `./${replacement}`) + (replacement.endsWith('/') ? '/' : '')
      return { find, replacement: /^[./]/.test(replacement) && existsSync(fromRoot) ? fromRoot : replacement }
    })
}
