import type { Graph } from '../../graph/graph'
import type { Position } from '../../support/text'
import type { Codebase } from '../codebase'
import type { FileModel } from '../file'
import { assertReadable } from '../readable'
import { unresolvedOf } from './unresolved'

/**
 * One import along a chain or a cycle.
 * @example violation.chain?.map((hop) => `${hop.file} -> ${hop.target}`)
 */
export interface Hop extends Position {
  file: string
  target: string
}

/** A project's imports as a graph. Its nodes are the files, by index, and after them the other targets. */
export class ImportGraph {
  readonly edges: Graph
  /** The node of each of the snapshot's targets. */
  readonly nodeOfTarget: readonly number[]

  /** For a target that is a declaration file, the node of its JavaScript. */
  readonly twinOfTarget: readonly (number | undefined)[]
  #hasFaults: boolean | undefined

  private constructor(
    readonly codebase: Codebase,
    readonly ignoreTypes: boolean,
  ) {
    const { all, snapshot } = codebase
    const { targets } = snapshot.index
    const nodeOfTarget = targets.map((target, at) => codebase.moduleOf(target)?.index ?? all.length + at)
    const twinOfTarget = (this.twinOfTarget = targets.map((target) =>
      target.asText ? undefined : codebase.twinOf(target.file)?.index,
    ))
    const edges = all.map(({ record }) => {
      const nodes: number[] = []
      for (const link of record.links) {
        if (ignoreTypes && link & 1) continue
        nodes.push(nodeOfTarget[link >> 1]!)
        if (!(link & 1) && twinOfTarget[link >> 1] !== undefined) nodes.push(twinOfTarget[link >> 1]!)
      }
      return nodes
    })
    this.nodeOfTarget = nodeOfTarget
    this.edges = [...edges, ...targets.map(() => NONE)]
  }

  static of(codebase: Codebase, ignoreTypes: boolean): ImportGraph {
    return codebase.derive(`graph ${ignoreTypes}`, () => new ImportGraph(codebase, ignoreTypes))
  }

  /**
   * A check that follows imports needs every file that it can reach, and meets their unresolved imports.
   * It leaves out the nodes that it `stops` at, and those in `done`, to which it adds.
   */
  traverse(
    starts: readonly number[],
    stops: (node: number) => boolean,
    done: Set<number>,
    matters?: (path: string) => boolean,
  ): void {
    const { all, hasUnresolved } = this.codebase
    if (!hasUnresolved && !(this.#hasFaults ??= all.some((file) => file.fault))) return
    const isNew = (node: number): boolean =>
      node < all.length && !stops(node) && done.size < done.add(node).size
    const reached = starts.filter(isNew)
    for (const node of reached) for (const next of this.edges[node]!) if (isNew(next)) reached.push(next)
    assertReadable(reached.map((node) => all[node]!).filter((file) => !file.record.excluded))
    for (const node of reached) unresolvedOf(this.codebase).meet(all[node]!, matters)
  }

  nameOf(node: number): string {
    const { all, snapshot } = this.codebase
    const target = snapshot.index.targets[node - all.length]
    return all[node]?.path ?? target!.file ?? target!.package ?? target!.guess ?? 'an unresolved import'
  }

  /** The index of the file's import that makes an edge. A value import comes before one of types. */
  importFor(file: FileModel, node: number): number {
    const { links } = file.record
    let ofTypes = -1
    for (let at = 0; at < links.length; at++) {
      if (this.nodeOfTarget[links[at]! >> 1] !== node && this.twinOfTarget[links[at]! >> 1] !== node) continue
      if (!(links[at]! & 1)) return at
      if (ofTypes === -1) ofTypes = at
    }
    return ofTypes
  }

  hop(file: FileModel, node: number): Hop {
    const places = file.facts('places')
    const at = this.importFor(file, node) * 2
    return { file: file.path, line: places[at]!, column: places[at + 1]!, target: this.nameOf(node) }
  }

  hops(path: readonly number[]): Hop[] {
    return path.slice(1).map((node, at) => this.hop(this.codebase.all[path[at]!]!, node))
  }
}

const NONE: readonly number[] = []
