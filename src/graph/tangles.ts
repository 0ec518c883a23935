// Tangles, which are strongly connected components, in a graph that is given as a list of arcs.
import { groupBy, remember } from '../support/collections'
import { stronglyConnectedComponents, type Graph } from './graph'
import { Paths } from './paths'

/** Several arcs may join the same two nodes. */
export interface Edge {
  from: number
  to: number
}

/** Arcs as a graph of their own nodes, which are numbered anew from 0. */
export class Subgraph<A extends Edge> {
  readonly graph: Graph
  /** The ends of each arc. */
  readonly from: readonly number[]
  readonly to: readonly number[]
  /** For each node, the indexes of the arcs that leave it. */
  readonly #leaving: number[][]
  #paths: Paths | undefined

  constructor(readonly edges: readonly A[]) {
    const numbers = new Map<number, number>()
    const numberOf = (node: number): number => remember(numbers, node, () => numbers.size)
    this.from = edges.map(({ from }) => numberOf(from))
    this.to = edges.map(({ to }) => numberOf(to))
    this.#leaving = Array.from(numbers, (): number[] => [])
    this.from.forEach((node, at) => this.#leaving[node]!.push(at))
    this.graph = this.#leaving.map((list) => list.map((at) => this.to[at]!))
  }

  /** The indexes of the arcs that lie on a cycle, once the one at `without` is gone. */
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

  /** The indexes of a shortest cycle that starts with the arc at `first`, which must lie on one. */
  cycleThrough(first: number): number[] {
    if (!this.#paths) {
      this.#paths = new Paths()
      this.from.forEach((node, at) => this.#paths!.add(node, this.to[at]!))
    }
    return [first, ...this.#paths.between(this.to[first]!, this.from[first]!)!]
  }
}

export function onCycles<A extends Edge>(arcs: readonly A[]): A[] {
  return new Subgraph(arcs).onCycles().map((at) => arcs[at]!)
}

/** The arcs inside each tangle. */
export function tanglesOf<A extends Edge>(arcs: readonly A[]): A[][] {
  const { graph, from, to } = new Subgraph(arcs)
  const component = stronglyConnectedComponents(graph)
  const inside = [...arcs.keys()].filter((at) => component[from[at]!] === component[to[at]!])
  return [...groupBy(inside, (at) => component[from[at]!]).values()].map((list) =>
    list.map((at) => arcs[at]!),
  )
}

/** The nodes of arcs that all lie on cycles. */
export function nodesOf(arcs: readonly Edge[]): number[] {
  return [...new Set(arcs.map(({ from }) => from))]
}
