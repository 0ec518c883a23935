// Which files import which. This file has the graph that dependency and cycle rules search. Beside it, timing.ts says
// whether an import runs, which decides if it is an edge, and unresolved.ts reports the imports that lead nowhere.
import { stronglyConnectedComponents, type Graph } from '../../graph/graph'
import { PackedLists } from '../../graph/packed-lists'
import { remember, addIfNew } from '../../support/collections'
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
  /** The path of the importing file. @example hop.file === 'src/ui/cart.ts' */
  file: string
  /** The path or the package that it imports. @example hop.target === 'src/data/db.ts' */
  target: string
}

type EdgeTest = (from: number, to: number, typeOnly: boolean) => boolean

interface TargetNodes {
  nodeOfTarget: readonly number[]
  implementationOfTarget: readonly (number | undefined)[]
}

function targetNodesOf(codebase: Codebase): TargetNodes {
  const { targets } = codebase.snapshot.index
  return {
    nodeOfTarget: targets.map((target, at) => codebase.moduleOf(target)?.index ?? codebase.all.length + at),
    implementationOfTarget: targets.map((target) =>
      target.asText ? undefined : codebase.implementationOf(target.file)?.index,
    ),
  }
}

/** A project's imports as a graph. Its nodes are the files, by index, and then the other targets, such as packages. */
export class ImportGraph {
  /** For each file, the nodes that it imports. */
  readonly imported: PackedLists
  /** The node of each of the snapshot's targets. */
  readonly nodeOfTarget: readonly number[]
  /** For a target such as `a.d.ts`, the node of the `a.js` beside it. */
  readonly implementationOfTarget: readonly (number | undefined)[]
  readonly #linksByNode = new Map<FileModel, Map<number, number[]>>()
  #edges: Graph | undefined
  #importers: PackedLists | undefined
  #hasFaults: boolean | undefined

  private constructor(
    readonly codebase: Codebase,
    readonly filter: ImportFilter,
    needsTiming?: EdgeTest,
  ) {
    const { nodeOfTarget, implementationOfTarget } = codebase.memoize(targetNodesOf, () =>
      targetNodesOf(codebase),
    )
    this.nodeOfTarget = nodeOfTarget
    this.implementationOfTarget = implementationOfTarget
    this.imported = this.#findImported(needsTiming)
  }

  #findImported(needsTiming: EdgeTest | undefined): PackedLists {
    const { codebase, filter, nodeOfTarget, implementationOfTarget } = this
    const { all } = codebase
    const { links, linkStarts } = codebase.snapshot.tables
    const timingAt = filter.imports && !needsTiming ? storedTimings(codebase) : undefined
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
        const implementation = implementationOfTarget[links[at]! >> 1]
        const isTimed =
          filter.imports &&
          (!needsTiming ||
            needsTiming(from, node, typeOnly) ||
            needsTiming(from, implementation ?? node, typeOnly))
        if (isTimed && !passesFilter(filter, all[from]!, at - first, timingAt)) continue
        nodes[count++] = node
        if (implementation !== undefined && (isTimed || !typeOnly)) nodes[count++] = implementation
      }
      starts[from + 1] = count
    }
    return new PackedLists(starts, nodes.subarray(0, count))
  }

  /** `imported` as plain arrays, one for every node. */
  get edges(): Graph {
    return (this.#edges ??= [
      ...this.codebase.all.map(({ index }) => this.imported.at(index)),
      ...this.nodeOfTarget.map(() => EMPTY),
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

  /** Cheaper than `of`: the timing is worked out only for the edges that pass the test, and all others are kept. */
  static where(codebase: Codebase, filter: ImportFilter, needsTiming: EdgeTest): ImportGraph {
    return filter.imports ? new ImportGraph(codebase, filter, needsTiming) : ImportGraph.of(codebase, filter)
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
      const timing = (needsTiming: EdgeTest): ImportGraph =>
        new ImportGraph(codebase, { ...written.filter, imports }, needsTiming)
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

  /** The files that the starts lead to, without passing a node that it stops at or has visited. It adds to `visited`. */
  reachedFrom(
    starts: readonly number[],
    stopsAt: (node: number) => boolean,
    visited: Set<number>,
  ): FileModel[] {
    const { all } = this.codebase
    const isNew = (node: number): boolean => node < all.length && !stopsAt(node) && addIfNew(visited, node)
    const reached = starts.filter(isNew)
    for (const node of reached) for (const next of this.imported.at(node)) if (isNew(next)) reached.push(next)
    return reached.map((node) => all[node]!)
  }

  /** For a check that follows imports: throws if it can reach an unreadable file, and notes all unresolved imports. */
  checkReachableFiles(
    starts: readonly number[],
    stopsAt: (node: number) => boolean,
    visited: Set<number>,
    affectsVerdict?: (path: string) => boolean,
  ): void {
    const { all, hasUnresolved } = this.codebase
    if (!hasUnresolved && !(this.#hasFaults ??= all.some((file) => file.fault))) return
    const reached = this.reachedFrom(starts, stopsAt, visited)
    assertReadable(reached.filter((file) => !file.record.excluded))
    for (const file of reached) unresolvedTracker(this.codebase).noteFile(file, affectsVerdict)
  }

  nameOf(node: number): string {
    const { all, snapshot } = this.codebase
    const target = snapshot.index.targets[node - all.length]
    return all[node]?.path ?? target!.file ?? target!.package ?? target!.guess ?? 'an unresolved import'
  }

  /** All the file's links that lead to a node, or to that node's declaration file. */
  linksTo(file: FileModel, node: number): readonly number[] {
    const byNode = remember(this.#linksByNode, file, () => {
      const byTarget = new Map<number, number[]>()
      file.record.links.forEach((link, at) => {
        for (const each of [this.nodeOfTarget[link >> 1], this.implementationOfTarget[link >> 1]])
          if (each !== undefined) remember(byTarget, each, () => []).push(at)
      })
      return byTarget
    })
    return byNode.get(node) ?? EMPTY
  }

  /** The link to show for an edge. An import of values is preferred to one of types. */
  linkFor(file: FileModel, node: number): number {
    const { links } = file.record
    let typeOnlyLink = -1
    let filteredLink = -1
    for (const at of this.linksTo(file, node)) {
      if (!passesFilter(this.filter, file, at)) {
        filteredLink = at
        continue
      }
      if (!(links[at]! & 1)) return at
      if (typeOnlyLink === -1) typeOnlyLink = at
    }
    return typeOnlyLink === -1 ? filteredLink : typeOnlyLink
  }

  hop(file: FileModel, node: number): Hop {
    const places = file.facts('places')
    const at = this.linkFor(file, node) * 2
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

const EMPTY: readonly number[] = []
