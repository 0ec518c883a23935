// Puts the nodes of a graph without cycles on levels, so that every edge leads to a lower level.
import { groupBy, remember } from '../support/collections'
import type { Graph } from './graph'

/** Decides where the edges leave a choice. An earlier field wins over a later one. */
export interface LevelPreferences {
  /** These nodes are alone on the top level. Edges that lead to them are ignored. */
  top: readonly number[]
  /** The nodes of each group share a level, as far as no path leads from one to another. */
  together: readonly (readonly number[])[]
  /** Further edges, each of which leads down unless it would close a cycle. */
  hints: readonly (readonly [from: number, to: number])[]
}

/** The levels from the top down. Preferences aside, a node lies as low as its edges allow, whatever its number. */
export function levelsOf(graph: Graph, { top, together, hints }: LevelPreferences): number[][] {
  const isTop = new Set(top)
  const lower = [...graph.keys()].filter((node) => !isTop.has(node))
  // Nodes that share a level are merged into one unit, which has the edges of them all.
  const unitOf = [...graph.keys()]
  const edges = graph.map((targets) => targets.filter((to) => !isTop.has(to)))
  const below = (unit: number): number[] => edges[unit]!.map((to) => unitOf[to]!)
  const reaches = (from: number, to: number): boolean => {
    const reached = new Set([unitOf[from]!])
    for (const unit of reached) for (const next of below(unit)) reached.add(next)
    return reached.has(unitOf[to]!)
  }

  for (const group of together) {
    const [first, ...others] = group.filter((node) => !isTop.has(node))
    for (const other of others) {
      if (reaches(first!, other) || reaches(other, first!)) continue
      const [kept, gone] = [unitOf[first!]!, unitOf[other]!]
      edges[kept]!.push(...edges[gone]!)
      for (const node of lower) if (unitOf[node] === gone) unitOf[node] = kept
    }
  }
  for (const [from, to] of hints)
    if (!isTop.has(from) && !isTop.has(to) && !reaches(to, from)) edges[unitOf[from]!]!.push(to)

  const heights = new Map<number, number>()
  const heightOf = (unit: number): number =>
    remember(heights, unit, () => Math.max(0, ...below(unit).map((next) => heightOf(next) + 1)))
  const levels = [...groupBy(lower, (node) => heightOf(unitOf[node]!))].sort(([a], [b]) => b - a)
  return [...(top.length > 0 ? [[...top]] : []), ...levels.map(([, nodes]) => nodes)]
}
