// Which violations a baseline covers. Pure: it knows no files and no runner.
import type { FindingKey } from '../report/finding'
import { groupBy } from '../support/collections'
import type { BaselineEntry } from './format'

export interface BaselineComparison<V> {
  /** Each violation that an entry covers, with that entry. */
  frozen: [violation: V, entry: BaselineEntry][]
  fresh: V[]
  /** Entries that nothing needs any more. */
  fixed: BaselineEntry[]
  /** Entries whose violation has grown past them: a higher count, or a type import that is now a value import. */
  outgrown: Map<V, BaselineEntry>
}

/** A key may quote code that spans lines, whose line ends depend on the checkout. */
export const withLf = (key: string): string => (key.includes('\r') ? key.replace(/\r\n?/g, '\n') : key)

const placeOf = ({ target, key }: FindingKey): string => `${target ?? ''}\0${withLf(key)}`

/** Value imports before type imports, and high counts before low ones. */
function heavierFirst(a: FindingKey, b: FindingKey): number {
  return Number(a.typeOnly ?? false) - Number(b.typeOnly ?? false) || (b.count ?? 0) - (a.count ?? 0)
}

function covers(entry: FindingKey, violation: FindingKey): boolean {
  if (entry.typeOnly && !violation.typeOnly) return false
  return entry.count === undefined || violation.count === undefined
    ? entry.count === violation.count
    : violation.count <= entry.count
}

/** One entry covers one violation, so repeats are counted. */
export function compare<V>(
  entries: readonly BaselineEntry[],
  violations: readonly V[],
  identityOf: (violation: V) => FindingKey,
): BaselineComparison<V> {
  const result: BaselineComparison<V> = { frozen: [], fresh: [], fixed: [], outgrown: new Map() }
  const entriesByFile = groupBy(entries, ({ file }) => file)
  const violationsByFile = groupBy(violations, (violation) => identityOf(violation).file)
  // File by file, the tables stay small and die young, which spares the collector.
  for (const file of new Set([...entriesByFile.keys(), ...violationsByFile.keys()]))
    compareInFile(entriesByFile.get(file) ?? [], violationsByFile.get(file) ?? [], identityOf, result)
  const missed = new Set(result.fresh)
  if (missed.size > 0) result.fresh = violations.filter((violation) => missed.has(violation))
  return result
}

/** Adds to the result. */
function compareInFile<V>(
  entries: readonly BaselineEntry[],
  violations: readonly V[],
  identityOf: (violation: V) => FindingKey,
  result: BaselineComparison<V>,
): void {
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
    const formerly = (key: string): BaselineEntry[] => available.get(placeOf({ ...identity, key })) ?? []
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
    result.fresh.push(violation)
  }
  for (const left of available.values()) for (const entry of left) result.fixed.push(entry)
}
