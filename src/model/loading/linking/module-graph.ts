// The graph of the imports that run in one environment, and its tangles. A tangle is a strongly connected component: a
// group of files that can all load each other. Only inside one can the order of loading go wrong.
import { stronglyConnectedComponents, reversed, type Graph } from '../../../graph/graph'
import { groupBy } from '../../../support/collections'
import type { FileModel } from '../../file'
import type { Environment } from './environment'

export class ModuleGraph {
  readonly tangles: readonly FileModel[][]
  /** Every import that may be left after compiling, `import()` too. The nodes are the files' indexes. */
  readonly #allEdges: Graph
  /** Without the imports on cycles that do not run at load. The others stay, which spares working out their timing. */
  readonly #edges: Graph
  readonly #component: Int32Array
  readonly #members: Map<number, FileModel[]>
  #reversedEdges: Graph | undefined

  constructor(readonly env: Environment) {
    const files = env.codebase.all
    const allEdges = files.map((file) => env.linksOf(file).map(([, { index }]) => index))
    // A first pass over all imports finds the few whose timing matters.
    const rough = stronglyConnectedComponents(allEdges)
    const isOnCycle = (graph: Graph, component: Int32Array, node: number): boolean =>
      graph[node]!.some((next) => component[next] === component[node])
    env.codebase.readInFull(files.filter(({ index }) => isOnCycle(allEdges, rough, index)))
    this.#allEdges = allEdges
    this.#edges = allEdges.map((nodes, node) => {
      if (!isOnCycle(allEdges, rough, node)) return nodes
      const inside = env.linksInto(files[node]!, ({ index }) => rough[index] === rough[node])
      return [...nodes.filter((next) => rough[next] !== rough[node]), ...inside.map(([, { index }]) => index)]
    })
    const component = (this.#component = stronglyConnectedComponents(this.#edges))
    const tangled = files.filter(({ index }) => isOnCycle(this.#edges, component, index))
    this.#members = groupBy(tangled, ({ index }) => component[index]!)
    this.tangles = [...this.#members.values()]
  }

  tangleOf(file: FileModel): FileModel[] | undefined {
    return this.#members.get(this.#component[file.index]!)
  }

  inSameTangle(a: FileModel, b: FileModel): boolean {
    return this.#component[a.index] === this.#component[b.index]
  }

  /** The files, and all that they may load by way of files that pass the test. */
  withDependencies(files: Iterable<FileModel>, through?: (file: FileModel) => boolean): Set<FileModel> {
    return this.#reach(this.#edges, files, through)
  }

  /** The files, and all that may load them by way of files that pass the test. */
  withImporters(files: Iterable<FileModel>, through?: (file: FileModel) => boolean): Set<FileModel> {
    return this.#reach(this.#importers, files, through)
  }

  importersOf({ index }: FileModel): FileModel[] {
    return this.#importers[index]!.map((each) => this.env.codebase.all[each]!)
  }

  get #importers(): Graph {
    return (this.#reversedEdges ??= reversed(this.#edges))
  }

  /** The same as `withDependencies`, but also by lazy imports. */
  withAllDependencies(files: Iterable<FileModel>): Set<FileModel> {
    return this.#reach(this.#allEdges, files)
  }

  /** The same as `withImporters`, but also by lazy imports. */
  withAllImporters(files: Iterable<FileModel>): Set<FileModel> {
    return this.#reach(reversed(this.#allEdges), files)
  }

  #reach(graph: Graph, files: Iterable<FileModel>, through?: (file: FileModel) => boolean): Set<FileModel> {
    const { all } = this.env.codebase
    const reached = new Set(files)
    for (const { index } of reached)
      for (const next of graph[index]!) if (!through || through(all[next]!)) reached.add(all[next]!)
    return reached
  }
}
