// Which violations a baseline covers. Pure: it knows no files and no runner.
import type { Identity } from '../model/contracts'
import { groupBy } from '../source/collections'
import type { Entry } from './format'

export interface Comparison<V> {
  /** Each violation that an entry covers, with that entry. */
  frozen: [violation: V, entry: Entry][]
  fresh: V[]
  /** Entries that nothing needs any more. */
  fixed: Entry[]
  /** Entries whose violation has grown past them: a higher count, or a type import that is now a value import. */
  outgrown: Map<V, Entry>
}

const placeOf = ({ file, target, key }: Identity): string => `${file}\0${target ?? ''}\0${key}`

/** Value imports before type imports, and high counts before low ones. */
function heavierFirst(a: Identity, b: Identity): number {
  return Number(a.typeOnly ?? false) - Number(b.typeOnly ?? false) || (b.count ?? 0) - (a.count ?? 0)
}

function covers(entry: Identity, violation: Identity): boolean {
  if (entry.typeOnly && !violation.typeOnly) return false
  return entry.count === undefined || violation.count === undefined
    ? entry.count === violation.count
    : violation.count <= entry.count
}

/** One entry covers one violation, so repeats are counted. */
export function compare<V>(
  entries: readonly Entry[],
  violations: readonly V[],
  identityOf: (violation: V) => Identity,
): Comparison<V> {
  const result: Comparison<V> = { frozen: [], fresh: [], fixed: [], outgrown: new Map() }
  const available = groupBy(entries, placeOf)
  const uncovered = new Set<V>()

  for (const [place, group] of groupBy(violations, (violation) => placeOf(identityOf(violation)))) {
    // Each violation takes the lightest entry that covers it. Of equal ones, those with notes are kept.
    const left = (available.get(place) ?? []).sort(
      (a, b) => heavierFirst(a, b) || (a.notes?.length ?? 0) - (b.notes?.length ?? 0),
    )
    const missed = group
      .sort((a, b) => heavierFirst(identityOf(a), identityOf(b)))
      .filter((violation) => {
        const at = left.findLastIndex((entry) => covers(entry, identityOf(violation)))
        if (at !== -1) result.frozen.push([violation, left.splice(at, 1)[0]!])
        return at === -1
      })
    for (const violation of missed) {
      uncovered.add(violation)
      if (left.length > 0) result.outgrown.set(violation, left.shift()!)
    }
  }
  result.fresh = violations.filter((violation) => uncovered.has(violation))
  result.fixed = [...available.values()].flat()
  return result
}
