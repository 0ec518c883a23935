// Tells live code from dead: what a project's entry files reach, through imports of files and uses of declarations.
import { isMdx } from '../../facts/scanned-file'
import { addIfNew } from '../../support/collections'
import type { Codebase } from '../codebase'
import type { DeclarationModel } from '../declaration'
import type { FileModel } from '../file'
import { ImportGraph } from '../imports/import-graph'
import { RowsByDeclaration, orderOf } from '../indexes/rows-by-declaration'
import type { EntryExports } from './entry-exports'
import type { Reference } from './references'
import { isAmbient, referrersOf, reachabilityUnitOf } from './referrers'
import { asPartOf, AT_LOAD, UseIndex, possibleUsersIn } from './users'

export class Reachability {
  readonly #distances: Int32Array
  #live: Uint8Array | undefined

  constructor(
    private readonly codebase: Codebase,
    entries: readonly FileModel[],
    private readonly entryExports: () => EntryExports,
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

  /** Whether a reference is written in code that can be reached. */
  hasUse(reference: Reference): boolean {
    return referrersOf(reference).some((referrer) => this.hasCode(reference.file, referrer))
  }

  /** Whether the code of a declaration can be reached, or without one that of the file's top level. */
  hasCode(file: FileModel, referrer: DeclarationModel | undefined): boolean {
    if (!this.hasFile(file)) return false
    const unit = reachabilityUnitOf(referrer)
    if (!unit || this.entryExports().has(unit)) return true
    return UseIndex.of(this.codebase).rows.byDeclaration.some(file.index, unit.index, this.isLive)
  }

  /** Whether a use, given by its row in the index of uses, is in code that can be reached. */
  readonly isLive = (row: number): boolean => (this.#live ??= this.#findLive())[row] === 1

  #findLive(): Uint8Array {
    const { sources, files, declarations, notes } = UseIndex.of(this.codebase).rows
    const units = notes.map((note) => (note < AT_LOAD ? asPartOf(note) : note))
    const byUnit = new RowsByDeclaration(orderOf(this.codebase.all.length, sources, units))
    const live = new Uint8Array(sources.length)
    const entered = new Set<number>()
    const pending: number[] = []
    const reach = (row: number): void => {
      if (live[row] || this.#distances[sources[row]!] === -1) return
      live[row] = 1
      pending.push(row)
    }
    const enter = (file: number, declaration: number): void => {
      const number = byUnit.numberOf(file, declaration)
      if (addIfNew(entered, number)) byUnit.at(file, declaration).forEach(reach)
    }
    notes.forEach((note, row) => note === AT_LOAD && reach(row))
    const roots = this.entryExports().rows
    roots.files.forEach((file, at) => enter(file, roots.declarations[at]!))
    for (const row of pending) enter(files[row]!, declarations[row]!)
    return live
  }
}
