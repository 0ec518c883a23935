// Graph algorithms over numbered nodes. This folder knows nothing of files or imports: callers number their nodes, and
// map the results back. This file has the basic searches, tangles.ts finds the cycles in a list of edges, cuts.ts picks
// the edges to cut, and ordering.ts and levels.ts arrange nodes from top to bottom.
//
// The searches here do not recurse, so a chain of any length is fine.

/** For each node, the nodes that it points to. */
export type Graph = readonly (readonly number[])[]

export function reversed(graph: Graph): Graph {
  const sources = graph.map((): number[] => [])
  graph.forEach((targets, node) => {
    for (const target of targets) sources[target]!.push(node)
  })
  return sources
}

/** For each node, the fewest edges from any of the starts to it, or -1 if it cannot be reached. */
export function distancesFrom(graph: Graph, starts: Iterable<number>): Int32Array {
  const distances = new Int32Array(graph.length).fill(-1)
  const queue = [...starts]
  for (const start of queue) distances[start] = 0
  for (const node of queue) {
    for (const next of graph[node]!) {
      if (distances[next] !== -1) continue
      distances[next] = distances[node]! + 1
      queue.push(next)
    }
  }
  return distances
}

/** The nodes of a shortest path of at least one edge, both ends included. The nodes between must satisfy `mayPass`. */
export function shortestPath(
  graph: Graph,
  from: number,
  to: number,
  mayPass: (node: number) => boolean,
  maxEdges: number = Infinity,
): number[] | undefined {
  const previous = new Map<number, number>()
  for (let level = [from], length = 1; level.length > 0 && length <= maxEdges; length++) {
    const next: number[] = []
    for (const node of level) {
      for (const target of graph[node]!) {
        if (target === to) {
          const path = [to, node]
          while (path.at(-1) !== from) path.push(previous.get(path.at(-1)!)!)
          return path.reverse()
        }
        if (target === from || previous.has(target) || !mayPass(target)) continue
        previous.set(target, node)
        next.push(target)
      }
    }
    level = next
  }
  return undefined
}

/** For each node, the id of its strongly connected component, by Tarjan's algorithm. */
export function stronglyConnectedComponents(graph: Graph): Int32Array {
  const component = new Int32Array(graph.length).fill(-1)
  const visitOrder = new Int32Array(graph.length)
  const lowLink = new Int32Array(graph.length)
  const nextEdge = new Int32Array(graph.length)
  const stack: number[] = []
  let visited = 0

  for (let start = 0; start < graph.length; start++) {
    if (visitOrder[start]) continue
    const path = [start]
    while (path.length > 0) {
      const node = path[path.length - 1]!
      if (!visitOrder[node]) {
        visitOrder[node] = lowLink[node] = ++visited
        stack.push(node)
      }
      const target = graph[node]![nextEdge[node]!]
      if (target === undefined) {
        path.pop()
        if (lowLink[node] === visitOrder[node]) while (component[node] === -1) component[stack.pop()!] = node
      } else if (!visitOrder[target]) path.push(target)
      else {
        if (component[target] === -1) lowLink[node] = Math.min(lowLink[node]!, lowLink[target]!)
        nextEdge[node]!++
      }
    }
  }
  return component
}
