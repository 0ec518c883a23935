// A baseline is a committed file that lists a rule's known violations, one entry for each. A violation that an entry
// covers is "frozen" and passes, and any other is new and fails. So a team can adopt a rule before its code obeys it.
//
// This file is the core of the folder. Given a baseline, today's violations and the update mode, it decides the
// outcome and what to write. It does no I/O itself. The rest of the folder:
//   format.ts, conflicts.ts   the file's text, also with merge conflict markers
//   store.ts, find.ts         where the files are, and reading and writing them
//   compare.ts                which entry covers which violation
//   moves.ts, history.ts      following a source file that was renamed
//   unverifiable.ts           entries that only seem fixed, as in a sparse checkout
//   follow/                   finding a rule's baseline, even after the rule was moved or reworded
//   debt/                     the totals that `expect-arch baselines` prints
import type { FindingKey } from '../report/finding'
import { compare, withLf, type BaselineComparison } from './compare'
import type { StoredBaseline } from './conflicts'
import type { BaselineEntry } from './format'
import type { FileHistory } from './history'
import { applyMoves, findMoves } from './moves'

/** The runners' modes for snapshots: `new` is a local run, `none` is CI, and `all` is `-u`. */
export type UpdateMode = 'all' | 'new' | 'none'

export interface BaselineSettings {
  mode: UpdateMode
  /** Entries may be added, and a baseline created. False under `shrinkOnly`. */
  mayGrow: boolean
  failOnFixed: boolean
}

/** For callers that only compare, and never write. */
export const READ_ONLY: BaselineSettings = { mode: 'none', mayGrow: true, failOnFixed: false }

export type BaselineOutcome =
  | 'created'
  /** There is no baseline, and this run may not create one. */
  | 'missing'
  /** The file has merge conflict markers. */
  | 'conflicted'
  | 'updated'
  | 'matched'
  /** There are new violations. */
  | 'broken'
  /** Some violations are fixed, and `onFixed` is `fail`. */
  | 'outdated'

/** `V` is the type of a violation. */
export interface Reconciliation<V> {
  outcome: BaselineOutcome
  /** How many violations the baseline covers. */
  frozen: number
  /** The violations that the stored baseline does not cover. */
  newViolations: V[]
  /** Entries whose violation is gone. */
  fixed: BaselineEntry[]
  /** Entries whose violation got worse, such as a count above its ceiling. Those violations are in `newViolations`. */
  exceeded: BaselineEntry[]
  /** There are new violations and also entries whose files are gone, so a rename may explain both. */
  mayBeRenamed: boolean
  /** How many entries cover a violation that has since moved, shrunk or become type-only. */
  movedOrReduced: number
  /** How many entries cover no violation but are kept, because this checkout cannot show that they are fixed. */
  unverifiable: number
  /** The stored entries. */
  before: readonly BaselineEntry[]
  /** The entries that the baseline would have if every violation were accepted. */
  after(): BaselineEntry[]
  /** The entries to store, if the file is to be written. */
  write?: BaselineEntry[]
}

export function reconcile<V>(
  stored: StoredBaseline | undefined,
  violations: readonly V[],
  keyOf: (violation: V) => FindingKey,
  settings: BaselineSettings,
  history: FileHistory,
): Reconciliation<V> {
  const { mode, mayGrow, failOnFixed } = settings
  const before = stored?.entries ?? []
  const comparison = compareAcrossMoves(before, violations, keyOf, history)
  const { frozen, newViolations, fixed: unused, exceeded, moved } = comparison
  const isUnverifiable = (entry: BaselineEntry): boolean => history.isUnverifiable(entry, stored!.sentence)
  const isGone = ({ file, target }: BaselineEntry): boolean =>
    !history.exists(file) || (target !== undefined && !history.exists(target))
  const vanished = new Set(newViolations.length > 0 ? unused.filter(isGone) : [])
  // Under `shrinkOnly`, keep the entries of missing files: once git sees a rename, they may cover the new violations.
  const retained = new Set(
    unused.filter((entry) => isUnverifiable(entry) || (!mayGrow && vanished.has(entry))),
  )
  const fixed = unused.filter((entry) => !retained.has(entry))
  const toEntry = (violation: V, old: BaselineEntry | undefined): BaselineEntry => {
    const { file, target, key, typeOnly, count } = keyOf(violation)
    return { file, target, key: withLf(key), typeOnly, count, notes: old?.notes }
  }
  // An unverifiable entry is not reduced, because the violation may only seem smaller in this checkout.
  const isReduced = ([violation, entry]: [V, BaselineEntry]): boolean => {
    const { typeOnly = false, count } = keyOf(violation)
    return (typeOnly !== (entry.typeOnly ?? false) || count !== entry.count) && !isUnverifiable(entry)
  }
  const kept = (): BaselineEntry[] =>
    frozen.map((pair) => (isReduced(pair) ? toEntry(...pair) : pair[1])).concat([...retained])
  const after = (): BaselineEntry[] =>
    kept().concat(newViolations.map((violation) => toEntry(violation, exceeded.get(violation))))
  const result = {
    frozen: frozen.length,
    mayBeRenamed: vanished.size > 0,
    newViolations,
    fixed,
    exceeded: [...exceeded.values()],
    movedOrReduced: frozen.filter((pair) => moved.has(pair[1]) || isReduced(pair)).length,
    unverifiable: unused.filter(isUnverifiable).length,
    before,
    after,
  }

  if (!stored)
    return mode === 'none' || !mayGrow
      ? { ...result, outcome: 'missing' }
      : { ...result, outcome: 'created', write: after() }
  if (mode !== 'all') {
    if (stored.conflictAt !== undefined) return { ...result, outcome: 'conflicted' }
    return {
      ...result,
      outcome: newViolations.length > 0 ? 'broken' : failOnFixed && fixed.length > 0 ? 'outdated' : 'matched',
    }
  }
  const hasChanges =
    fixed.length + result.movedOrReduced + (mayGrow ? newViolations.length : 0) > 0 ||
    stored.conflictAt !== undefined
  const write = !hasChanges ? undefined : mayGrow ? after() : kept().concat([...exceeded.values()])
  return {
    ...result,
    write,
    outcome: newViolations.length > 0 && !mayGrow ? 'broken' : hasChanges ? 'updated' : 'matched',
  }
}

/** Compares, and if that leaves entries for files that have moved, compares again with their new paths. */
function compareAcrossMoves<V>(
  entries: readonly BaselineEntry[],
  violations: readonly V[],
  keyOf: (violation: V) => FindingKey,
  history: FileHistory,
): BaselineComparison<V> & { moved: Set<BaselineEntry> } {
  const direct = compare(entries, violations, keyOf)
  const moves = findMoves(entries, direct.fixed, direct.newViolations.map(keyOf), history)
  const moved = new Set<BaselineEntry>()
  if (moves.size === 0) return { ...direct, moved }
  const relocated = entries.map((entry) => {
    if (!moves.has(entry.file) && !moves.has(entry.target ?? '')) return entry
    const next = applyMoves(entry, moves)
    moved.add(next)
    return next
  })
  return { ...compare(relocated, violations, keyOf), moved }
}
