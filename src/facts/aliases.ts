// Applies a bundler's aliases and a tsconfig's `paths` to a specifier. Both the scanner and the model need that.
import { firstOf } from '../support/collections'
import { strings, type Json } from '../support/json'
import { isAbsolute, join } from '../support/paths'
import { fromPatternData, type AliasData, type ResolutionOptions } from './request'

/** The text that a pattern's one `*` matches: `ui/button` for `@/*` and `@/ui/button`. `undefined` if there is no match. */
export function matchWildcard(pattern: string, text: string): string | undefined {
  const star = pattern.indexOf('*')
  if (star === -1) return pattern === text ? '' : undefined
  const after = pattern.slice(star + 1)
  const isMatch =
    text.length >= pattern.length - 1 && text.startsWith(pattern.slice(0, star)) && text.endsWith(after)
  return isMatch ? text.slice(star, text.length - after.length) : undefined
}

function fillWildcard(target: string, star: string): string {
  return target.replace('*', () => star)
}

/** The replacements for a specifier, by the first alias that matches it. `undefined` if none does. */
export function applyAliases(aliases: readonly AliasData[], specifier: string): string[] | undefined {
  return firstOf(aliases, ({ find: data, replacements }) => {
    const find = fromPatternData(data)
    if (typeof find !== 'string') {
      return specifier.search(find) === -1 ? undefined : replacements.map((to) => specifier.replace(find, to))
    }
    if (find.includes('*')) {
      const star = matchWildcard(find, specifier)
      return star === undefined ? undefined : replacements.map((to) => fillWildcard(to, star))
    }
    // In webpack, a trailing `$` asks for the exact name.
    if (find.length > 1 && find.endsWith('$'))
      return specifier === find.slice(0, -1) ? replacements : undefined
    const name = find.replace(/\/$/, '')
    if (specifier !== name && !specifier.startsWith(`${name}/`)) return undefined
    return replacements.map((to) => to.replace(/\/$/, '') + specifier.slice(name.length))
  })
}

/** The absolute paths to which a tsconfig's `paths` maps a specifier. */
export function applyPaths(
  { paths, baseUrl, pathsBasePath }: ResolutionOptions,
  specifier: string,
): string[] {
  const base = baseUrl ?? pathsBasePath
  if (!paths || !base) return []
  return mapPaths(paths, specifier).map((target) => (isAbsolute(target) ? target : join(base, target)))
}

/** Looks a specifier up in `paths` or `typesVersions`. An exact key wins, and then the longest text before the `*`. */
export function mapPaths(paths: Json, specifier: string): string[] {
  const rank = (key: string): number => (key.includes('*') ? key.indexOf('*') : Number.MAX_SAFE_INTEGER)
  const [key] = Object.keys(paths)
    .filter((each) => matchWildcard(each, specifier) !== undefined)
    .sort((a, b) => rank(b) - rank(a))
  if (key === undefined) return []
  const star = matchWildcard(key, specifier)!
  return (strings(paths[key]) ?? []).map((target) => fillWildcard(target, star))
}
