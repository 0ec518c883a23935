// The aliases that the running Vitest or Jest knows.
import { applyAliases } from '../facts/aliases'
import type { AliasData } from '../facts/request'
import { sharedState, toArray } from '../support/collections'
import { fromNative } from '../support/paths'
import { envVar } from '../support/env'
import { runningJest, type Mapper } from './jest-config'

/** The Vitest plugin passes Vite's aliases to the workers in this variable. */
export const ALIAS_VARIABLE = 'EXPECT_ARCH_VITE_ALIASES'

const DOUBLE = /(?<![a-z])(?:mock|stub|fake)|Mock|Stub|Fake/

export function runnerAliases(): AliasData[] {
  const fromVite = envVar(ALIAS_VARIABLE)
  return fromVite ? (JSON.parse(fromVite) as AliasData[]) : sharedState('jest aliases', jestAliases)
}

/**
 * For aliases that only tests have. One for a single name, before a wider one that also leads to a file, stands for
 * that file's mock, so the wider one is tried first.
 */
export function asLastResorts(aliases: readonly AliasData[]): AliasData[] {
  return aliases.map(({ find, replacements }, at) => {
    const name = typeof find === 'string' ? find : onlyNameOf(find.source)
    const wider = name === undefined ? undefined : applyAliases(aliases.slice(at + 1), name)
    return { find, replacements: [...(wider ?? []), ...replacements], lastResort: true }
  })
}

/** The specifier that a pattern such as `^@\/db$` spells out. */
function onlyNameOf(source: string): string | undefined {
  const name = source.replace(/^\^|\$$|\\(?=\W)/g, '')
  return /^\.\w|[*+?|()[\]\\]/.test(name) ? undefined : name
}

function jestAliases(): AliasData[] {
  const jest = runningJest()
  return asLastResorts(jest?.moduleNameMapper?.flatMap((mapper) => fromMapper(mapper, jest.rootDir)) ?? [])
}

function fromMapper({ regex: { source }, moduleName }: Mapper, root: string): AliasData[] {
  const name = onlyNameOf(source)
  // Many names that lead to one file, as with `\.css$`, lead to a stub. `@mocks` may well lead to `mocks`.
  const isDouble = (to: string): boolean =>
    (name === undefined && !/\$\d/.test(to)) || (DOUBLE.test(to.replace(root, '')) && !DOUBLE.test(source))
  const replacements = toArray(moduleName)
    // One that starts from the importing file only changes an extension.
    .filter((to) => !/^[.$]/.test(to) && !isDouble(to))
    .map((to) => fromNative(to))
  // Jest replaces the whole specifier, however little of it the pattern matches.
  const whole = name === undefined ? `^.*?(?:${source}).*$` : `^${source.replace(/^\^|\$$/g, '')}$`
  return replacements.length > 0 ? [{ find: { source: whole, flags: '' }, replacements }] : []
}
