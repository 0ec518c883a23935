// Which arcs to cut, so that a tangle comes apart. Limits count steps, so the answer is the same on every machine.
import { groupBy } from '../support/collections'
import { cutsUntilFree } from './lifetimes'
import { fewestUpward } from './ordering'
import { Paths, stepLimit } from './paths'
import { sparseOrders } from './sparse-ordering'
import { nodesOf, onCycles, Subgraph, tanglesOf, type Edge } from './tangles'

export interface WeightedEdge extends Edge {
  /** What it takes to cut it. */
  cost: number
}

export interface Cut<A> {
  edge: A
  /** The nodes that lie on no cycle after this cut and those before it, and did before this one. */
  frees: number[]
}

/** Up to this many nodes in one tangle, the cut is the cheapest for certain. */
const MOST_EXACT = 12
/** How many arcs a search visits in trying cuts out. After that it takes the first that comes. */
const MOST_VISITS = 4e6

const costOf = (arcs: readonly WeightedEdge[]): number => arcs.reduce((sum, { cost }) => sum + cost, 0)

/** Arcs without which there is no cycle, and of which none can be spared, as far as the step limit can tell. */
export function smallestCut<A extends WeightedEdge>(arcs: readonly A[]): A[] {
  return tanglesOf(arcs).flatMap(cheapestCut)
}

/** The smallest cut. While the search may go on, each arc frees the most nodes that any can at its turn. */
export function rankedCuts<A extends WeightedEdge>(arcs: readonly A[]): Cut<A>[] {
  const pending = new Set(smallestCut(arcs))
  const search = new Search(arcs)
  const order: A[] = []
  while (!search.isSpent) {
    const choices = [...search.left.keys()].filter((at) => pending.has(search.left[at]!))
    if (choices.length === 0) break
    order.push(search.cutBest(choices, (rest) => nodesOf(rest).length * arcs.length + rest.length))
  }
  for (const arc of search.left) if (pending.has(arc)) order.push(arc)

  const turns = cutsUntilFree(arcs, order)
  const lastTurns = new Map<number, number>()
  for (const arc of arcs) lastTurns.set(arc.from, Math.max(lastTurns.get(arc.from) ?? 0, turns.get(arc)!))
  const freed = groupBy(lastTurns.keys(), (node) => lastTurns.get(node))
  // An arc that earlier cuts have taken off every cycle can stay.
  return order.flatMap((arc, at) =>
    turns.get(arc)! > at ? { edge: arc, frees: freed.get(at + 1) ?? [] } : [],
  )
}

/**
 * A few arcs that `may` be cut, and without which no `unwanted` arc lies on a cycle. Other cycles can stay.
 * It stops after the `most` first. `clears` are the unwanted arcs that a cut takes off their last cycle.
 */
export function cutsThatClear<A extends WeightedEdge>(
  arcs: readonly A[],
  unwanted: (arc: A) => boolean,
  may: (arc: A) => boolean,
  most: number,
): { edge: A; clears: A[] }[] {
  const search = new Search(arcs)
  const lasting = new Set(onCycles(arcs.filter((arc) => !may(arc))))
  const isOpen = (arc: A): boolean => unwanted(arc) && !lasting.has(arc)
  const cuts: { edge: A; clears: A[] }[] = []
  while (cuts.length < most && search.left.some(isOpen)) {
    const { left } = search
    // An arc that clears all lies on every such cycle, so those of one cycle are tried first.
    const cycle = new Subgraph(left).cycleThrough(left.findIndex(isOpen)).sort((a, b) => a - b)
    const choices = [...new Set([...cycle, ...left.keys()])].filter((at) => may(left[at]!))
    // Of two that clear as much, the one that leaves the other cycles alone is the one that came later.
    const arc = search.cutBest(
      choices,
      (rest) => rest.filter(unwanted).length * (arcs.length + 1) - rest.length,
    )
    const after = new Set(search.left)
    cuts.push({ edge: arc, clears: left.filter((each) => unwanted(each) && !after.has(each)) })
  }
  return cuts
}

/** Cuts one arc at a time. */
class Search<A extends WeightedEdge> {
  /** The arcs that still lie on a cycle. */
  left: A[]
  #visits = 0

  constructor(arcs: readonly A[]) {
    this.left = onCycles(arcs)
  }

  get isSpent(): boolean {
    return this.#visits > MOST_VISITS
  }

  /** Of the arcs at these indexes, cuts the one whose rest has the least `burden`, and of those the cheapest. */
  cutBest(choices: readonly number[], burden: (rest: A[]) => number): A {
    const { left } = this
    const subgraph = new Subgraph(left)
    let best: { arc: A; rest: A[]; weight: number } | undefined
    for (const at of choices) {
      if (best && this.isSpent) break
      this.#visits += left.length
      const [arc, rest] = [left[at]!, subgraph.onCycles(at).map((each) => left[each]!)]
      const weight = burden(rest)
      if (!best || (weight - best.weight || arc.cost - best.arc.cost) < 0) best = { arc, rest, weight }
    }
    this.left = best!.rest
    return best!.arc
  }
}

/** Of one tangle: what points backwards in a good order of its nodes. */
function cheapestCut<A extends WeightedEdge>(arcs: readonly A[]): A[] {
  const { graph, from, to } = new Subgraph(arcs)
  // Among equal cuts, the earlier arc is taken.
  const local = arcs.map(({ cost }, at) => ({
    from: from[at]!,
    to: to[at]!,
    cost: cost + at / arcs.length ** 2,
    at,
  }))
  const orders =
    graph.length > MOST_EXACT ? sparseOrders(graph.length, local) : [exactOrder(graph.length, local)]
  const cuts = orders.map((order) => neededFor(order, local))
  return cuts.reduce((a, b) => (costOf(b) < costOf(a) ? b : a)).map(({ at }) => arcs[at]!)
}

function exactOrder(size: number, arcs: readonly WeightedEdge[]): number[] {
  const weights = Array.from({ length: size }, () => Array<number>(size).fill(0))
  for (const { from, to, cost } of arcs) if (from !== to) weights[from]![to]! += cost
  return fewestUpward(weights)
}

/** The arcs that point backwards, but for those that can stay without closing a cycle. */
function neededFor<A extends WeightedEdge>(order: readonly number[], arcs: readonly A[]): A[] {
  const place = new Int32Array(order.length)
  order.forEach((node, at) => (place[node] = at))
  const kept = new Paths()
  const backwards: A[] = []
  for (const arc of arcs) {
    if (place[arc.from]! < place[arc.to]!) kept.add(arc.from, arc.to)
    else backwards.push(arc)
  }
  const needed: A[] = []
  for (const arc of backwards.sort((a, b) => b.cost - a.cost)) {
    if (kept.steps > stepLimit(arcs.length) || kept.between(arc.to, arc.from)) needed.push(arc)
    else kept.add(arc.from, arc.to)
  }
  return needed
}
