// Indirect dependencies. One search backwards from each target serves every element of a rule.
import type { Target } from '../../facts/snapshot'
import { distancesFrom, reversed, type Graph } from '../../graph/graph'
import type { Codebase } from '../../model/codebase'
import type { ElementModel } from '../../model/element'
import { ImportGraph, type Hop } from '../../model/imports/import-graph'
import { referencesOfFile, type Reference } from '../../model/names/references'
import type { Finding } from '../../report/finding'
import { remember } from '../../support/collections'
import { counted, stopsOf } from './counted'
import { directFindings, isOwn, type Search } from './dependency-search'
import { formerKeysOf } from './reference-findings'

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
class Chains {
  readonly goals: Goal[]
  readonly #backwards: Graph
  readonly #distances = new Map<Goal, Int32Array>()
  readonly #traversed = new Set<number>()
  readonly #stops: (node: number) => boolean

  constructor(
    private readonly graph: ImportGraph,
    private readonly search: Search,
  ) {
    const { all, snapshot } = graph.codebase
    const hits = new Set(graph.nodeOfTarget.filter((_, at) => search.isHit(snapshot.index.targets[at]!)))
    for (const twin of graph.twinOfTarget)
      if (twin !== undefined && search.isHit({ file: all[twin]!.path })) hits.add(twin)
    const goals = new Map<string, Goal>()
    const goal = (name: string, file: string | undefined, target?: Target): Goal =>
      remember(goals, name, () => ({ name, file, target, lastHops: new Map() }))

    for (const file of all) {
      for (const node of graph.edges[file.index]!) {
        if (!hits.has(node)) continue
        const target = snapshot.index.targets[node - all.length]
        const path = all[node]?.path ?? target!.file
        goal(path ?? `package ${graph.nameOf(node)}`, path, target).lastHops.set(file.index, () =>
          graph.hop(file, node),
        )
      }
      for (const reference of search.target.listsDeclarations && !search.inverted && !file.fault
        ? counted(referencesOfFile(file), graph.filter)
        : []) {
        if (reference.fact!.kind === 're-export') continue
        for (const { target, line, column } of directFindings(file, reference, search)) {
          goal(target!, target).lastHops.set(file.index, () => ({
            file: file.path,
            line,
            column,
            target: target!,
          }))
        }
      }
    }
    this.goals = [...goals.values()]
    // A chain ends at the first thing that it hits.
    const ends = new Set([...hits, ...stopsOf(search.options, graph.codebase).map(({ index }) => index)])
    this.#stops = (node): boolean => ends.has(node)
    this.#backwards = reversed(graph.edges.map((targets, node) => (ends.has(node) ? [] : targets)))
  }

  /** How many imports lie between a file and the last one before the goal, or -1. */
  distance(node: number, goal: Goal): number {
    if (this.#stops(node)) return -1
    const starts = (): number[] => [...goal.lastHops.keys()].filter((each) => !this.#stops(each))
    return remember(this.#distances, goal, () => distancesFrom(this.#backwards, starts()))[node]!
  }

  chain(start: number, goal: Goal): Hop[] {
    const path = [start]
    for (let left = this.distance(start, goal); left > 0; left--) {
      path.push(this.graph.edges[path.at(-1)!]!.find((node) => this.distance(node, goal) === left - 1)!)
    }
    return [...this.graph.hops(path), goal.lastHops.get(path.at(-1)!)!()]
  }

  traverse(starts: readonly number[]): void {
    this.graph.traverse(starts, this.#stops, this.#traversed, (file) => this.search.isHit({ file }))
  }
}

/** Finds, for each file of an element, each thing that it reaches through other files only. */
export function indirectFinder(
  codebase: Codebase,
  search: Search,
): (element: ElementModel, references: Reference[]) => Finding[] {
  const { ignoreTypes, imports } = search.options
  const values = imports ? { ignoreTypes, imports } : { ignoreTypes: true }
  const atRunTime = new Chains(ImportGraph.of(codebase, values), search)
  const withTypes = ignoreTypes || imports ? undefined : new Chains(ImportGraph.of(codebase), search)

  return (element, references) => {
    const label = element.kind === 'file' || element.kind === 'layer' ? '' : `${element.label} `
    const exits = references.flatMap((reference) => {
      const imported = reference.fact && codebase.moduleOf(reference.target)
      // A generated file is no member of the layer that it lies in, so its imports are judged nowhere else.
      const next =
        imported && (imported.record.generated || !isOwn(element, imported.path)) ? imported : undefined
      const twin = next && !reference.typeOnly ? codebase.twinOf(next.path) : undefined
      return [next, twin].flatMap((file) => (file ? { reference, node: file.index } : []))
    })
    ;(withTypes ?? atRunTime).traverse(exits.map(({ node }) => node))

    const findings = new Map<string, Finding>()
    for (const chains of withTypes ? [atRunTime, withTypes] : [atRunTime]) {
      const typeOnly = chains === withTypes
      const direct = new Set(
        references
          .filter((each) => typeOnly || !each.typeOnly)
          .map(
            ({ file, target }) =>
              `${file.path}\0${target.file ?? `package ${target.package ?? target.guess}`}`,
          ),
      )
      const usable = exits.filter(({ reference }) => typeOnly || !reference.typeOnly)
      for (const goal of chains.goals.filter((each) => !isOwn(element, each.file))) {
        const reaching = usable.filter(({ node }) => chains.distance(node, goal) !== -1)
        for (const { reference, node } of reaching.sort(
          (a, b) => chains.distance(a.node, goal) - chains.distance(b.node, goal),
        )) {
          const { file, line, column } = reference
          const id = `${file.path}\0${goal.name}`
          if (findings.has(id) || direct.has(id)) continue
          const key = `${label}reaches${goal.file ? '' : ` ${goal.name}`}`
          findings.set(id, {
            file: file.path,
            line,
            column,
            typeOnly,
            target: goal.file,
            key,
            formerKeys: goal.target && formerKeysOf(key, goal.target),
            message: `${label}reaches ${goal.name} through ${reference.target.file}${typeOnly ? ', by types only' : ''}`,
            chain: () => [
              { file: file.path, line, column, target: reference.target.file! },
              ...chains.chain(node, goal),
            ],
          })
        }
      }
    }
    return [...findings.values()]
  }
}
