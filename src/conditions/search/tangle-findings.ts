// The findings for cycles, in a graph of files or of layers. A tangle is a strongly connected component: a group of
// nodes that all reach each other. Every import inside one is on some cycle, so each is a finding.
import { stronglyConnectedComponents, shortestPath, type Graph } from '../../graph/graph'
import type { ImportEdge } from '../../model/cycles/import-edge'
import type { Hop } from '../../model/imports/import-graph'
import type { CycleFinding, ReportedTangle } from '../../report/imports-to-cut'
import type { Finding } from '../../report/finding'
import { groupBy, remember } from '../../support/collections'
import { plural } from '../../support/text'

/** The search for a tangle's shortest cycle tries at most this many starting nodes. */
const MAX_STARTS = 200
const NONE: readonly Finding[] = []

interface CycleGraph {
  graph: Graph
  edgesOf(node: number): ImportEdge[]
  /** The name of a node that is a layer. */
  nameOf?(node: number): string
  /** The command that lists the same tangles. */
  command?: string
}

export class TangleFindings {
  readonly #component: Int32Array
  readonly #members: Map<number, number[]>
  readonly #findings = new Map<number, Map<number | 'all', CycleFinding[]>>()

  constructor(
    private readonly nodes: CycleGraph,
    private readonly byFile: boolean,
  ) {
    const { graph } = nodes
    const component = (this.#component = stronglyConnectedComponents(graph))
    const tangled = [...graph.keys()].filter((node) =>
      graph[node]!.some((next) => component[next] === component[node]),
    )
    this.#members = groupBy(tangled, (node) => component[node]!)
  }

  /**
   * A finding for each import in the node's tangle, in an array that all its nodes share. With `byFile`, one for each
   * of the node's own files.
   */
  at(node: number): readonly Finding[] {
    const id = this.#component[node]!
    if (!this.#members.has(id)) return NONE
    return remember(this.#findings, id, () => this.#describe(id)).get(this.byFile ? node : 'all')!
  }

  #describe(id: number): Map<number | 'all', CycleFinding[]> {
    const { byFile, nodes } = this
    const members = this.#members.get(id)!
    const within = (node: number): boolean => this.#component[node] === id
    const edges = members.flatMap((node) => nodes.edgesOf(node).filter(({ to }) => within(to)))
    const tangle: ReportedTangle = {
      size: plural(members.length, nodes.nameOf ? 'layer' : 'file'),
      command: nodes.command,
      byFile,
      edges,
      findingFor: (edge) => this.#findingFor(edge, within),
    }
    if (byFile) {
      const findings = [...groupBy(edges, ({ file }) => file).values()].map((own): CycleFinding => {
        const { target: _target, typeOnly: _typeOnly, ...ofFile } = tangle.findingFor(own[0]!)
        return { ...ofFile, tangle, edges: own }
      })
      return groupBy(findings, (finding) => finding.edges[0]!.from)
    }
    const shortest = this.#shortestCycle(members, within)
    const onShortest = new Map(shortest.slice(1).map((to, at) => [shortest[at]!, to]))
    const findings = edges.map((edge): CycleFinding => {
      const finding = Object.assign(tangle.findingFor(edge), { tangle, edges: [edge] })
      if (onShortest.get(edge.from) === edge.to) finding.cycleRank = shortest.length
      return finding
    })
    return new Map([['all', findings]])
  }

  #shortestCycle(members: readonly number[], within: (node: number) => boolean): number[] {
    let shortest: number[] = []
    for (const start of members.slice(0, Math.min(MAX_STARTS, Math.ceil(2e5 / members.length)))) {
      const longest = shortest.length > 0 ? shortest.length - 2 : Infinity
      shortest = shortestPath(this.nodes.graph, start, start, within, longest) ?? shortest
    }
    return shortest
  }

  #findingFor(edge: ImportEdge, within: (node: number) => boolean): Finding {
    const { graph, edgesOf, nameOf } = this.nodes
    const { from, to, indirect, hop, typeOnly } = edge
    const target = indirect?.end.path ?? hop.target
    const verb = `${indirect ? 'reaches' : 'imports'} ${typeOnly ? 'types from ' : ''}`
    const remark = nameOf ? ` (${nameOf(from)} -> ${nameOf(to)})` : ''
    const wayBack = (): Hop[] => {
      const path = to === from ? [] : shortestPath(graph, to, from, within)!
      return path.slice(1).flatMap((next, at) =>
        edgesOf(path[at]!)
          .find((each) => each.to === next)!
          .chain(),
      )
    }
    return {
      file: hop.file,
      line: hop.line,
      column: hop.column,
      target,
      typeOnly,
      key: 'is part of a cycle',
      message: `${verb}${target}${indirect ? ` through ${hop.target}` : ''}, in a cycle${remark}`,
      cycleRank: Number.MAX_SAFE_INTEGER,
      chain: () => [...edge.chain(), ...wayBack()],
    }
  }
}
