import { stronglyConnectedComponents, type Graph } from '../graph/graph'
import { rejectExtra } from '../language/arguments/checks'
import type { Condition } from '../language/define/condition'
import { defineCondition } from '../language/define/define'
import { verdictFrom } from '../language/define/verdicts'
import { optionsInWords } from '../language/rules/wording'
import type { ProjectFile } from '../language/subjects/code'
import type { Layer } from '../language/subjects/layer'
import type { Codebase } from '../model/codebase'
import { ImportEdge } from '../model/cycles/import-edge'
import { filesOf, type ElementModel } from '../model/element'
import type { IndirectImport } from '../model/imports/indirect-imports'
import { ImportGraph } from '../model/imports/import-graph'
import { unresolvedTracker } from '../model/imports/unresolved'
import type { LayerModel } from '../model/layer'
import { crossedLayersFinder } from '../model/layers/folders'
import { assignFiles } from '../model/layers/owners'
import { assertReadable } from '../model/readable'
import type { Finding } from '../report/finding'
import { groupBy, remember } from '../support/collections'
import { CannotCheckError } from '../support/errors'
import {
  checkImportOptions,
  importOptionWords,
  stopAtFingerprint,
  type ImportOptions,
} from './search/import-options'
import { detoursBetween, noticeDetour } from './search/detour-findings'
import { TangleFindings } from './search/tangle-findings'

/**
 * Options of `beFreeOfCycles`.
 * @example beFreeOfCycles({ ignoreTypes: true })
 */
export interface CycleOptions extends ImportOptions {
  /** What one violation is: an import inside a tangle (the default), or a file, whose further imports are then not new. */
  by?: 'import' | 'file'
}

/**
 * No import cycle passes through it. Among slices, or an array of layers, no cycle runs between them.
 * @example expect(project.slices('src/modules/*')).toBeFreeOfCycles()
 */
export function beFreeOfCycles(options: CycleOptions = {}): Condition<ProjectFile | Layer> {
  rejectExtra('beFreeOfCycles', arguments)
  checkImportOptions('beFreeOfCycles', options, ['by'])
  const { by, transitive } = options
  if (by !== undefined && by !== 'import' && by !== 'file')
    throw new CannotCheckError(
      `The option by of beFreeOfCycles takes 'import' or 'file', and was given ${JSON.stringify(by)}.`,
    )
  const description = `be free of cycles${optionsInWords({ transitively: transitive, ...importOptionWords(options), 'by file': by === 'file' })}`
  return defineCondition({
    description,
    kinds: ['file', 'layer'],
    collective: true,
    fingerprint: stopAtFingerprint(options),
    prepare({ codebase, peers = [] }) {
      const own = peers.filter((peer) => peer.kind === 'layer')
      // One slice on its own is judged against the other slices of its pattern, and one other layer by its files.
      const layers = own.length === 1 ? [...new Set([...own, ...(own[0]!.withSiblings ?? [])])] : own
      const find =
        own.length === peers.length && (own.length > 1 || own[0]?.definition.siblings)
          ? betweenLayers(ImportGraph.of(codebase, options), layers, options)
          : betweenFiles(codebase, options)
      return (element) => verdictFrom(element, description, false, find(element))
    },
  })
}

function betweenFiles(
  codebase: Codebase,
  options: CycleOptions,
): (element: ElementModel) => readonly Finding[] {
  if (options.stopAt !== undefined)
    throw new CannotCheckError(
      'stopAt ends the chains between layers, and means nothing for cycles of files.',
    )
  const imports = ImportGraph.forCycles(codebase, options)
  const byFile = options.by === 'file'
  const nodesOfFiles = {
    graph: imports.edges,
    command: `npx expect-arch cycles${options.imports ? ` --imports ${options.imports}` : ''}${options.ignoreTypes ? ' --ignore-types' : ''}`,
    arcsOf: (node: number) => ImportEdge.allOf(imports, codebase.all[node]!),
  }
  const known = codebase.memoize(imports, () => new Map<boolean, TangleFindings>())
  const tangles = remember(known, byFile, () => new TangleFindings(nodesOfFiles, byFile))
  const traversed = new Set<number>()
  return (element) => {
    const nodes = filesOf(element).map((file) => file.index)
    imports.checkReachableFiles(nodes, () => false, traversed)
    return nodes.length === 1
      ? tangles.at(nodes[0]!)
      : [...new Set(nodes.map((node) => tangles.at(node)))].flat()
  }
}

function betweenLayers(
  imports: ImportGraph,
  layers: LayerModel[],
  options: CycleOptions,
): (element: ElementModel) => readonly Finding[] {
  const { transitive = false } = options
  const { all } = imports.codebase
  const unresolved = unresolvedTracker(imports.codebase)
  const ownerOf = assignFiles(layers)
  const nodes = new Map<ElementModel | undefined, number>(layers.map((layer, node) => [layer, node]))
  const detours = detoursBetween(
    layers.flatMap((layer) => layer.members),
    { ...options, ignoreGeneratedTypes: true },
  )
  const sidesOf = crossedLayersFinder(layers)
  const arcs = layers.flatMap((layer) =>
    layer.members
      .filter(({ path }) => ownerOf(path) === layer)
      .flatMap((file) => {
        assertReadable([file])
        unresolved.noteFile(file, (path) => ![undefined, layer].includes(ownerOf(path)))
        const crossing = (imported: number, detour?: IndirectImport): ImportEdge[] => {
          const other = all[imported] && ownerOf(all[imported].path)
          if (!other || other === layer) return []
          const [from, to] = sidesOf(layer, other).map((side) => nodes.get(side)!) as [number, number]
          return [new ImportEdge(imports, file, imported, { from, to, indirect: detour })]
        }
        const imported = new Set(imports.edges[file.index])
        const indirect = detours.from(file, transitive).filter(({ end }) => !imported.has(end.index))
        return [
          ...[...imported].flatMap((node) => crossing(node)),
          ...indirect.flatMap((each) => crossing(each.end.index, each)),
        ]
      }),
  )
  const byLayer = groupBy(arcs, ({ from }) => from)
  const every = layers.map((_, node) => byLayer.get(node) ?? [])
  const graphOf = (lists: ImportEdge[][]): Graph =>
    lists.map((list) => [...new Set(list.map(({ to }) => to))])
  const crossings = transitive ? every : every.map((list) => list.filter(({ indirect: detour }) => !detour))
  const graph = graphOf(crossings)
  const [seen, whole] = [stronglyConnectedComponents(graph), stronglyConnectedComponents(graphOf(every))]
  const [missed] = every.flatMap((list, from) =>
    list.filter(({ to, indirect: detour }) => detour && whole[to] === whole[from] && seen[to] !== seen[from]),
  )
  if (missed) noticeDetour(missed.indirect!)
  const tangles = new TangleFindings(
    { graph, arcsOf: (node) => crossings[node]!, nameOf: (node) => layers[node]!.name },
    options.by === 'file',
  )
  return (element) => tangles.at(nodes.get(element)!)
}
