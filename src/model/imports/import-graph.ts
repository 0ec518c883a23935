import { stronglyConnectedComponents, type Graph } from '../../graph/graph'
import { PackedLists } from '../../graph/packed-lists'
import { remember } from '../../support/collections'
import type { Position } from '../../support/text'
import type { Codebase } from '../codebase'
import type { FileModel } from '../file'
import { assertReadable } from '../readable'
import { isGeneratedTypeImport } from './generated'
import { passesFilter, storedTimings, type ImportFilter } from './timing'
import { unresolvedTracker } from './unresolved'

/**
 * One import along a chain or a cycle.
 * @example violation.chain?.map((hop) => `${hop.file} -> ${hop.target}`)
 */
export interface Hop extends Position {
  file: string
  target: string
}

type EdgeTest = (from: number, to: number, typeOnly: boolean) => boolean

interface Nodes {
  nodeOfTarget: readonly number[]
  twinOfTarget: readonly (number | undefined)[]
}

function nodesOf(codebase: Codebase): Nodes {
  const { targets } = codebase.snapshot.index
  return {
    nodeOfTarget: targets.map((target, at) => codebase.moduleOf(target)?.index ?? codebase.all.length + at),
    twinOfTarget: targets.map((target) =>
      target.asText ? undefined : codebase.implementationOf(target.file)?.index,
    ),
  }
}

/** A project's imports as a graph. Its nodes are the files, by index, and after them the other targets. */
export class ImportGraph {
  /** For each file, the nodes that it imports. */
  readonly imported: PackedLists
  /** The node of each of the snapshot's targets. */
  readonly nodeOfTarget: readonly number[]
  /** For a target that is a declaration file, the node of its JavaScript. */
  readonly twinOfTarget: readonly (number | undefined)[]
  readonly #linksByNode = new Map<FileModel, Map<number, number[]>>()
  #edges: Graph | undefined
  #importers: PackedLists | undefined
  #hasFaults: boolean | undefined

  private constructor(
    readonly codebase: Codebase,
    readonly filter: ImportFilter,
    matters?: EdgeTest,
  ) {
    const { nodeOfTarget, twinOfTarget } = codebase.memoize(nodesOf, () => nodesOf(codebase))
    this.nodeOfTarget = nodeOfTarget
    this.twinOfTarget = twinOfTarget
    this.imported = this.#findImported(matters)
  }

