import { components, shortestPath, type Graph } from '../graph/graph'
import { rejectExtra } from '../language/arguments/checks'
import type { Condition } from '../language/define/condition'
import { defineCondition } from '../language/define/define'
import { verdictFrom } from '../language/define/verdicts'
import { optionsInWords } from '../language/rules/wording'
import type { ProjectFile } from '../language/subjects/code'
import type { Layer } from '../language/subjects/layer'
import type { Codebase } from '../model/codebase'
import { filesOf, type ElementModel } from '../model/element'
import type { FileModel } from '../model/file'
import type { Detour } from '../model/imports/detours'
import { ImportGraph, type Hop } from '../model/imports/import-graph'
import { unresolvedOf } from '../model/imports/unresolved'
import { assignFiles, type LayerModel } from '../model/layer'
import { assertReadable } from '../model/readable'
import type { Finding } from '../report/finding'
import { groupBy, remember } from '../support/collections'
import { CannotCheckError } from '../support/errors'
import { checkImportOptions, importWords, stopsFingerprint, type ImportOptions } from './search/counted'
import { detoursBetween, noticeDetour } from './search/detour-findings'

/**
 * Options of `beFreeOfCycles`.
 * @example beFreeOfCycles({ ignoreTypes: true })
 */
export interface CycleOptions extends ImportOptions {}

/** A search for a component's shortest cycle gives up on finding a shorter one after this many starts. */
const MOST_STARTS = 200

/**
 * No import cycle passes through it. Among slices, or an array of layers, no cycle runs between them.
 * @example expect(project.slices('src/modules/*')).toBeFreeOfCycles()
 */
export function beFreeOfCycles(options: CycleOptions = {}): Condition<ProjectFile | Layer> {
  rejectExtra('beFreeOfCycles', arguments)
  checkImportOptions('beFreeOfCycles', options)
  const description = `be free of cycles${optionsInWords({ transitively: options.transitive, ...importWords(options) })}`
  return defineCondition({
    description,
    kinds: ['file', 'layer'],
    collective: true,
    fingerprint: stopsFingerprint(options),
    prepare({ codebase, peers = [] }) {
      const own = peers.filter((peer) => peer.kind === 'layer')
      // One slice on its own is judged against the other slices of its pattern, and one other layer by its files.
      const layers =
        own.length === 1
          ? [
              ...own,
              ...(own[0]!.parts.siblings?.() ?? []).filter(
                (each) => each.parts.folder !== own[0]!.parts.folder,
              ),
            ]
          : own
      const find =
        own.length === peers.length && (own.length > 1 || own[0]?.parts.siblings)
          ? betweenLayers(ImportGraph.of(codebase, options), layers, options)
          : betweenFiles(codebase, options)
      return (element) => verdictFrom(element, description, false, find(element))
    },
  })
}

/** An import between two nodes of a graph, which are files or layers. */
interface Crossing {
  file: FileModel
  /** The node of the imported file in the import graph. */
  imported: number
  to: number
  /** How it gets there, if not directly. */
  detour?: Detour
}

/** The findings of a graph's strongly connected components: one for each import inside them. */
class Tangles {
  readonly #component: Int32Array
  readonly #members: Map<number, number[]>
  readonly #findings = new Map<number, Finding[]>()

