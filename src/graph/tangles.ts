// Finds the tangles in a list of edges. A tangle is a strongly connected component: nodes that all reach each other.
import { groupBy, remember } from '../support/collections'
import { stronglyConnectedComponents, type Graph } from './graph'
import { PathFinder } from './path-finder'

/** Several edges may join the same two nodes. */
export interface Edge {
  from: number
  to: number
}

/** A list of edges as a `Graph` of only their own nodes, which are numbered anew from 0. */
export class Subgraph<E extends Edge> {
  readonly graph: Graph
  /** The new numbers of each edge's ends. */
  readonly from: readonly number[]
  readonly to: readonly number[]
  /** For each node, the indexes of the edges that leave it. */
  readonly #leaving: number[][]
  #paths: PathFinder | undefined

  constructor(readonly edges: readonly E[]) {
    const numbers = new Map<number, number>()
    const numberOf = (node: number): number => remember(numbers, node, () => numbers.size)
    this.from = edges.map(({ from }) => numberOf(from))
    this.to = edges.map(({ to }) => numberOf(to))
    this.#leaving = Array.from(numbers, (): number[] => [])
    this.from.forEach((node, at) => this.#leaving[node]!.push(at))
    this.graph = this.#leaving.map((list) => list.map((at) => this.to[at]!))
  }

  /** The indexes of the edges that lie on a cycle, once the edge at `without` is removed. */
  onCycles(without: number = -1): number[] {
    const node = this.from[without]
    const rest = (list: number[]): number[] => list.filter((at) => at !== without).map((at) => this.to[at]!)
    const component = stronglyConnectedComponents(
      node === undefined ? this.graph : this.graph.with(node, rest(this.#leaving[node]!)),
    )
    const found: number[] = []
    for (let at = 0; at < this.edges.length; at++)
      if (at !== without && component[this.from[at]!] === component[this.to[at]!]) found.push(at)
    return found
  }

  /** The indexes of the edges of a shortest cycle that starts with the edge at `first`, which must lie on one. */
  cycleThrough(first: number): number[] {
    if (!this.#paths) {
      this.#paths = new PathFinder()
      this.from.forEach((node, at) => this.#paths!.add(node, this.to[at]!))
    }
    return [first, ...this.#paths.between(this.to[first]!, this.from[first]!)!]
  }
}

export function onCycles<E extends Edge>(edges: readonly E[]): E[] {
  return new Subgraph(edges).onCycles().map((at) => edges[at]!)
}

/** The edges inside each tangle. */
export function tanglesOf<E extends Edge>(edges: readonly E[]): E[][] {
  const { graph, from, to } = new Subgraph(edges)
  const component = stronglyConnectedComponents(graph)
  const inside = [...edges.keys()].filter((at) => component[from[at]!] === component[to[at]!])
  const groups = groupBy(inside, (at) => component[from[at]!])
  return Array.from(groups.values(), (list) => list.map((at) => edges[at]!))
}

/** The nodes of edges that all lie on cycles, where every node is the start of one. */
export function nodesOf(edges: readonly Edge[]): number[] {
  return [...new Set(edges.map(({ from }) => from))]
}