  #findImported(matters: EdgeTest | undefined): PackedLists {
    const { codebase, filter, nodeOfTarget, twinOfTarget } = this
    const { all } = codebase
    const { links, linkStarts } = codebase.snapshot.tables
    const timingAt = filter.imports && !matters ? storedTimings(codebase) : undefined
    const starts = new Uint32Array(all.length + 1)
    const nodes = new Int32Array(links.length * 2)
    let count = 0
    for (let from = 0; from < all.length; from++) {
      const first = linkStarts[from]!
      const end = filter.imports && all[from]!.fault ? first : linkStarts[from + 1]!
      for (let at = first; at < end; at++) {
        const typeOnly = (links[at]! & 1) === 1
        if (typeOnly && filter.ignoreTypes) continue
        if (filter.ignoreGeneratedTypes && isGeneratedTypeImport(all[from]!, at - first)) continue
        const node = nodeOfTarget[links[at]! >> 1]!
        const twin = twinOfTarget[links[at]! >> 1]
        const isAsked =
          filter.imports &&
          (!matters || matters(from, node, typeOnly) || matters(from, twin ?? node, typeOnly))
        if (isAsked && !passesFilter(filter, all[from]!, at - first, timingAt)) continue
        nodes[count++] = node
        if (twin !== undefined && (isAsked || !typeOnly)) nodes[count++] = twin
      }
      starts[from + 1] = count
    }
    return new PackedLists(starts, nodes.subarray(0, count))
  }

  /** `imported` as plain arrays, one for every node. */
  get edges(): Graph {
    return (this.#edges ??= [
      ...this.codebase.all.map(({ index }) => this.imported.at(index)),
      ...this.nodeOfTarget.map(() => NONE),
    ])
  }

  /** For each node, the files that import it. */
  get importers(): PackedLists {
    return (this.#importers ??= this.imported.inverted(this.codebase.all.length + this.nodeOfTarget.length))
  }

  static of(codebase: Codebase, filter: ImportFilter = {}): ImportGraph {
    const { ignoreTypes = false, imports } = filter
    // Most projects have no generated file, and then one graph serves both.
    const ignoreGeneratedTypes =
      filter.ignoreGeneratedTypes === true &&
      codebase.snapshot.tables.traits.some(({ seenThrough }) => seenThrough)
    const make = (): ImportGraph => new ImportGraph(codebase, { ignoreTypes, imports, ignoreGeneratedTypes })
    return codebase.memoize(`graph ${ignoreTypes} ${imports} ${ignoreGeneratedTypes}`, make)
  }

  /** Cheaper than `of`: only the imports that `matter` are asked for their timing, and all others are kept. */
  static where(codebase: Codebase, filter: ImportFilter, matters: EdgeTest): ImportGraph {
    return filter.imports ? new ImportGraph(codebase, filter, matters) : ImportGraph.of(codebase, filter)
  }

  /**
   * The graph in which to find cycles. A generated file's imports of types never close one.
   *
   * The timing of a value import can cost a full reading of its file, so only the imports inside a tangle are timed.
   * `import type` is timed first, since that needs no reading and dissolves many tangles.
   */
  static forCycles(codebase: Codebase, { ignoreTypes = false, imports }: ImportFilter): ImportGraph {
    const written = ImportGraph.of(codebase, { ignoreTypes, ignoreGeneratedTypes: true })
    if (!imports) return written
    return codebase.memoize(`graph of cycles ${ignoreTypes} ${imports}`, () => {
      const timing = (matters: EdgeTest): ImportGraph =>
        new ImportGraph(codebase, { ...written.filter, imports }, matters)
      const inWrittenTangle = inOneTangleOf(written)
      // An import that is not timed is followed. It must not lead the check to a file that makes it fail.
      const mayFail =
        codebase.options.onUnresolved === 'fail' ||
        codebase.all.some((file) => file.fault && !file.record.excluded)
      if (mayFail) return timing(inWrittenTangle)
      const isTypeInTangle: EdgeTest = (from, to, typeOnly) => typeOnly && inWrittenTangle(from, to, true)
      const inTangle = inOneTangleOf(timing(isTypeInTangle))
      return timing((...edge) => isTypeInTangle(...edge) || inTangle(...edge))
    })
  }

  /** The files that the starts lead to, without the nodes that it `stops` at and those in `done`, to which it adds. */
  reachedFrom(starts: readonly number[], stops: (node: number) => boolean, done: Set<number>): FileModel[] {
    const { all } = this.codebase
    const isNew = (node: number): boolean =>
      node < all.length && !stops(node) && done.size < done.add(node).size
    const reached = starts.filter(isNew)
    for (const node of reached) for (const next of this.imported.at(node)) if (isNew(next)) reached.push(next)
    return reached.map((node) => all[node]!)
  }

  /** A check that follows imports needs every file that it can reach, and meets their unresolved imports. */
  checkReachableFiles(
    starts: readonly number[],
    stops: (node: number) => boolean,
    done: Set<number>,
    matters?: (path: string) => boolean,
  ): void {
    const { all, hasUnresolved } = this.codebase
    if (!hasUnresolved && !(this.#hasFaults ??= all.some((file) => file.fault))) return
    const reached = this.reachedFrom(starts, stops, done)
    assertReadable(reached.filter((file) => !file.record.excluded))
    for (const file of reached) unresolvedTracker(this.codebase).noteFile(file, matters)
  }

  nameOf(node: number): string {
    const { all, snapshot } = this.codebase
    const target = snapshot.index.targets[node - all.length]
    return all[node]?.path ?? target!.file ?? target!.package ?? target!.guess ?? 'an unresolved import'
  }

  /** The indexes of all the file's imports that lead to a node, or to its declaration file. */
  linksTo(file: FileModel, node: number): readonly number[] {
    const byNode = remember(this.#linksByNode, file, () => {
      const made = new Map<number, number[]>()
      file.record.links.forEach((link, at) => {
        for (const each of [this.nodeOfTarget[link >> 1], this.twinOfTarget[link >> 1]])
          if (each !== undefined) remember(made, each, () => []).push(at)
      })
      return made
    })
    return byNode.get(node) ?? NONE
  }

  /** The index of the file's import that makes an edge. A value import comes before one of types. */
  importFor(file: FileModel, node: number): number {
    const { links } = file.record
    let ofTypes = -1
    let skipped = -1
    for (const at of this.linksTo(file, node)) {
      if (!passesFilter(this.filter, file, at)) {
        skipped = at
        continue
      }
      if (!(links[at]! & 1)) return at
      if (ofTypes === -1) ofTypes = at
    }
    return ofTypes === -1 ? skipped : ofTypes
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

function inOneTangleOf({ edges }: ImportGraph): EdgeTest {
  const component = stronglyConnectedComponents(edges)
  return (from, to) => component[from] === component[to]
}

const NONE: readonly number[] = []
