// A tangle is a strongly connected component of the imports that run: a group of files that can all load each other.
// Only inside one can the order of loading go wrong.
import { stronglyConnectedComponents, reversed, type Graph } from '../../../graph/graph'
import { groupBy } from '../../../support/collections'
import type { FileModel } from '../../file'
import type { Realm } from './realm'

export class ModuleGraph {
  readonly all: readonly FileModel[][]
  /** By the files' indexes: every import that may remain, `import()` too. */
  readonly #written: Graph
  /** Without those that close a cycle only on paper. The timing of the others is asked only if it matters. */
  readonly #edges: Graph
  readonly #component: Int32Array
  readonly #members: Map<number, FileModel[]>
  #backwards: Graph | undefined

  constructor(readonly env: Realm) {
    const files = env.codebase.all
    const written = files.map((file) => env.linksOf(file).map(([, { index }]) => index))
    const rough = stronglyConnectedComponents(written)
    const isTangled = (graph: Graph, component: Int32Array, node: number): boolean =>
      graph[node]!.some((next) => component[next] === component[node])
    env.codebase.readInFull(files.filter(({ index }) => isTangled(written, rough, index)))
    this.#written = written
    this.#edges = written.map((nodes, node) => {
      if (!isTangled(written, rough, node)) return nodes
      const inside = env.linksInto(files[node]!, ({ index }) => rough[index] === rough[node])
      return [...nodes.filter((next) => rough[next] !== rough[node]), ...inside.map(([, { index }]) => index)]
    })
    const component = (this.#component = stronglyConnectedComponents(this.#edges))
    const tangled = files.filter(({ index }) => isTangled(this.#edges, component, index))
    this.#members = groupBy(tangled, ({ index }) => component[index]!)
    this.all = [...this.#members.values()]
  }

  around(file: FileModel): FileModel[] | undefined {
    return this.#members.get(this.#component[file.index]!)
  }

  inSameTangle(a: FileModel, b: FileModel): boolean {
    return this.#component[a.index] === this.#component[b.index]
  }

  /** The files, and all that they may load by way of files that pass the test. */
  below(files: Iterable<FileModel>, through?: (file: FileModel) => boolean): Set<FileModel> {
    return this.#spread(this.#edges, files, through)
  }

  /** The files, and all that may load them by way of files that pass the test. */
  above(files: Iterable<FileModel>, through?: (file: FileModel) => boolean): Set<FileModel> {
    return this.#spread(this.#importers, files, through)
  }

  importersOf({ index }: FileModel): FileModel[] {
    return this.#importers[index]!.map((each) => this.env.codebase.all[each]!)
  }

  get #importers(): Graph {
    return (this.#backwards ??= reversed(this.#edges))
  }

  /** The files, and all that they may load at any time. */
  everBelow(files: Iterable<FileModel>): Set<FileModel> {
    return this.#spread(this.#written, files)
  }

  /** The files, and all that may load them at any time. */
  everAbove(files: Iterable<FileModel>): Set<FileModel> {
    return this.#spread(reversed(this.#written), files)
  }

  #spread(graph: Graph, files: Iterable<FileModel>, through?: (file: FileModel) => boolean): Set<FileModel> {
    const { all } = this.env.codebase
    const reached = new Set(files)
    for (const { index } of reached)
      for (const next of graph[index]!) if (!through || through(all[next]!)) reached.add(all[next]!)
    return reached
  }
}
