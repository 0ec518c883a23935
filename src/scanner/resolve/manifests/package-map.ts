// Looks an entry up in the `exports` or `imports` field of a package.json, by Node's algorithm.
import { matchWildcard } from '../../../facts/aliases'
import { isObject, type Json } from '../../../support/json'

/** Whether a condition such as `import` or `types` applies. */
export type IsConditionSet = (name: string) => boolean

/** A `null` ends the list: the package withholds whatever would come after it. */
type MapTargets = (string | null)[]

const FORBIDDEN_SEGMENT = /(?:^|[/\\])(?:\.\.?|node_modules)(?:[/\\]|$)/i

/**
 * Every target of an entry, best first. Node takes the first, and the compiler the first that it can find.
 * `entry` is `.`, or starts with `./` or `#`. Unlike Node, the compiler lets a `*` be empty and passes over `[]`.
 */
export function mapTargets(
  json: Json,
  entry: string,
  applies: IsConditionSet,
  asCompiler: boolean = false,
): MapTargets {
  const isImport = entry.startsWith('#')
  const map = isImport ? json.imports : hasSubpaths(json.exports) ? json.exports : { '.': json.exports }
  if (!isObject(map)) return []
  const key = bestKeyFor(map, entry, asCompiler)
  if (key === undefined) return []
  const star = key.includes('*') ? matchWildcard(key, entry)! : undefined
  const rest = star === undefined ? entry.slice(key.length) : ''
  if (FORBIDDEN_SEGMENT.test(star ?? rest)) return []

  const isValid = (target: string): boolean =>
    target.startsWith('./') ? !FORBIDDEN_SEGMENT.test(target.slice(2)) : isImport && !/^[./#]/.test(target)
  const targetsOf = (value: unknown): MapTargets => {
    if (typeof value === 'string') {
      if (!isValid(value)) return []
      return [(star === undefined ? value : value.replaceAll('*', () => star)) + rest]
    }
    if (isObject(value))
      return Object.keys(value).flatMap((name) =>
        name === 'default' || applies(name) ? targetsOf(value[name]) : [],
      )
    if (!Array.isArray(value) || (value.length === 0 && !asCompiler)) return [null]
    // Within an array, a `null` gives way to the next fallback.
    const all = value.flatMap((each) => upToNull(targetsOf(each)))
    const withoutNulls = all.filter((target) => target !== null)
    return withoutNulls.length > 0 ? withoutNulls : all
  }
  return upToNull(targetsOf(map[key]))
}

function upToNull(targets: MapTargets): MapTargets {
  return targets.includes(null) ? targets.slice(0, targets.indexOf(null) + 1) : targets
}

/** Whether `exports` has keys such as `./utils`. Otherwise the whole field is the target of `.`. */
export function hasSubpaths(exports: unknown): exports is Json {
  return isObject(exports) && Object.keys(exports).some((key) => key.startsWith('.'))
}

/** An exact key wins, then the longest text before the `*`, then the longest key. */
function bestKeyFor(map: Json, entry: string, asCompiler: boolean): string | undefined {
  if (Object.hasOwn(map, entry)) return entry
  const prefixLength = (key: string): number => (key.includes('*') ? key.indexOf('*') + 1 : key.length)
  const fitsPattern = (key: string): boolean =>
    matchWildcard(key, entry) !== undefined && (asCompiler || entry.length >= key.length)
  // Node has dropped keys such as `./lib/`, but the compiler and bundlers still follow them.
  return Object.keys(map)
    .filter((key) => (key.endsWith('/') && !key.includes('*') ? entry.startsWith(key) : fitsPattern(key)))
    .sort((a, b) => prefixLength(b) - prefixLength(a) || b.length - a.length)[0]
}
