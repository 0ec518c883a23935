// Matches a rule's violations to the entries of its baseline. It does no I/O.
import type { FindingKey } from '../report/finding'
import { groupBy } from '../support/collections'
import type { BaselineEntry } from './format'

export interface BaselineComparison<V> {
  /** Each violation that an entry covers, with that entry. */
  frozen: [violation: V, entry: BaselineEntry][]
  newViolations: V[]
  /** Entries that cover no violation. */
  fixed: BaselineEntry[]
  /** Entries whose violation got worse: its count rose, or a type import became a value import. */
  exceeded: Map<V, BaselineEntry>
}

/** A key may quote several lines of code, and their line endings depend on the checkout. */
export const withLf = (key: string): string => (key.includes('\r') ? key.replace(/\r\n?/g, '\n') : key)

const lookupKey = ({ target, key }: FindingKey): string => `${target ?? ''}\0${withLf(key)}`

/** Sorts value imports before type imports, and high counts before low ones. */
function worstFirst(a: FindingKey, b: FindingKey): number {
  return Number(a.typeOnly ?? false) - Number(b.typeOnly ?? false) || (b.count ?? 0) - (a.count ?? 0)
}

function covers(entry: FindingKey, violation: FindingKey): boolean {
  if (entry.typeOnly && !violation.typeOnly) return false
  return entry.count === undefined || violation.count === undefined
    ? entry.count === violation.count
    : violation.count <= entry.count
}

/** Each entry covers one violation, so two identical violations need two entries. */
export function compare<V>(
  entries: readonly BaselineEntry[],
  violations: readonly V[],
  keyOf: (violation: V) => FindingKey,
): BaselineComparison<V> {
  const result: BaselineComparison<V> = { frozen: [], newViolations: [], fixed: [], exceeded: new Map() }
  const entriesByFile = groupBy(entries, ({ file }) => file)
  const violationsByFile = groupBy(violations, (violation) => keyOf(violation).file)
  // Going file by file keeps the maps small and short-lived, which is cheap for the garbage collector.
  for (const file of new Set([...entriesByFile.keys(), ...violationsByFile.keys()]))
    compareInFile(entriesByFile.get(file) ?? [], violationsByFile.get(file) ?? [], keyOf, result)
  const uncovered = new Set(result.newViolations)
  if (uncovered.size > 0) result.newViolations = violations.filter((violation) => uncovered.has(violation))
  return result
}

/** Compares the entries and violations of one file, and adds the outcome to `result`. */
function compareInFile<V>(
  entries: readonly BaselineEntry[],
  violations: readonly V[],
  keyOf: (violation: V) => FindingKey,
  result: BaselineComparison<V>,
): void {
  const available = groupBy(entries, lookupKey)
  for (const group of available.values()) {
    // Among equal entries, those with notes are matched first, so that an update keeps the notes.
    if (group.length > 1)
      group.sort((a, b) => worstFirst(a, b) || (a.notes?.length ?? 0) - (b.notes?.length ?? 0))
  }
  const uncovered = new Set<V>()
  // The worst violation is matched first, and takes the least generous entry that covers it.
  for (const violation of violations.toSorted((a, b) => worstFirst(keyOf(a), keyOf(b)))) {
    const findingKey = keyOf(violation)
    const entriesUnder = (key: string): BaselineEntry[] =>
      available.get(lookupKey({ ...findingKey, key })) ?? []
    const current = available.get(lookupKey(findingKey))
    const unused = current?.length
      ? current
      : (findingKey.formerKeys?.map(entriesUnder).find(({ length }) => length > 0) ?? [])
    let at = unused.length - 1
    while (at >= 0 && !covers(unused[at]!, findingKey)) at--
    if (at === -1) uncovered.add(violation)
    else result.frozen.push([violation, at === unused.length - 1 ? unused.pop()! : unused.splice(at, 1)[0]!])
  }
  for (const violation of uncovered) {
    const entry = available.get(lookupKey(keyOf(violation)))?.shift()
    if (entry) result.exceeded.set(violation, entry)
    result.newViolations.push(violation)
  }
  for (const unused of available.values()) for (const entry of unused) result.fixed.push(entry)
}
