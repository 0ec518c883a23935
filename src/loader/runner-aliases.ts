// Gets the import aliases from the running Vitest or Jest, so that a spec need not repeat them.
import { applyAliases } from '../facts/aliases'
import type { AliasData } from '../facts/request'
import { sharedState, toArray } from '../support/collections'
import { fromNative } from '../support/paths'
import { envVar } from '../support/env'
import { runningJest, type ModuleNameMapper } from './jest-config'

/** The Vitest plugin passes Vite's aliases to the workers in this variable. */
export const ALIAS_VARIABLE = 'EXPECT_ARCH_VITE_ALIASES'

const TEST_DOUBLE = /(?<![a-z])(?:mock|stub|fake)|Mock|Stub|Fake/

export function runnerAliases(): AliasData[] {
  const fromVite = envVar(ALIAS_VARIABLE)
  return fromVite ? (JSON.parse(fromVite) as AliasData[]) : sharedState('jest aliases', jestAliases)
}

/**
 * Marks aliases that only the tests have, so that they apply only to an import that does not resolve otherwise. In `{
 * '@/db': './db.mock', '@': './src' }` the first is a mock of a file that the second finds, so the second is tried
 * first.
 */
export function asLastResorts(aliases: readonly AliasData[]): AliasData[] {
  return aliases.map(({ find, replacements }, at) => {
    const name = typeof find === 'string' ? find : onlyNameOf(find.source)
    const wider = name === undefined ? undefined : applyAliases(aliases.slice(at + 1), name)
    return { find, replacements: [...(wider ?? []), ...replacements], lastResort: true }
  })
}

/** The one specifier that a pattern such as `^@\/db$` matches, or `undefined` if it matches several. */
function onlyNameOf(source: string): string | undefined {
  const name = source.replace(/^\^|\$$|\\(?=\W)/g, '')
  return /^\.\w|[*+?|()[\]\\]/.test(name) ? undefined : name
}

function jestAliases(): AliasData[] {
  const jest = runningJest()
  return asLastResorts(jest?.moduleNameMapper?.flatMap((mapper) => fromMapper(mapper, jest.rootDir)) ?? [])
}

function fromMapper({ regex: { source }, moduleName }: ModuleNameMapper, root: string): AliasData[] {
  const name = onlyNameOf(source)
  // Skip test doubles: a pattern that maps many specifiers to one file, such as `\.css$`, or a target that is named
  // like a mock. `@mocks` may rightly lead to `mocks`.
  const isDouble = (to: string): boolean =>
    (name === undefined && !/\$\d/.test(to)) ||
    (TEST_DOUBLE.test(to.replace(root, '')) && !TEST_DOUBLE.test(source))
  const replacements = toArray(moduleName)
    // A relative target such as `$1` or `./$1` only changes an extension, which the resolver handles itself.
    .filter((to) => !/^[.$]/.test(to) && !isDouble(to))
    .map((to) => fromNative(to))
  // Jest replaces the whole specifier, however little of it the pattern matches.
  const whole = name === undefined ? `^.*?(?:${source}).*$` : `^${source.replace(/^\^|\$$/g, '')}$`
  return replacements.length > 0 ? [{ find: { source: whole, flags: '' }, replacements }] : []
}
