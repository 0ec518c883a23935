// What becomes of a rule and its baseline in one run: the table in docs/reference/baselines.md. Pure.
import type { FindingKey } from '../report/finding'
import { compare, withLf, type BaselineComparison } from './compare'
import type { StoredBaseline } from './conflicts'
import type { BaselineEntry } from './format'
import type { FileHistory } from './history'
import { applyMoves, findMoves } from './moves'

/** `new` is a local run, `none` is CI, and `all` is `-u`. */
export type UpdateMode = 'all' | 'new' | 'none'

export interface BaselineSettings {
  mode: UpdateMode
  /** Entries may be added, and a baseline created. */
  mayGrow: boolean
  failOnFixed: boolean
}

export type BaselineOutcome =
  | 'created'
  | 'missing'
  | 'conflicted'
  | 'updated'
  | 'matched'
  /** There are new violations. */
  | 'broken'
  /** There are fixed ones, and `onFixed` is `fail`. */
  | 'outdated'

export interface Reconciliation<V> {
  outcome: BaselineOutcome
  frozen: number
  /** Not covered by the baseline as it was. */
  fresh: V[]
  fixed: BaselineEntry[]
  /** Entries whose violation has grown past them, and is among the fresh ones. */
  outgrown: BaselineEntry[]
  /** There are new violations, and entries whose files are gone. */
  mayBeRenamed: boolean
  /** Entries that still cover a violation and would be written differently: moved, or lighter. */
  loose: number
  /** Entries that cover no violation and stay, because nobody can tell here that they are fixed. */
  doubted: number
  /** The entries before, and as they would be if every violation were accepted. */
  before: readonly BaselineEntry[]
  after(): BaselineEntry[]
  /** The entries to store, if the file is to be written. */
  write?: BaselineEntry[]
}

export function reconcile<V>(
  stored: StoredBaseline | undefined,
  violations: readonly V[],
  identityOf: (violation: V) => FindingKey,
  terms: BaselineSettings,
  history: FileHistory,
): Reconciliation<V> {
  const { mode, mayGrow, failOnFixed } = terms
  const before = stored?.entries ?? []
  const {
    frozen,
    fresh,
    fixed: unused,
    outgrown,
    moved,
  } = compareAcrossMoves(before, violations, identityOf, history)
  const isInDoubt = (entry: BaselineEntry): boolean => history.isUnverifiable(entry, stored!.sentence)
  const isGone = ({ file, target }: BaselineEntry): boolean =>
    !history.exists(file) || (target !== undefined && !history.exists(target))
  const vanished = new Set(fresh.length > 0 ? unused.filter(isGone) : [])
  // An update that cannot accept the new violations keeps the entries which a rename may yet match to them.
  const held = new Set(unused.filter((entry) => isInDoubt(entry) || (!mayGrow && vanished.has(entry))))
  const fixed = unused.filter((entry) => !held.has(entry))
  const toEntry = (violation: V, old: BaselineEntry | undefined): BaselineEntry => {
    const { file, target, key, typeOnly, count } = identityOf(violation)
    return { file, target, key: withLf(key), typeOnly, count, notes: old?.notes }
  }
  // A violation that only seems lighter keeps its weight.
  const isLighter = ([violation, entry]: [V, BaselineEntry]): boolean => {
    const { typeOnly = false, count } = identityOf(violation)
    return (typeOnly !== (entry.typeOnly ?? false) || count !== entry.count) && !isInDoubt(entry)
  }
  const kept = (): BaselineEntry[] =>
    frozen.map((pair) => (isLighter(pair) ? toEntry(...pair) : pair[1])).concat([...held])
  const after = (): BaselineEntry[] =>
    kept().concat(fresh.map((violation) => toEntry(violation, outgrown.get(violation))))
  const facts = {
    frozen: frozen.length,
    mayBeRenamed: vanished.size > 0,
    fresh,
    fixed,
    outgrown: [...outgrown.values()],
    loose: frozen.filter((pair) => moved.has(pair[1]) || isLighter(pair)).length,
    doubted: unused.filter(isInDoubt).length,
    before,
    after,
  }

  if (!stored)
    return mode === 'none' || !mayGrow
      ? { ...facts, outcome: 'missing' }
      : { ...facts, outcome: 'created', write: after() }
  if (mode !== 'all') {
    if (stored.conflictAt !== undefined) return { ...facts, outcome: 'conflicted' }
    return {
      ...facts,
      outcome: fresh.length > 0 ? 'broken' : failOnFixed && fixed.length > 0 ? 'outdated' : 'matched',
    }
  }
  const changes =
    fixed.length + facts.loose + (mayGrow ? fresh.length : 0) > 0 || stored.conflictAt !== undefined
  const write = !changes ? undefined : mayGrow ? after() : kept().concat([...outgrown.values()])
  return {
    ...facts,
    write,
    outcome: fresh.length > 0 && !mayGrow ? 'broken' : changes ? 'updated' : 'matched',
  }
}

function compareAcrossMoves<V>(
  entries: readonly BaselineEntry[],
  violations: readonly V[],
  identityOf: (violation: V) => FindingKey,
  history: FileHistory,
): BaselineComparison<V> & { moved: Set<BaselineEntry> } {
  const plain = compare(entries, violations, identityOf)
  const moves = findMoves(entries, plain.fixed, plain.fresh.map(identityOf), history)
  const moved = new Set<BaselineEntry>()
  if (moves.size === 0) return { ...plain, moved }
  const relocated = entries.map((entry) => {
    if (!moves.has(entry.file) && !moves.has(entry.target ?? '')) return entry
    const next = applyMoves(entry, moves)
    moved.add(next)
    return next
  })
  return { ...compare(relocated, violations, identityOf), moved }
}
