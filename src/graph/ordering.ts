// Orders the nodes of a small weighted graph from top to bottom, so that the least weight points upward. That is how
// `init` guesses the order of layers. For large graphs, see sparse-ordering.ts.
import { groupBy, sum } from '../support/collections'
import { stronglyConnectedComponents } from './graph'

/** `weights[from][to]` */
type Weights = readonly (readonly number[])[]

/** For a tangle of up to this many nodes, the order is certain to be the best. */
const MAX_EXACT_NODES = 18
const MAX_STARTS = 30

/** The nodes from the top down. `hints` are further weights, which only break ties. */
export function fewestUpward(weights: Weights, hints: Weights = []): number[] {
  const plain = bestOrder(weights)
  const scale = sum(hints.map(sum)) + 1
  if (scale === 1) return plain
  const blended = weights.map((row, from) => row.map((weight, to) => weight * scale + hints[from]![to]!))
  const hinted = bestOrder(blended)
  // Hints can make a tangle too large for the exact search.
  return upwardWeightOf(hinted, weights) <= upwardWeightOf(plain, weights) ? hinted : plain
}

function upwardWeightOf(order: readonly number[], weights: Weights): number {
  return sum(order.map((from, at) => sum(order.slice(0, at).map((to) => weights[from]![to]!))))
}

function bestOrder(weights: Weights): number[] {
  const nodes = [...weights.keys()]
  const targets = weights.map((row) => nodes.filter((to) => row[to]! > 0))
  // Where the order is free, a node with mostly outgoing weight goes above one with mostly incoming weight.
  const height = nodes.map((node) => {
    const [out, into] = [sum(weights[node]!), sum(weights.map((row) => row[node]!))]
    return out + into === 0 ? 1 : (out - into) / (out + into)
  })
  const component = stronglyConnectedComponents(targets)
  const byHeight = nodes.toSorted((a, b) => height[b]! - height[a]!)
  const tangles = [...groupBy(byHeight, (node) => component[node]!).values()]
  const edgesFromAbove = new Int32Array(nodes.length)
  const countEdges = (members: readonly number[], by: number): void => {
    for (const from of members)
      for (const to of targets[from]!)
        if (component[to] !== component[from]) edgesFromAbove[component[to]!]! += by
  }
  countEdges(nodes, 1)
  const order: number[] = []
  while (tangles.length > 0) {
    const next = tangles.findIndex(([node]) => edgesFromAbove[component[node!]!] === 0)
    const members = tangles.splice(next, 1)[0]!
    countEdges(members, -1)
    order.push(...(members.length <= MAX_EXACT_NODES ? exactOrder : siftedOrder)(members, weights))
  }
  return order
}

/** Dynamic programming over subsets: for each set of nodes, the cheapest way to put that set on top. */
function exactOrder(members: readonly number[], weights: Weights): number[] {
  const costs = new Float64Array(2 ** members.length).fill(Infinity, 1)
  const lowest = new Uint8Array(costs.length)
  const local = members.map((from) => members.map((to) => weights[from]![to]!))
  for (let set = 1; set < costs.length; set++) {
    for (let last = 0; last < members.length; last++) {
      if (!(set & (1 << last))) continue
      let cost = costs[set ^ (1 << last)]!
      for (let above = 0; above < members.length; above++)
        if (set & (1 << above)) cost += local[last]![above]!
      if (cost > costs[set]!) continue
      costs[set] = cost
      lowest[set] = last
    }
  }
  const order: number[] = []
  for (let set = costs.length - 1; set > 0; set ^= 1 << lowest[set]!) order.unshift(members[lowest[set]!]!)
  return order
}

/** Sifting: moves each node to its best position until none has a better one. The best of several starts wins. */
function siftedOrder(members: readonly number[], weights: Weights): number[] {
  const sift = (order: number[]): number[] => {
    for (let moved = true; moved;) {
      moved = false
      for (const node of members) {
        const was = order.indexOf(node)
        order.splice(was, 1)
        const costs = [0]
        for (const other of order) costs.push(costs.at(-1)! + weights[node]![other]! - weights[other]![node]!)
        const least = Math.min(...costs)
        order.splice(least < costs[was]! ? costs.indexOf(least) : was, 0, node)
        moved ||= least < costs[was]!
      }
    }
    return order
  }
  const rotations = members
    .slice(0, MAX_STARTS)
    .map((_, turn) => [...members.slice(turn), ...members.slice(0, turn)])
  const orders = [heaviestFirst(members, weights), ...rotations].map(sift)
  const costs = orders.map((order) => upwardWeightOf(order, weights))
  return orders[costs.indexOf(Math.min(...costs))]!
}

/** Lets each edge point down, the heaviest first, unless heavier ones already lead the other way. */
function heaviestFirst(members: readonly number[], weights: Weights): number[] {
  const below = new Map(members.map((node) => [node, new Set([node])]))
  const edges = members.flatMap((from) =>
    members.map((to) => ({ from, to, gain: weights[from]![to]! - weights[to]![from]! })),
  )
  for (const { from, to } of edges.filter(({ gain }) => gain > 0).sort((a, b) => b.gain - a.gain)) {
    if (below.get(to)!.has(from) || below.get(from)!.has(to)) continue
    for (const reached of below.values())
      if (reached.has(from)) for (const node of below.get(to)!) reached.add(node)
  }
  return members.toSorted((a, b) => below.get(b)!.size - below.get(a)!.size)
}
