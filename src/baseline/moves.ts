// Detects source files that were moved or renamed, so that their baseline entries still apply.

import type { FindingKey } from '../report/finding'
import { compareText, groupBy, remember } from '../support/collections'
import { basename } from '../support/paths'
import type { BaselineEntry } from './format'
import type { FileHistory } from './history'

const pathsOf = ({ file, target }: FindingKey): string[] => (target === undefined ? [file] : [file, target])

/** The name without its extension, so that converting `a.js` to `a.ts` counts as a move. */
const stemOf = (path: string): string => basename(path).replace(/\.[cm]?[jt]sx?$/, '')

/**
 * Maps old paths to new ones, one to one. A rename that git reports counts first. Failing that, a missing file is
 * paired with a file of the same name that has some of the same violations. `stale` are the entries that matched no
 * violation.
 */
export function findMoves(
  all: readonly BaselineEntry[],
  stale: readonly BaselineEntry[],
  newViolations: readonly FindingKey[],
  history: FileHistory,
): Map<string, string> {
  const moves = new Map<string, string>()
  const gone = [...new Set(stale.flatMap(pathsOf))].filter((path) => !history.exists(path)).sort()
  if (gone.length === 0 || newViolations.length === 0) return moves

  const known = new Set(all.flatMap(pathsOf))
  const newPaths = new Set(newViolations.flatMap(pathsOf).filter((path) => !known.has(path)))
  for (const path of gone) {
    const renamed = history.renamedTo(path)
    if (renamed === undefined) continue
    moves.set(path, renamed)
    newPaths.delete(renamed)
  }

  const [before, after] = [signatures(stale), signatures(newViolations)]
  const byStem = groupBy(newPaths, stemOf)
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
  for (const { from, to } of candidates) if (!moves.has(from) && newPaths.delete(to)) moves.set(from, to)
  return moves
}

/**
 * For each path, the keys of the violations that it takes part in, with its role as file or target. A move changes
 * neither.
 */
function signatures(findingKeys: readonly FindingKey[]): Map<string, Set<string>> {
  const byPath = new Map<string, Set<string>>()
  for (const findingKey of findingKeys) {
    pathsOf(findingKey).forEach((path, role) =>
      remember(byPath, path, () => new Set()).add(`${role} ${findingKey.key}`),
    )
  }
  return byPath
}

/**
 * Scores how alike the folders of two paths are. Shared innermost folders count most, then shared folder names
 * anywhere.
 */
function closeness(a: string, b: string): number {
  const [left, right] = [a, b].map((path) => path.split('/').slice(0, -1).reverse()) as [string[], string[]]
  const tail = left.findIndex((folder, at) => folder !== right[at])
  return (tail === -1 ? left.length : tail) * 100 + left.filter((folder) => right.includes(folder)).length
}

export function applyMoves(entry: BaselineEntry, moves: ReadonlyMap<string, string>): BaselineEntry {
  const { file, target } = entry
  return { ...entry, file: moves.get(file) ?? file, target: target && (moves.get(target) ?? target) }
}
