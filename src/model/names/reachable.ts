// What can be reached from a project's entries: files by imports, and declarations by uses.
import { Use } from '../../facts/uses'
import { distancesFrom } from '../../graph/graph'
import { remember } from '../../support/collections'
import type { Codebase } from '../codebase'
import type { DeclarationModel } from '../declaration'
import type { FileModel } from '../file'
import { ImportGraph } from '../imports/import-graph'
import { exportsOf, traceExport } from './exports'
import { usesIn, type Reference } from './references'
import { makersOf, usesOf } from './users'

/** All that some files export, also as parts of the modules that they pass on whole. */
export function publishedBy(entries: readonly FileModel[]): Set<DeclarationModel> {
  const modules = new Set(entries)
  const published = new Set<DeclarationModel>()
  for (const file of modules) {
    for (const name of exportsOf(file).names.keys()) {
      const { declarations, module } = traceExport(file, [name])
      for (const declaration of declarations) published.add(declaration)
      if (module) modules.add(module)
    }
  }
  return published
}

export class Reachable {
  readonly #distances: Int32Array
  #live: Set<DeclarationModel | undefined> | undefined

  constructor(
    private readonly codebase: Codebase,
    private readonly entries: readonly FileModel[],
  ) {
    const starts = entries.map(({ index }) => index)
    this.#distances = distancesFrom(ImportGraph.of(codebase).edges, starts)
  }

  hasFile({ index }: FileModel): boolean {
    return this.#distances[index] !== -1
  }

  /** Whether the code that makes a reference to a declaration can be reached. */
  hasUse(reference: Reference): boolean {
    return makersOf(reference).some((maker) => this.hasCode(reference.file, maker))
  }

  /** Whether the code of a declaration can be reached, or without one that of the file's top level. */
  hasCode(file: FileModel, maker: DeclarationModel | undefined): boolean {
    return this.hasFile(file) && (this.#live ??= this.#findLive()).has(unitOf(maker))
  }

  /** `undefined` stands for the code that runs when a file loads. */
  #findLive(): Set<DeclarationModel | undefined> {
    const used = new Map<DeclarationModel | undefined, DeclarationModel[]>()
    for (const file of this.codebase.all.filter((each) => this.hasFile(each) && !each.fault)) {
      for (const declaration of file.declarations) {
        for (const reference of declaration ? usesOf(declaration) : []) {
          for (const maker of this.hasFile(reference.file) ? makersOf(reference) : [])
            remember(used, unitOf(maker), () => []).push(declaration!)
        }
      }
    }
    const live = new Set<DeclarationModel | undefined>([undefined, ...publishedBy(this.entries)])
    for (const each of live) {
      for (const next of used.get(each) ?? []) live.add(next)
      if (each?.kind === 'namespace') for (const part of each.children) if (part.fact.exported) live.add(part)
    }
    return live
  }
}

/** The declaration whose use brings this one's code along. A variable whose value is a call's runs unused. */
function unitOf(declaration: DeclarationModel | undefined): DeclarationModel | undefined {
  if (declaration?.parent && declaration.parent.kind !== 'namespace') return unitOf(declaration.parent)
  const runsAtLoad =
    declaration?.kind === 'variable' && usesIn(declaration).some(([, flags]) => flags & Use.call)
  return runsAtLoad ? undefined : declaration
}
