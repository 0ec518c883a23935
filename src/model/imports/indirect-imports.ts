// Finds imports that lead from one layer to another by way of unassigned files, which lie in no layer of the rule. With
// `ui/a -> shared/x -> data/b`, `ui` depends on `data`, though it never imports it directly.
import { distancesFrom, reversed, shortestPath } from '../../graph/graph'
import { remember } from '../../support/collections'
import type { FileModel } from '../file'
import { ImportGraph, type Hop } from './import-graph'
import type { ImportFilter } from './timing'

export interface IndirectImport {
  /** The first import, whose target is unassigned. */
  first: Hop
  /** The file in a layer at which the chain ends. */
  end: FileModel
  /** Every chain between the two has a type-only import. */
  typeOnly: boolean
  chain(): Hop[]
}

/** The indirect imports in one graph: either with type-only imports, or without. */
class IndirectPaths {
  readonly #ends = new Map<number, number[]>()
  #distanceToLayer: Int32Array | undefined

  constructor(
    readonly graph: ImportGraph,
    private readonly isUnassigned: (node: number) => boolean,
  ) {}

  from(file: FileModel, typeOnly: boolean): IndirectImport[] {
    const { graph, isUnassigned } = this
    return graph.edges[file.index]!.filter(isUnassigned).flatMap((start) =>
      remember(this.#ends, start, () => this.#endsOf(start)).map((end) => {
        const first = graph.hop(file, start)
        const path = (): number[] => shortestPath(graph.edges, start, end, isUnassigned)!
        return { first, end: graph.codebase.all[end]!, typeOnly, chain: () => [first, ...graph.hops(path())] }
      }),
    )
  }

  #endsOf(start: number): number[] {
    const { edges, codebase } = this.graph
    // Most unassigned files are helpers that lead to no layer, and one search backwards rules them all out.
    const distanceToLayer = (this.#distanceToLayer ??= distancesFrom(
      reversed(edges.map((targets, node) => (this.isUnassigned(node) ? targets : []))),
      [...codebase.all.keys()].filter((node) => !this.isUnassigned(node)),
    ))
    const reached = new Set([start])
    for (const node of reached)
      if (this.isUnassigned(node))
        for (const next of edges[node]!) if (distanceToLayer[next] !== -1) reached.add(next)
    return [...reached].filter((node) => !this.isUnassigned(node))
  }
}

export class IndirectImports {
  readonly #paths: IndirectPaths[]
  readonly #isUnassigned: (node: number) => boolean
  readonly #checkedFiles = new Set<number>()

  /** `members` are the files of all layers, at which a chain ends. */
  constructor(members: readonly FileModel[], { ignoreTypes, imports, ignoreGeneratedTypes }: ImportFilter) {
    const inside = new Set(members.map(({ index }) => index))
    const codebase = members[0]?.codebase
    this.#isUnassigned = (node): boolean => node < codebase!.all.length && !inside.has(node)
    const filters = ignoreTypes || imports ? [{ ignoreTypes, imports }] : [{ ignoreTypes: true }, {}]
    // An import between two members is part of no chain, so its timing is not worked out.
    const isOnPath = (from: number, to: number): boolean =>
      to < codebase!.all.length && (this.#isUnassigned(from) || this.#isUnassigned(to))
    const graphs = codebase
      ? filters.map((filter) => ImportGraph.where(codebase, { ...filter, ignoreGeneratedTypes }, isOnPath))
      : []
    this.#paths = graphs.map((graph) => new IndirectPaths(graph, this.#isUnassigned))
  }

  /** One for each member that the file reaches. With `needsAllFiles`, an unreadable file on the way refuses the check. */
  from(file: FileModel, needsAllFiles: boolean): IndirectImport[] {
    const { graph } = this.#paths.at(-1)!
    const targets = graph.edges[file.index]!
    if (needsAllFiles)
      graph.checkReachableFiles(targets, (node) => !this.#isUnassigned(node), this.#checkedFiles)
    if (!targets.some(this.#isUnassigned)) return []
    const byEnd = new Map<FileModel, IndirectImport>()
    this.#paths.forEach((paths, at) => {
      for (const indirect of paths.from(file, at > 0)) remember(byEnd, indirect.end, () => indirect)
    })
    return [...byEnd.values()]
  }
}
