// Graph algorithms over numbered nodes. None recurses, so a chain of any length is fine.

/** For each node, the nodes that it points to. */
export type Graph = readonly (readonly number[])[]

export function reversed(graph: Graph): Graph {
  const sources = graph.map((): number[] => [])
  graph.forEach((targets, node) => {
    for (const target of targets) sources[target]!.push(node)
  })
  return sources
}

/** How many edges lie between the starts and each node, or -1. */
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

/** The nodes of a shortest path of at least one edge, both ends included, through nodes that pass `within`. */
export function shortestPath(
  graph: Graph,
  from: number,
  to: number,
  within: (node: number) => boolean,
  longest: number = Infinity,
): number[] | undefined {
  const previous = new Map<number, number>()
  for (let level = [from], length = 1; level.length > 0 && length <= longest; length++) {
    const next: number[] = []
    for (const node of level) {
      for (const target of graph[node]!) {
        if (target === to) {
          const path = [to, node]
          while (path.at(-1) !== from) path.push(previous.get(path.at(-1)!)!)
          return path.reverse()
        }
        if (target === from || previous.has(target) || !within(target)) continue
        previous.set(target, node)
        next.push(target)
      }
    }
    level = next
  }
  return undefined
}

/** For each node, a number that it shares with the rest of its strongly connected component (Tarjan). */
export function stronglyConnectedComponents(graph: Graph): Int32Array {
  const component = new Int32Array(graph.length).fill(-1)
  const order = new Int32Array(graph.length)
  const lowest = new Int32Array(graph.length)
  const nextEdge = new Int32Array(graph.length)
  const open: number[] = []
  let visited = 0

  for (let start = 0; start < graph.length; start++) {
    if (order[start]) continue
    const path = [start]
    while (path.length > 0) {
      const node = path[path.length - 1]!
      if (!order[node]) {
        order[node] = lowest[node] = ++visited
        open.push(node)
      }
      const target = graph[node]![nextEdge[node]!]
      if (target === undefined) {
        path.pop()
        if (lowest[node] === order[node]) while (component[node] === -1) component[open.pop()!] = node
      } else if (!order[target]) path.push(target)
      else {
        if (component[target] === -1) lowest[node] = Math.min(lowest[node]!, lowest[target]!)
        nextEdge[node]!++
      }
    }
  }
  return component
}
