// The shortest chains of imports to a target. One search backwards from each goal serves every element of a rule.
import type { Target } from '../../facts/snapshot'
import type { FileModel } from '../../model/file'
import type { Hop, ImportGraph } from '../../model/imports/import-graph'
import { referencesOfFile } from '../../model/names/references'
import { remember } from '../../support/collections'
import { Carriers } from './carriers'
import { countedReferences, stopAtFiles } from './import-options'
import { directFindings, type DependencySearch } from './dependency-search'
import type { ValueSearch } from './value-search'

/** Something that a search looks for, and the files that import it directly. */
interface Goal {
  name: string
  /** Its path, if it is a file or a declaration in one. */
  file?: string
  target?: Target
  /** The last hop, by the node that makes it. */
  lastHops: Map<number, () => Hop>
}

/** The chains in one graph: with type-only imports, or without. */
export class ChainSearch {
  readonly goals: Goal[]
  readonly carriers: Carriers | undefined
  /** A chain ends at the first thing that it hits, or where it is told to stop. */
  readonly #ends: ReadonlySet<number>
  #toAny: Int32Array | undefined
  readonly #distances = new Map<Goal, Int32Array>()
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
    for (const twin of graph.twinOfTarget)
      if (twin !== undefined && search.isHit({ file: all[twin]!.path })) hits.add(twin)
    const goals = new Map<string, Goal>()
    const goal = (name: string, file: string | undefined, target?: Target): Goal =>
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
      const carriers = (this.carriers = new Carriers(graph.codebase, search.target, graph.filter, ends))
      const readable = all.filter((file) => !file.fault)
      values?.load(readable)
      carriers.load(readable)
      for (const file of readable) {
        const references = countedReferences(referencesOfFile(file), graph.filter).filter(
          ({ fact }) => fact!.kind !== 're-export',
        )
        const onValues = values?.findings(file, [file]) ?? []
        const hops = [
          ...carriers.usedBy([file], references).map((each) => ({ ...each, target: each.listed.file.path })),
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
  leadsOn(node: number): boolean {
    return (this.#toAny ??= this.#distancesTo(this.goals))[node] !== -1
  }

  /** How many imports lie between a file and the last one before the goal, or -1. */
  distance(node: number, goal: Goal): number {
    return remember(this.#distances, goal, () => this.#distancesTo([goal]))[node]!
  }

  #distancesTo(goals: readonly Goal[]): Int32Array {
    const last = new Set(goals.flatMap(({ lastHops }) => [...lastHops.keys()]))
    return this.graph.importers.distancesFrom(last, this.graph.codebase.all.length, this.#ends)
  }

  chain(start: number, goal: Goal): Hop[] {
    const path = [start]
    for (let left = this.distance(start, goal); left > 0; left--) {
      path.push(this.graph.imported.at(path.at(-1)!).find((node) => this.distance(node, goal) === left - 1)!)
    }
    return [...this.graph.hops(path), goal.lastHops.get(path.at(-1)!)!()]
  }

  /** The files that the starts lead to, and that no earlier call gave. */
  newlyReached(starts: readonly number[]): FileModel[] {
    return this.graph.reachedFrom(starts, this.#stops, this.#reached)
  }

  traverse(starts: readonly number[]): void {
    this.graph.checkReachableFiles(starts, this.#stops, this.#traversed, (file) =>
      this.search.isHit({ file }),
    )
  }
}
