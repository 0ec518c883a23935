// Orders in which little weight points backwards, for graphs with too many nodes for a matrix of weights.
import { distancesFrom, reversed } from './graph'
import type { Edge } from './tangles'

type Weighted = Edge & { cost: number }

/** A neighbour, and how much more points backwards when the node moves from before it to behind it. */
type Pull = [other: number, cost: number]

const MOST_HUBS = 3
const MOST_PASSES = 12

/** Several good orders of one tangle's nodes. No start suits every shape, so the caller picks the best result. */
export function sparseOrders(size: number, arcs: readonly Weighted[]): number[][] {
  const nodes = Array.from({ length: size }, (_, node) => node)
  const graph = nodes.map((): number[] => [])
  const pulls = nodes.map((): Pull[] => [])
  for (const { from, to, cost } of arcs) {
    if (from === to) continue
    graph[from]!.push(to)
    pulls[from]!.push([to, cost])
    pulls[to]!.push([from, -cost])
  }
  const sources = reversed(graph)
  const by = (rank: ArrayLike<number>): number[] => nodes.toSorted((a, b) => rank[a]! - rank[b]!)
  const hubs = by(nodes.map((node) => -graph[node]!.length * sources[node]!.length)).slice(0, MOST_HUBS)
  const starts = [
    by(nodes.map((node) => sources[node]!.length / pulls[node]!.length)),
    ...hubs.flatMap((hub) => [
      depthFirst(graph, hub).reverse(),
      depthFirst(sources, hub),
      by(distancesFrom(graph, [hub])),
    ]),
  ]
  return starts.map((order) => sift(order, pulls))
}

/** The nodes in the order in which a walk leaves them, so that only arcs that close a cycle point forwards. */
function depthFirst(graph: readonly (readonly number[])[], start: number): number[] {
  const nextEdge = new Int32Array(graph.length)
  const seen = new Set([start])
  const order: number[] = []
  for (const path = [start]; path.length > 0;) {
    const node = path.at(-1)!
    const target = graph[node]![nextEdge[node]!++]
    if (target === undefined) order.push(path.pop()!)
    else if (seen.size < seen.add(target).size) path.push(target)
  }
  return order
}

/** Moves each node to its best place, until none has a better one. Only its neighbours' places matter. */
function sift(order: number[], pulls: readonly Pull[][]): number[] {
  // A node that moves gets a place between two others, so that the rest need not be moved up.
  const place = new Float64Array(order.length)
  for (let pass = 0, moved = true; moved && pass < MOST_PASSES; pass++) {
    moved = false
    order.forEach((node, at) => (place[node] = at))
    for (const node of order) {
      const was = place[node]!
      const around = pulls[node]!.sort(([a], [b]) => place[a]! - place[b]!)
      let [cost, now, least, behind] = [0, 0, 0, -1]
      around.forEach(([other, pull], at) => {
        cost += pull
        if (place[other]! < was) now = cost
        if (cost < least && around[at + 1]?.[0] !== other) [least, behind] = [cost, at]
      })
      if (least >= now) continue
      const [before, after] = [around[behind], around[behind + 1]].map((pull) => pull && place[pull[0]]!)
      place[node] =
        before === undefined ? after! - 1 : Math.min(before + 0.5, (before + (after ?? Infinity)) / 2)
      moved = true
    }
    order.sort((a, b) => place[a]! - place[b]!)
  }
  return order
}