  constructor(
    private readonly imports: ImportGraph,
    private readonly graph: Graph,
    private readonly crossingsOf: (node: number) => Crossing[],
    private readonly remark: (from: number, to: number) => string,
  ) {
    const component = (this.#component = components(graph))
    const tangled = [...graph.keys()].filter((node) =>
      graph[node]!.some((next) => component[next] === component[node]),
    )
    this.#members = groupBy(tangled, (node) => component[node]!)
  }

  /** The same array for all nodes of one component. */
  around(node: number): readonly Finding[] {
    const id = this.#component[node]!
    const members = this.#members.get(id)
    return members
      ? remember(this.#findings, id, () => this.#describe(members, (each) => this.#component[each] === id))
      : NONE
  }

  #hops({ file, imported, detour }: Crossing): Hop[] {
    return detour?.chain() ?? [this.imports.hop(file, imported)]
  }

  #describe(members: number[], within: (node: number) => boolean): Finding[] {
    let shortest: number[] = []
    for (const start of members.slice(0, Math.min(MOST_STARTS, Math.ceil(2e5 / members.length)))) {
      shortest =
        shortestPath(
          this.graph,
          start,
          start,
          within,
          shortest.length > 0 ? shortest.length - 2 : Infinity,
        ) ?? shortest
    }
    const onShortest = new Map(shortest.slice(1).map((to, at) => [shortest[at]!, to]))

    return members.flatMap((from) =>
      this.crossingsOf(from)
        .filter(({ to }) => within(to))
        .map((crossing): Finding => {
          const { file, imported, to, detour } = crossing
          const hop = detour ? { ...detour.first, target: detour.end.path } : this.imports.hop(file, imported)
          const typeOnly =
            detour?.typeOnly ?? (file.record.links[this.imports.importFor(file, imported)]! & 1) === 1
          const verb = `${detour ? 'reaches' : 'imports'} ${typeOnly ? 'types from ' : ''}`
          const back = (): Hop[] => {
            const path = to === from ? [] : shortestPath(this.graph, to, from, within)!
            return path
              .slice(1)
              .flatMap((next, at) =>
                this.#hops(this.crossingsOf(path[at]!).find((each) => each.to === next)!),
              )
          }
          return {
            file: hop.file,
            line: hop.line,
            column: hop.column,
            target: hop.target,
            typeOnly,
            key: 'is part of a cycle',
            message: `${verb}${hop.target}${detour ? ` through ${detour.first.target}` : ''}, in a cycle${this.remark(from, to)}`,
            cycleRank: onShortest.get(from) === to ? shortest.length : Number.MAX_SAFE_INTEGER,
            chain: () => [...this.#hops(crossing), ...back()],
          }
        }),
    )
  }
}

const NONE: readonly Finding[] = []

function betweenFiles(
  codebase: Codebase,
  options: ImportOptions,
): (element: ElementModel) => readonly Finding[] {
  if (options.stopAt !== undefined)
    throw new CannotCheckError(
      'stopAt ends the chains between layers, and means nothing for cycles of files.',
    )
  const imports = ImportGraph.forCycles(codebase, options)
  const crossingsOf = (node: number): Crossing[] =>
    [...new Set(imports.edges[node])].map((to) => ({ file: codebase.all[node]!, imported: to, to }))
  const tangles = codebase.derive(imports, () => new Tangles(imports, imports.edges, crossingsOf, () => ''))
  const traversed = new Set<number>()
  return (element) => {
    const nodes = filesOf(element).map((file) => file.index)
    imports.traverse(nodes, () => false, traversed)
    return nodes.length === 1
      ? tangles.around(nodes[0]!)
      : [...new Set(nodes.map((node) => tangles.around(node)))].flat()
  }
}

function betweenLayers(
  imports: ImportGraph,
  layers: LayerModel[],
  options: ImportOptions,
): (element: ElementModel) => readonly Finding[] {
  const { transitive = false } = options
  const { all } = imports.codebase
  const unresolved = unresolvedOf(imports.codebase)
  const ownerOf = assignFiles(layers)
  const nodes = new Map<ElementModel | undefined, number>(layers.map((layer, node) => [layer, node]))
  const detours = detoursBetween(
    layers.flatMap((layer) => layer.members),
    options,
  )
  const every = layers.map((layer, from) =>
    layer.members
      .filter(({ path }) => ownerOf(path) === layer)
      .flatMap((file) => {
        assertReadable([file])
        unresolved.meet(file, (path) => ![undefined, layer].includes(ownerOf(path)))
        const crossing = (imported: number, detour?: Detour): Crossing[] => {
          const to = all[imported] && nodes.get(ownerOf(all[imported].path))
          return to === undefined || to === from ? [] : [{ file, imported, to, detour }]
        }
        const imported = new Set(imports.edges[file.index])
        const indirect = detours.from(file, transitive).filter(({ end }) => !imported.has(end.index))
        return [
          ...[...imported].flatMap((node) => crossing(node)),
          ...indirect.flatMap((each) => crossing(each.end.index, each)),
        ]
      }),
  )
  const graphOf = (lists: Crossing[][]): Graph => lists.map((list) => [...new Set(list.map(({ to }) => to))])
  const crossings = transitive ? every : every.map((list) => list.filter(({ detour }) => !detour))
  const graph = graphOf(crossings)
  const [seen, whole] = [components(graph), components(graphOf(every))]
  const [missed] = every.flatMap((list, from) =>
    list.filter(({ to, detour }) => detour && whole[to] === whole[from] && seen[to] !== seen[from]),
  )
  if (missed) noticeDetour(missed.detour!)
  const tangles = new Tangles(
    imports,
    graph,
    (node) => crossings[node]!,
    (from, to) => ` (${layers[from]!.name} -> ${layers[to]!.name})`,
  )
  return (element) => tangles.around(nodes.get(element)!)
}
