// Orders nodes so that little weight points backwards, like ordering.ts, for graphs too large for a matrix of weights.
import { addIfNew } from '../support/collections'
import { distancesFrom, reversed, type Graph } from './graph'
import type { Edge } from './tangles'

type EdgeWithCost = Edge & { cost: number }

/** A neighbour, and how much more weight points backwards when the node moves from before that neighbour to behind it. */
type Pull = [other: number, cost: number]

const MAX_HUBS = 3
const MAX_PASSES = 12

/** Several good orders of one tangle's nodes. No start suits every shape, so the caller picks the best result. */
export function sparseOrders(size: number, edges: readonly EdgeWithCost[]): number[][] {
  const nodes = Array.from({ length: size }, (_, node) => node)
  const graph = nodes.map((): number[] => [])
  const pulls = nodes.map((): Pull[] => [])
  for (const { from, to, cost } of edges) {
    if (from === to) continue
    graph[from]!.push(to)
    pulls[from]!.push([to, cost])
    pulls[to]!.push([from, -cost])
  }
  const sources = reversed(graph)
  const sortedBy = (rank: ArrayLike<number>): number[] => nodes.toSorted((a, b) => rank[a]! - rank[b]!)
  const hubs = sortedBy(nodes.map((node) => -graph[node]!.length * sources[node]!.length)).slice(0, MAX_HUBS)
  const starts = [
    sortedBy(nodes.map((node) => sources[node]!.length / pulls[node]!.length)),
    ...hubs.flatMap((hub) => [
      depthFirst(graph, hub).reverse(),
      depthFirst(sources, hub),
      sortedBy(distancesFrom(graph, [hub])),
    ]),
  ]
  return starts.map((order) => sift(order, pulls))
}

/** The nodes in depth-first post-order, in which only the edges that close a cycle point forwards. */
function depthFirst(graph: Graph, start: number): number[] {
  const nextEdge = new Int32Array(graph.length)
  const seen = new Set([start])
  const order: number[] = []
  for (const path = [start]; path.length > 0;) {
    const node = path.at(-1)!
    const target = graph[node]![nextEdge[node]!++]
    if (target === undefined) order.push(path.pop()!)
    else if (addIfNew(seen, target)) path.push(target)
  }
  return order
}

/** Moves each node to its best position, until none has a better one. Only its neighbours' positions matter. */
function sift(order: number[], pulls: readonly Pull[][]): number[] {
  // Positions are fractions, so a node can move between two others and the rest need not shift.
  const position = new Float64Array(order.length)
  for (let pass = 0, moved = true; moved && pass < MAX_PASSES; pass++) {
    moved = false
    order.forEach((node, at) => (position[node] = at))
    for (const node of order) {
      const oldPosition = position[node]!
      const neighbours = pulls[node]!.sort(([a], [b]) => position[a]! - position[b]!)
      let [cost, currentCost, bestCost, behind] = [0, 0, 0, -1]
      neighbours.forEach(([other, pull], at) => {
        cost += pull
        if (position[other]! < oldPosition) currentCost = cost
        if (cost < bestCost && neighbours[at + 1]?.[0] !== other) [bestCost, behind] = [cost, at]
      })
      if (bestCost >= currentCost) continue
      const [before, after] = [behind, behind + 1].map((at) => neighbours[at] && position[neighbours[at][0]]!)
      position[node] =
        before === undefined ? after! - 1 : Math.min(before + 0.5, (before + (after ?? Infinity)) / 2)
      moved = true
    }
    order.sort((a, b) => position[a]! - position[b]!)
  }
  return order
}
