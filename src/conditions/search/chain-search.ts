// Finds the shortest chains of imports to a target. It searches backwards from each goal, so that one search serves
// every element of a rule. Nodes are indexes into the import graph.
import type { ImportTarget } from '../../facts/snapshot'
import type { FileModel } from '../../model/file'
import type { Hop, ImportGraph } from '../../model/imports/import-graph'
import { referencesOfFile } from '../../model/names/references'
import { remember } from '../../support/collections'
import { Wrappers } from './wrappers'
import { countedReferences, stopAtFiles } from './import-options'
import { directFindings, type DependencySearch } from './dependency-search'
import type { ValueSearch } from './value-search'

/** A file or package in the target, with the files that import it directly. */
interface ChainGoal {
  name: string
  /** The path, if the goal is a file or a declaration in one. */
  file?: string
  target?: ImportTarget
  /** The last import of a chain, by the importing node. */
  lastHops: Map<number, () => Hop>
}

/** The search in one import graph, which either includes type-only imports or does not. */
export class ChainSearch {
  readonly goals: ChainGoal[]
  readonly wrappers: Wrappers | undefined
  /** The nodes at which a chain ends: those in the target, and those in `stopAt`. */
  readonly #ends: ReadonlySet<number>
  #toAny: Int32Array | undefined
  readonly #distances = new Map<ChainGoal, Int32Array>()
  readonly #traversed = new Set<number>()
  readonly #reached = new Set<number>()
  readonly #stops = (node: number): boolean => this.#ends.has(node)

  constructor(
    private readonly graph: ImportGraph,
    private readonly search: DependencySearch,
    values: ValueSearch | undefined,
  ) {
    const { all, snapshot } = graph.codebase
    const hits = new Set(graph.nodeOfTarget.filter((_, at) => search.isHit(snapshot.index.targets[at]!)))
    for (const twin of graph.implementationOfTarget)
      if (twin !== undefined && search.isHit({ file: all[twin]!.path })) hits.add(twin)
    const goals = new Map<string, ChainGoal>()
    const goal = (name: string, file: string | undefined, target?: ImportTarget): ChainGoal =>
      remember(goals, name, () => ({ name, file, target, lastHops: new Map() }))

    const ends = (this.#ends = new Set([
      ...hits,
      ...stopAtFiles(search.options, graph.codebase).map(({ index }) => index),
    ]))
    const importers = new Set([...hits].flatMap((node) => graph.importers.at(node)))
    for (const from of [...importers].sort((a, b) => a - b)) {
      for (const node of graph.imported.at(from).filter((each) => hits.has(each))) {
        const target = snapshot.index.targets[node - all.length]
        const path = all[node]?.path ?? target!.file
        const { lastHops } = goal(path ?? `package ${graph.nameOf(node)}`, path, target)
        lastHops.set(from, () => graph.hop(all[from]!, node))
      }
    }
    if (search.target.listsDeclarations && !search.inverted) {
      const wrappers = (this.wrappers = new Wrappers(graph.codebase, search.target, graph.filter, ends))
      const readable = all.filter((file) => !file.fault)
      values?.load(readable)
      wrappers.load(readable)
      for (const file of readable) {
        const references = countedReferences(referencesOfFile(file), graph.filter).filter(
          ({ fact }) => fact!.kind !== 're-export',
        )
        const onValues = values?.findings(file, [file]) ?? []
        const hops = [
          ...wrappers.usedBy([file], references).map((each) => ({ ...each, target: each.listed.file.path })),
          ...onValues.filter(({ typeOnly }) => !(typeOnly && graph.filter.ignoreTypes)),
          ...references.flatMap((reference) => directFindings(file, reference, search)),
        ]
        for (const { target, line, column } of hops)
          if (target !== undefined)
            goal(target, target).lastHops.set(file.index, () => ({ file: file.path, line, column, target }))
      }
    }
    this.goals = [...goals.values()].filter(({ lastHops }) => ![...lastHops.keys()].every(this.#stops))
  }

  /** Whether a file reaches any goal. A rule that holds needs no more than this one search. */
  reachesAnyGoal(node: number): boolean {
    return (this.#toAny ??= this.#distancesTo(this.goals))[node] !== -1
  }

  /** How many imports lie between a file and the last one before the goal, or -1. */
  distance(node: number, goal: ChainGoal): number {
    return remember(this.#distances, goal, () => this.#distancesTo([goal]))[node]!
  }

  #distancesTo(goals: readonly ChainGoal[]): Int32Array {
    const last = new Set(goals.flatMap(({ lastHops }) => [...lastHops.keys()]))
    return this.graph.importers.distancesFrom(last, this.graph.codebase.all.length, this.#ends)
  }

  chain(start: number, goal: ChainGoal): Hop[] {
    const path = [start]
    for (let left = this.distance(start, goal); left > 0; left--) {
      path.push(this.graph.imported.at(path.at(-1)!).find((node) => this.distance(node, goal) === left - 1)!)
    }
    return [...this.graph.hops(path), goal.lastHops.get(path.at(-1)!)!()]
  }

  /** The files that are reachable from `starts`, without those that an earlier call returned. */
  newlyReached(starts: readonly number[]): FileModel[] {
    return this.graph.reachedFrom(starts, this.#stops, this.#reached)
  }

  /** Checks the files on the way: throws if one is unreadable, and notes unresolved imports. */
  traverse(starts: readonly number[]): void {
    this.graph.checkReachableFiles(starts, this.#stops, this.#traversed, (file) =>
      this.search.isHit({ file }),
    )
  }
}
