// Which file replaced one that a baseline names and that is gone.

import type { FindingKey } from '../report/finding'
import { compareText, groupBy, remember } from '../support/collections'
import { basename } from '../support/paths'
import type { BaselineEntry } from './format'
import type { FileHistory } from './history'

const pathsOf = ({ file, target }: FindingKey): string[] => (target === undefined ? [file] : [file, target])

/** A file keeps its name when it is converted, from `a.js` to `a.ts`. */
const stemOf = (path: string): string => basename(path).replace(/\.[cm]?[jt]sx?$/, '')

/**
 * Old path to new path, one for one. `stale` are the entries that matched no violation, and `fresh` the
 * violations that matched no entry.
 */
export function findMoves(
  all: readonly BaselineEntry[],
  stale: readonly BaselineEntry[],
  fresh: readonly FindingKey[],
  history: FileHistory,
): Map<string, string> {
  const moves = new Map<string, string>()
  const gone = [...new Set(stale.flatMap(pathsOf))].filter((path) => !history.exists(path)).sort()
  if (gone.length === 0 || fresh.length === 0) return moves

  const known = new Set(all.flatMap(pathsOf))
  const newcomers = new Set(fresh.flatMap(pathsOf).filter((path) => !known.has(path)))
  for (const path of gone) {
    const renamed = history.renamedTo(path)
    if (renamed === undefined) continue
    moves.set(path, renamed)
    newcomers.delete(renamed)
  }

  const [before, after] = [signatures(stale), signatures(fresh)]
  const byStem = groupBy(newcomers, stemOf)
  const candidates = gone
    .filter((path) => !moves.has(path))
    .flatMap((from) =>
      (byStem.get(stemOf(from)) ?? []).flatMap((to) => {
        const shared = [...before.get(from)!].filter((signature) => after.get(to)!.has(signature)).length
        return shared > 0 && !history.areUnrelated(from, to)
          ? [{ from, to, shared, closeness: closeness(from, to) }]
          : []
      }),
    )
  candidates.sort((a, b) => b.closeness - a.closeness || b.shared - a.shared || compareText(a.to, b.to))
  for (const { from, to } of candidates) if (!moves.has(from) && newcomers.delete(to)) moves.set(from, to)
  return moves
}

/** For each path, the violations that it takes part in, in words that a move does not change. */
function signatures(identities: readonly FindingKey[]): Map<string, Set<string>> {
  const byPath = new Map<string, Set<string>>()
  for (const identity of identities) {
    pathsOf(identity).forEach((path, role) =>
      remember(byPath, path, () => new Set()).add(`${role} ${identity.key}`),
    )
  }
  return byPath
}

/** How many folders two paths have in common, from the end and then anywhere. */
function closeness(a: string, b: string): number {
  const [left, right] = [a, b].map((path) => path.split('/').slice(0, -1).reverse()) as [string[], string[]]
  const tail = left.findIndex((folder, at) => folder !== right[at])
  return (tail === -1 ? left.length : tail) * 100 + left.filter((folder) => right.includes(folder)).length
}

export function applyMoves(entry: BaselineEntry, moves: ReadonlyMap<string, string>): BaselineEntry {
  const { file, target } = entry
  return { ...entry, file: moves.get(file) ?? file, target: target && (moves.get(target) ?? target) }
}
