import { onCycles, type Edge } from './tangles'

/**
 * For each edge: after how many of the `cuts`, made in order, it no longer lies on a cycle. Searching for cycles after
 * each cut would take quadratic time, so this bisects the list of cuts. The edges that are still on a cycle after the
 * first half are solved first. Their nodes are then merged, by union-find, to solve the rest.
 */
export function cutsUntilFree<E extends Edge>(edges: readonly E[], cuts: readonly E[]): Map<E, number> {
  const cutIndexes = new Map(cuts.map((edge, at) => [edge, at]))
  const merged = new Map<number, number>()
  const rootOf = (node: number): number => {
    let root = node
    while (merged.has(root)) root = merged.get(root)!
    for (let at = node, next; at !== root; at = next) {
      next = merged.get(at)!
      merged.set(at, root)
    }
    return root
  }
  const answers = new Map<E, number>()
  /** Each of these edges is known to need between `low` and `high` cuts. */
  const solve = (unsolved: readonly E[], low: number, high: number): void => {
    if (unsolved.length === 0) return
    if (low === high) {
      for (const edge of unsolved) {
        answers.set(edge, low)
        if (rootOf(edge.from) !== rootOf(edge.to)) merged.set(rootOf(edge.from), rootOf(edge.to))
      }
      return
    }
    const middle = (low + high) >> 1
    const uncut = unsolved.filter((edge) => (cutIndexes.get(edge) ?? Infinity) >= middle)
    const contracted = uncut.map((edge) => ({
      from: rootOf(edge.from),
      to: rootOf(edge.to),
      edge,
    }))
    const stillOnCycles = new Set(onCycles(contracted).map(({ edge }) => edge))
    solve([...stillOnCycles], middle + 1, high)
    const freed = unsolved.filter((edge) => !stillOnCycles.has(edge))
    solve(freed, low, middle)
  }
  solve(edges, 0, cuts.length + 1)
  return answers
}
