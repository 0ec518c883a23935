// Imports that leave a group of files and come to another through files that lie in no group.
import { distancesFrom, reversed, shortestPath } from '../../graph/graph'
import { remember } from '../../support/collections'
import type { FileModel } from '../file'
import { ImportGraph, type Hop } from './import-graph'
import type { ImportFilter } from './timing'

export interface IndirectImport {
  /** The first import, of a file in no group. */
  first: Hop
  /** The file in a group that it comes to. */
  end: FileModel
  /** Some import on every way there is type-only. */
  typeOnly: boolean
  chain(): Hop[]
}

/** The detours in one graph: with type-only imports, or without. */
class Ways {
  readonly #ends = new Map<number, number[]>()
  #leadsBack: Int32Array | undefined

  constructor(
    readonly graph: ImportGraph,
    private readonly isLoose: (node: number) => boolean,
  ) {}

  from(file: FileModel, typeOnly: boolean): IndirectImport[] {
    const { graph, isLoose } = this
    return graph.edges[file.index]!.filter(isLoose).flatMap((start) =>
      remember(this.#ends, start, () => this.#endsOf(start)).map((end) => {
        const first = graph.hop(file, start)
        const chain = (): Hop[] => [first, ...graph.hops(shortestPath(graph.edges, start, end, isLoose)!)]
        return { first, end: graph.codebase.all[end]!, typeOnly, chain }
      }),
    )
  }

  #endsOf(start: number): number[] {
    const { edges, codebase } = this.graph
    // Most loose files are helpers that lead to no group, and one search backwards rules all those out.
    const leadsBack = (this.#leadsBack ??= distancesFrom(
      reversed(edges.map((targets, node) => (this.isLoose(node) ? targets : []))),
      [...codebase.all.keys()].filter((node) => !this.isLoose(node)),
    ))
    const reached = new Set([start])
    for (const node of reached)
      if (this.isLoose(node)) for (const next of edges[node]!) if (leadsBack[next] !== -1) reached.add(next)
    return [...reached].filter((node) => !this.isLoose(node))
  }
}

export class IndirectImports {
  readonly #ways: Ways[]
  readonly #isLoose: (node: number) => boolean
  readonly #traversed = new Set<number>()

  /** `members` are the files at which a way ends: those of all groups. */
  constructor(members: readonly FileModel[], { ignoreTypes, imports, ignoreGeneratedTypes }: ImportFilter) {
    const inside = new Set(members.map(({ index }) => index))
    const codebase = members[0]?.codebase
    this.#isLoose = (node): boolean => node < codebase!.all.length && !inside.has(node)
    const filters = ignoreTypes || imports ? [{ ignoreTypes, imports }] : [{ ignoreTypes: true }, {}]
    // An import between two members is no part of a way, so its timing is not asked.
    const isOnWay = (from: number, to: number): boolean =>
      to < codebase!.all.length && (this.#isLoose(from) || this.#isLoose(to))
    const graphs = codebase
      ? filters.map((filter) => ImportGraph.where(codebase, { ...filter, ignoreGeneratedTypes }, isOnWay))
      : []
    this.#ways = graphs.map((graph) => new Ways(graph, this.#isLoose))
  }

  /** One for each file that it comes to. A check that `relies` on them needs every file on the way. */
  from(file: FileModel, relies: boolean): IndirectImport[] {
    const { graph } = this.#ways.at(-1)!
    const targets = graph.edges[file.index]!
    if (relies) graph.checkReachableFiles(targets, (node) => !this.#isLoose(node), this.#traversed)
    if (!targets.some(this.#isLoose)) return []
    const byEnd = new Map<FileModel, IndirectImport>()
    this.#ways.forEach((ways, at) => {
      for (const detour of ways.from(file, at > 0)) remember(byEnd, detour.end, () => detour)
    })
    return [...byEnd.values()]
  }
}
