// What can be reached from a project's entries: files by imports, and declarations by uses.
import { remember } from '../../support/collections'
import { Use } from '../../facts/facts'
import type { Codebase } from '../codebase'
import type { Declaration } from '../declaration'
import { exportsOf, traceExport } from './exports'
import type { ProjectFile } from '../file'
import { distancesFrom } from '../../graph/graph'
import { ImportGraph } from '../imports/import-graph'
import { usesIn, type Reference } from './references'
import { makersOf, usesOf } from './users'

/** All that some files export, also as parts of the modules that they pass on whole. */
export function publishedBy(entries: readonly ProjectFile[]): Set<Declaration> {
  const modules = new Set(entries)
  const published = new Set<Declaration>()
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
  #live: Set<Declaration | undefined> | undefined

  constructor(
    private readonly codebase: Codebase,
    private readonly entries: readonly ProjectFile[],
  ) {
    const starts = entries.map(({ index }) => index)
    this.#distances = distancesFrom(ImportGraph.of(codebase, false).edges, starts)
  }

  hasFile({ index }: ProjectFile): boolean {
    return this.#distances[index] !== -1
  }

  /** Whether the code that makes a reference to a declaration can be reached. */
  hasUse(reference: Reference): boolean {
    const live = (this.#live ??= this.#findLive())
    return this.hasFile(reference.file) && makersOf(reference).some((maker) => live.has(unitOf(maker)))
  }

  /** `undefined` stands for the code that runs when a file loads. */
  #findLive(): Set<Declaration | undefined> {
    const used = new Map<Declaration | undefined, Declaration[]>()
    for (const file of this.codebase.all.filter((each) => this.hasFile(each) && !each.fault)) {
      for (const declaration of file.declarations) {
        for (const reference of declaration ? usesOf(declaration) : []) {
          for (const maker of this.hasFile(reference.file) ? makersOf(reference) : [])
            remember(used, unitOf(maker), () => []).push(declaration!)
        }
      }
    }
    const live = new Set<Declaration | undefined>([undefined, ...publishedBy(this.entries)])
    for (const each of live) {
      for (const next of used.get(each) ?? []) live.add(next)
      if (each?.kind === 'namespace') for (const part of each.children) if (part.fact.exported) live.add(part)
    }
    return live
  }
}

/** The declaration whose use brings this one's code along. A variable whose value is a call's runs unused. */
function unitOf(declaration: Declaration | undefined): Declaration | undefined {
  if (declaration?.parent && declaration.parent.kind !== 'namespace') return unitOf(declaration.parent)
  const runsAtLoad =
    declaration?.kind === 'variable' && usesIn(declaration).some(([, flags]) => flags & Use.call)
  return runsAtLoad ? undefined : declaration
}
