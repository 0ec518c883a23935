/** One side of a search. `via` has, for each node that it has reached, the index of the edge that led there. */
interface SearchSide {
  edges: number[][]
  /** The far node of each edge. */
  ends: number[]
  via: Map<number, number>
  frontier: number[]
  /** How many edges leave the frontier. */
  work: number
}

/**
 * Shortest paths in a graph that may grow. A search runs from both ends, and always advances the side with fewer edges
 * to look at. So one that starts or ends at a barrel does not read all the barrel's edges.
 */
export class PathFinder {
  /** How many edges all searches have looked at. */
  steps: number = 0
  readonly #from: number[] = []
  readonly #to: number[] = []
  readonly #leaving: number[][] = []
  readonly #entering: number[][] = []

  /** Edges are numbered as they are added. */
  add(from: number, to: number): void {
    ;(this.#leaving[from] ??= []).push(this.#from.push(from) - 1)
    ;(this.#entering[to] ??= []).push(this.#to.push(to) - 1)
  }

  /** The edges of a shortest path, if there is one. The path from a node to itself is empty. */
  between(from: number, to: number): number[] | undefined {
    if (from === to) return []
    const start = (node: number, edges: number[][], ends: number[]): SearchSide => {
      return {
        edges,
        ends,
        via: new Map([[node, -1]]),
        frontier: [node],
        work: edges[node]?.length ?? 0,
      }
    }
    const [ahead, behind] = [start(from, this.#leaving, this.#to), start(to, this.#entering, this.#from)]
    while (ahead.work > 0 && behind.work > 0) {
      const [side, other] = ahead.work <= behind.work ? [ahead, behind] : [behind, ahead]
      const met = this.#advance(side, other)
      if (met !== undefined) return [...trail(ahead, behind, met).reverse(), ...trail(behind, ahead, met)]
    }
    return undefined
  }

  /** Goes one edge further, and returns the first node that the other side has reached too. */
  #advance(side: SearchSide, other: SearchSide): number | undefined {
    const { edges, ends, via, frontier } = side
    this.steps += side.work
    side.frontier = []
    side.work = 0
    for (const node of frontier) {
      for (const edge of edges[node] ?? []) {
        const next = ends[edge]!
        if (via.has(next)) continue
        via.set(next, edge)
        if (other.via.has(next)) return next
        side.frontier.push(next)
        side.work += edges[next]?.length ?? 0
      }
    }
    return undefined
  }
}

/** The edges from a node back to where a side started. */
function trail({ via }: SearchSide, { ends }: SearchSide, node: number): number[] {
  const edges: number[] = []
  for (let edge = via.get(node)!; edge !== -1; edge = via.get(ends[edge]!)!) edges.push(edge)
  return edges
}

/** Searches that only improve advice stop after this many steps, so that the cost stays linear in a huge cycle. */
export const stepLimit = (edges: number): number => 2e5 + 20 * edges
