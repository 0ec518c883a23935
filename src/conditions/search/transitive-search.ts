// Indirect dependencies. One search backwards from each target serves every element of a rule.
import type { Target } from '../../facts/snapshot'
import { distancesFrom, reversed, type Graph } from '../../graph/graph'
import type { Codebase } from '../../model/codebase'
import type { DeclarationModel } from '../../model/declaration'
import type { ElementModel } from '../../model/element'
import type { FileModel } from '../../model/file'
import { ImportGraph, type Hop } from '../../model/imports/import-graph'
import { isMember, referencesOfFile, type Reference } from '../../model/names/references'
import type { Finding } from '../../report/finding'
import { remember } from '../../support/collections'
import { Carriers } from './carriers'
import { counted, stopsOf } from './counted'
import { directFindings, isOwn, type Search } from './dependency-search'
import { formerKeysOf } from './reference-findings'
import { nameOf } from './sought'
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
class Chains {
  readonly goals: Goal[]
  readonly carriers: Carriers | undefined
  readonly #backwards: Graph
  readonly #distances = new Map<Goal, Int32Array>()
  readonly #traversed = new Set<number>()
  readonly #reached = new Set<number>()
  readonly #stops: (node: number) => boolean

  constructor(
    private readonly graph: ImportGraph,
    private readonly search: Search,
    values: ValueSearch | undefined,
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
    }
    // A chain ends at the first thing that it hits.
    const ends = new Set([...hits, ...stopsOf(search.options, graph.codebase).map(({ index }) => index)])
    if (search.target.listsDeclarations && !search.inverted) {
      const carriers = (this.carriers = new Carriers(graph.codebase, search.target, graph.filter, ends))
      const readable = all.filter((file) => !file.fault)
      values?.load(readable)
      carriers.load(readable)
      for (const file of readable) {
        const references = counted(referencesOfFile(file), graph.filter).filter(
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
    this.goals = [...goals.values()]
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

  /** The files that the starts lead to, and that no earlier call gave. */
  newlyReached(starts: readonly number[]): FileModel[] {
    const { all } = this.graph.codebase
    const isNew = (node: number): boolean =>
      node < all.length && !this.#stops(node) && this.#reached.size < this.#reached.add(node).size
    const reached = starts.filter(isNew)
    for (const node of reached)
      for (const next of this.graph.edges[node]!) if (isNew(next)) reached.push(next)
    return reached.map((node) => all[node]!)
  }

  traverse(starts: readonly number[]): void {
    this.graph.traverse(starts, this.#stops, this.#traversed, (file) => this.search.isHit({ file }))
  }
}

/** An element, as its direct search left it. */
interface Start {
  element: ElementModel
  /** Its files, or it and its helpers. */
  holders: readonly (FileModel | DeclarationModel)[]
  references: Reference[]
  found: readonly Finding[]
}

/** Finds, for each file of an element, each thing that it reaches through other files only. */
export function indirectFinder(
  codebase: Codebase,
  search: Search,
  values: ValueSearch | undefined,
): (start: Start) => Finding[] {
  // Without members in the target, imports lead to all that values could.
  const ofMembers = !search.inverted && search.target.declarations.some(isMember) ? values : undefined
  const { ignoreTypes, imports } = search.options
  const running = imports ? { ignoreTypes, imports } : { ignoreTypes: true }
  const atRunTime = new Chains(ImportGraph.of(codebase, running), search, ofMembers)
  const withTypes =
    ignoreTypes || imports ? undefined : new Chains(ImportGraph.of(codebase), search, ofMembers)

  return ({ element, holders, references, found }) => {
    const label = element.kind === 'file' || element.kind === 'layer' ? '' : `${element.label} `
    const exits = references.flatMap((reference) => {
      const imported = reference.fact && codebase.moduleOf(reference.target)
      // A generated file is no member of the layer that it lies in, so its imports are judged nowhere else.
      const next =
        imported && (imported.record.generated || !isOwn(element, imported.path)) ? imported : undefined
      const twin = next && !reference.typeOnly ? codebase.twinOf(next.path) : undefined
      return [next, twin].flatMap((file) => (file ? { reference, node: file.index } : []))
    })
    const widest = withTypes ?? atRunTime
    const starts = exits.map(({ node }) => node)
    widest.traverse(starts)
    if (ofMembers) for (const file of widest.newlyReached(starts)) ofMembers.doubt(file)

    const findings = new Map<string, Finding>()
    for (const chains of withTypes ? [atRunTime, withTypes] : [atRunTime]) {
      const typeOnly = chains === withTypes
      const isCounted = (each: { typeOnly?: boolean }): boolean => typeOnly || !each.typeOnly
      const reported = new Set(found.filter(isCounted).map(({ file, target }) => `${file}\0${target}`))
      // To import another name from a declaration's file is no direct dependency on the declaration.
      const direct = new Set(
        references
          .filter(isCounted)
          .map(({ file, target }) => ({
            target,
            id: `${file.path}\0${target.file ?? `package ${target.package ?? target.guess}`}`,
          }))
          .flatMap(({ target, id }) => (search.isHit(target) || reported.has(id) ? id : [])),
      )
      if (ofMembers) for (const id of reported) direct.add(id)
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
      for (const { file, line, column, carrier, listed } of chains.carriers?.usedBy(holders, references) ??
        []) {
        const target = listed.file.path
        const id = `${file.path}\0${target}`
        if (findings.has(id) || reported.has(id) || isOwn(element, target)) continue
        const message = `${label}reaches ${nameOf(listed)} in ${target} through ${carrier.label}${typeOnly ? ', by types only' : ''}`
        findings.set(id, { file: file.path, line, column, typeOnly, target, key: `${label}reaches`, message })
      }
    }
    return [...findings.values()]
  }
}
