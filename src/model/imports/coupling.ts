// For the coupling metrics: the project's files that a file or a layer imports, and those that import it.
import type { PackedLists } from '../../graph/packed-lists'
import type { Codebase } from '../codebase'
import { filesOf, type ElementModel } from '../element'
import type { FileModel } from '../file'
import type { LayerModel } from '../layer'
import { assertReadable } from '../readable'
import { ImportGraph } from './import-graph'
import type { ImportFilter } from './timing'
import { unresolvedTracker } from './unresolved'

export class Coupling {
  #importers: PackedLists | undefined

  /** `peers` are all elements that will be asked about, if there are several. */
  constructor(
    private readonly codebase: Codebase,
    private readonly filter: ImportFilter,
    private readonly peers: readonly ElementModel[] | undefined,
  ) {}

  dependenciesOf(element: FileModel | LayerModel): FileModel[] {
    for (const file of filesOf(element))
      unresolvedTracker(this.codebase).noteFile(file, (path) => !element.covers(path))
    return this.#neighbours(element, ImportGraph.of(this.codebase, this.filter).imported)
  }

  /** Any file of the project could be a dependent, so all must be readable. */
  dependentsOf(element: FileModel | LayerModel): FileModel[] {
    const { codebase } = this
    if (!this.#importers) {
      const files = codebase.filesWhere(() => true)
      assertReadable(files)
      this.#importers = ImportGraph.of(codebase, this.filter).importers
      const checkedPaths = new Set((this.peers ?? [element]).flatMap(filesOf).map(({ path }) => path))
      for (const file of files) unresolvedTracker(codebase).noteFile(file, (path) => checkedPaths.has(path))
    }
    return this.#neighbours(element, this.#importers)
  }

  #neighbours(element: FileModel | LayerModel, edges: PackedLists): FileModel[] {
    const own = new Set(filesOf(element).map(({ index }) => index))
    return [...new Set([...own].flatMap((node) => edges.at(node)))]
      .sort((a, b) => a - b)
      .flatMap((node) => (own.has(node) ? [] : (this.codebase.all[node] ?? [])))
      .filter(({ record }) => !record.outside)
  }
}
