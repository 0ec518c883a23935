// Which violations a baseline covers. Pure: it knows no files and no runner.
import type { Identity } from '../report/finding'
import { groupBy } from '../support/collections'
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
  for (const group of available.values()) {
    // Of equal entries, those with notes are taken first, and so kept.
    if (group.length > 1)
      group.sort((a, b) => heavierFirst(a, b) || (a.notes?.length ?? 0) - (b.notes?.length ?? 0))
  }
  const missed = new Set<V>()
  // The heaviest violation chooses first, and takes the lightest entry that covers it.
  for (const violation of violations.toSorted((a, b) => heavierFirst(identityOf(a), identityOf(b)))) {
    const identity = identityOf(violation)
    const formerly = (key: string): Entry[] => available.get(placeOf({ ...identity, key })) ?? []
    const current = available.get(placeOf(identity))
    const left = current?.length
      ? current
      : (identity.formerKeys?.map(formerly).find(({ length }) => length > 0) ?? [])
    let at = left.length - 1
    while (at >= 0 && !covers(left[at]!, identity)) at--
    if (at === -1) missed.add(violation)
    else result.frozen.push([violation, at === left.length - 1 ? left.pop()! : left.splice(at, 1)[0]!])
  }
  for (const violation of missed) {
    const entry = available.get(placeOf(identityOf(violation)))?.shift()
    if (entry) result.outgrown.set(violation, entry)
  }
  if (missed.size > 0) result.fresh = violations.filter((violation) => missed.has(violation))
  if (result.frozen.length < entries.length) result.fixed = [...available.values()].flat()
  return result
}
