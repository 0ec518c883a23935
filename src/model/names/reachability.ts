// What can be reached from a project's entries: files by imports, and declarations by uses.
import { isMdx } from '../../facts/scanned-file'
import type { Codebase } from '../codebase'
import type { DeclarationModel } from '../declaration'
import type { FileModel } from '../file'
import { ImportGraph } from '../imports/import-graph'
import { ByDeclaration, orderOf } from '../indexes/by-declaration'
import { isAmbient, referrersOf, reachabilityUnitOf } from './referrers'
import type { EntryExports } from './entry-exports'
import type { Reference } from './references'
import { asPartOf, AT_LOAD, UseIndex, possibleUsersIn } from './users'

export class Reachability {
  readonly #distances: Int32Array
  #live: Uint8Array | undefined

  constructor(
    private readonly codebase: Codebase,
    entries: readonly FileModel[],
    private readonly published: () => EntryExports,
  ) {
    // The compiler loads an ambient file, and a site's build an MDX page, whether or not anything imports it.
    const loaded = possibleUsersIn(codebase).filter((file) => isAmbient(file) || isMdx(file.path))
    const starts = [...entries, ...loaded].map(({ index }) => index)
    this.#distances = ImportGraph.of(codebase, { ignoreGeneratedTypes: true }).imported.distancesFrom(
      starts,
      codebase.all.length,
    )
  }

  hasFile({ index }: FileModel): boolean {
    return this.#distances[index] !== -1
  }

  /** Whether the code that makes a reference to a declaration can be reached. */
  hasUse(reference: Reference): boolean {
    return referrersOf(reference).some((maker) => this.hasCode(reference.file, maker))
  }

  /** Whether the code of a declaration can be reached, or without one that of the file's top level. */
  hasCode(file: FileModel, maker: DeclarationModel | undefined): boolean {
    if (!this.hasFile(file)) return false
    const unit = reachabilityUnitOf(maker)
    if (!unit || this.published().has(unit)) return true
    return UseIndex.of(this.codebase).entries.byDeclaration.some(file.index, unit.index, this.isLive)
  }

  /** Whether an entry of the index of uses can be reached. */
  readonly isLive = (entry: number): boolean => (this.#live ??= this.#findLive())[entry] === 1

  #findLive(): Uint8Array {
    const { sources, files, declarations, notes } = UseIndex.of(this.codebase).entries
    const units = notes.map((note) => (note < AT_LOAD ? asPartOf(note) : note))
    const byUnit = new ByDeclaration(orderOf(this.codebase.all.length, sources, units))
    const live = new Uint8Array(sources.length)
    const entered = new Set<number>()
    const pending: number[] = []
    const reach = (entry: number): void => {
      if (live[entry] || this.#distances[sources[entry]!] === -1) return
      live[entry] = 1
      pending.push(entry)
    }
    const enter = (file: number, declaration: number): void => {
      const number = byUnit.numberOf(file, declaration)
      if (entered.size < entered.add(number).size) byUnit.at(file, declaration).forEach(reach)
    }
    notes.forEach((note, entry) => note === AT_LOAD && reach(entry))
    const roots = this.published().entries
    roots.files.forEach((file, at) => enter(file, roots.declarations[at]!))
    for (const entry of pending) enter(files[entry]!, declarations[entry]!)
    return live
  }
}
