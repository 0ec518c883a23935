// Picks the edges to cut so that a tangle has no cycles left: a minimum feedback arc set. Small tangles are solved
// exactly, and large ones by heuristics. The limits count steps and not time, so every machine gives the same answer.
import { groupBy } from '../support/collections'
import { cutsUntilFree } from './cuts-until-free'
import { fewestUpward } from './ordering'
import { PathFinder, stepLimit } from './path-finder'
import { sparseOrders } from './sparse-ordering'
import { nodesOf, onCycles, Subgraph, tanglesOf, type Edge } from './tangles'

export interface WeightedEdge extends Edge {
  /** How much work it is to remove the edge. */
  cost: number
}

export interface Cut<E> {
  edge: E
  /** The nodes that this cut takes off their last cycle, given the cuts before it. */
  frees: number[]
}

/** For a tangle of up to this many nodes, the cut is certain to be the cheapest. */
const MAX_EXACT_NODES = 12
/** How many edges may be visited while cuts are tried out. After that, the first candidate is taken. */
const MAX_VISITS = 4e6

const costOf = (edges: readonly WeightedEdge[]): number => edges.reduce((sum, { cost }) => sum + cost, 0)

/** A set of edges whose removal leaves no cycle. Within the step limit, none of them could be spared. */
export function smallestCut<E extends WeightedEdge>(edges: readonly E[]): E[] {
  return tanglesOf(edges).flatMap(cheapestCut)
}

/** The smallest cut, best edge first: each frees as many nodes as any can at its turn, until the budget is spent. */
export function rankedCuts<E extends WeightedEdge>(edges: readonly E[]): Cut<E>[] {
  const pending = new Set(smallestCut(edges))
  const cutter = new GreedyCutter(edges)
  const order: E[] = []
  while (!cutter.isOverBudget) {
    const choices = [...cutter.remaining.keys()].filter((at) => pending.has(cutter.remaining[at]!))
    if (choices.length === 0) break
    order.push(cutter.cutBest(choices, (rest) => nodesOf(rest).length * edges.length + rest.length))
  }
  for (const edge of cutter.remaining) if (pending.has(edge)) order.push(edge)

  const freeAfter = cutsUntilFree(edges, order)
  const nodeFreeAfter = new Map<number, number>()
  for (const edge of edges)
    nodeFreeAfter.set(edge.from, Math.max(nodeFreeAfter.get(edge.from) ?? 0, freeAfter.get(edge)!))
  const freed = groupBy(nodeFreeAfter.keys(), (node) => nodeFreeAfter.get(node))
  // An edge that earlier cuts have taken off every cycle can stay.
  return order.flatMap((edge, at) =>
    freeAfter.get(edge)! > at ? { edge, frees: freed.get(at + 1) ?? [] } : [],
  )
}

/**
 * Up to `maxCuts` edges to cut, so that no `unwanted` edge lies on a cycle any more. Other cycles can stay. `clears`
 * lists the unwanted edges that a cut takes off their last cycle.
 */
export function cutsThatClear<E extends WeightedEdge>(
  edges: readonly E[],
  unwanted: (edge: E) => boolean,
  mayCut: (edge: E) => boolean,
  maxCuts: number,
): { edge: E; clears: E[] }[] {
  const cutter = new GreedyCutter(edges)
  const uncuttable = new Set(onCycles(edges.filter((edge) => !mayCut(edge))))
  const needsClearing = (edge: E): boolean => unwanted(edge) && !uncuttable.has(edge)
  const cuts: { edge: E; clears: E[] }[] = []
  while (cuts.length < maxCuts && cutter.remaining.some(needsClearing)) {
    const before = cutter.remaining
    // An edge that clears all lies on every such cycle, so the edges of one cycle are tried first.
    const cycle = new Subgraph(before).cycleThrough(before.findIndex(needsClearing)).sort((a, b) => a - b)
    const choices = [...new Set([...cycle, ...before.keys()])].filter((at) => mayCut(before[at]!))
    // Of two edges that clear equally many, the one that breaks fewer other cycles is likely to be the newer.
    const scoreOf = (rest: E[]): number => rest.filter(unwanted).length * (edges.length + 1) - rest.length
    const edge = cutter.cutBest(choices, scoreOf)
    const after = new Set(cutter.remaining)
    cuts.push({ edge, clears: before.filter((each) => unwanted(each) && !after.has(each)) })
  }
  return cuts
}

/** Cuts one edge at a time, by trying each candidate. */
class GreedyCutter<E extends WeightedEdge> {
  /** The edges that still lie on a cycle. */
  remaining: E[]
  #visits = 0

  constructor(edges: readonly E[]) {
    this.remaining = onCycles(edges)
  }

  get isOverBudget(): boolean {
    return this.#visits > MAX_VISITS
  }

  /** Cuts the candidate that leaves the lowest score. Among equals, it cuts the cheapest. */
  cutBest(choices: readonly number[], scoreOf: (rest: E[]) => number): E {
    const { remaining } = this
    const subgraph = new Subgraph(remaining)
    let best: { edge: E; rest: E[]; score: number } | undefined
    for (const at of choices) {
      if (best && this.isOverBudget) break
      this.#visits += remaining.length
      const [edge, rest] = [remaining[at]!, subgraph.onCycles(at).map((each) => remaining[each]!)]
      const score = scoreOf(rest)
      if (!best || (score - best.score || edge.cost - best.edge.cost) < 0) best = { edge, rest, score }
    }
    this.remaining = best!.rest
    return best!.edge
  }
}

/** The cut of one tangle: the edges that point backwards in a good order of its nodes. */
function cheapestCut<E extends WeightedEdge>(edges: readonly E[]): E[] {
  const { graph, from, to } = new Subgraph(edges)
  // The tiny extra cost makes the earlier edge win among equal cuts.
  const costAt = (at: number): number => edges[at]!.cost + at / edges.length ** 2
  const local = edges.map((_, at) => ({ from: from[at]!, to: to[at]!, cost: costAt(at), at }))
  const orders =
    graph.length > MAX_EXACT_NODES ? sparseOrders(graph.length, local) : [exactOrder(graph.length, local)]
  const cuts = orders.map((order) => backEdgesToCut(order, local))
  return cuts.reduce((a, b) => (costOf(b) < costOf(a) ? b : a)).map(({ at }) => edges[at]!)
}

function exactOrder(size: number, edges: readonly WeightedEdge[]): number[] {
  const weights = Array.from({ length: size }, () => Array<number>(size).fill(0))
  for (const { from, to, cost } of edges) if (from !== to) weights[from]![to]! += cost
  return fewestUpward(weights)
}

/** The edges that point backwards in an order, without those that can stay and close no cycle. */
function backEdgesToCut<E extends WeightedEdge>(order: readonly number[], edges: readonly E[]): E[] {
  const position = new Int32Array(order.length)
  order.forEach((node, at) => (position[node] = at))
  const kept = new PathFinder()
  const backwards: E[] = []
  for (const edge of edges) {
    if (position[edge.from]! < position[edge.to]!) kept.add(edge.from, edge.to)
    else backwards.push(edge)
  }
  const needed: E[] = []
  for (const edge of backwards.sort((a, b) => b.cost - a.cost)) {
    if (kept.steps > stepLimit(edges.length) || kept.between(edge.to, edge.from)) needed.push(edge)
    else kept.add(edge.from, edge.to)
  }
  return needed
}
