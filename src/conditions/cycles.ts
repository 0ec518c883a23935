// Import cycles between files or between layers. The findings come from `search/tangle-findings.ts`.
import { stronglyConnectedComponents, type Graph } from '../graph/graph'
import { assertOneOf, rejectExtra } from '../language/arguments/checks'
import type { Condition } from '../language/define/condition'
import { defineCondition } from '../language/define/define'
import { metIfNone } from '../language/define/verdicts'
import { optionsInWords } from '../language/rules/wording'
import type { ProjectFile } from '../language/subjects/file-and-declaration'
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
import { indirectImportsBetween, notifyOfIndirectImport } from './search/layer-crossings'
import { TangleFindings } from './search/tangle-findings'

/**
 * Options of `beFreeOfCycles`.
 * @example beFreeOfCycles({ ignoreTypes: true })
 */
export interface CycleOptions extends ImportOptions {
  /**
   * What counts as one violation: each `import` in a cycle (the default), or each `file` in one. With `file`, a file
   * that the baseline allows may gain further imports.
   * @example beFreeOfCycles({ by: 'file' })
   */
  by?: 'import' | 'file'
}

/**
 * The file or layer is in no import cycle. For slices or several layers, no cycle runs between them.
 * @example expect(project.slices('src/modules/*')).toBeFreeOfCycles()
 */
export function beFreeOfCycles(options: CycleOptions = {}): Condition<ProjectFile | Layer> {
  rejectExtra('beFreeOfCycles', arguments)
  checkImportOptions('beFreeOfCycles', options, ['by'])
  const { by, transitive } = options
  if (by !== undefined) assertOneOf(by, ['import', 'file'], 'The option by of beFreeOfCycles()')
  const description = `be free of cycles${optionsInWords({ transitively: transitive, ...importOptionWords(options), 'by file': by === 'file' })}`
  return defineCondition({
    description,
    kinds: ['file', 'layer'],
    collective: true,
    fingerprint: stopAtFingerprint(options),
    prepare({ codebase, peers = [] }) {
      const own = peers.filter((peer) => peer.kind === 'layer')
      // A lone slice is checked against the other slices of its pattern, and any other lone layer file by file.
      const layers = own.length === 1 ? [...new Set([...own, ...(own[0]!.withSiblings ?? [])])] : own
      const find =
        own.length === peers.length && (own.length > 1 || own[0]?.definition.siblings)
          ? betweenLayers(ImportGraph.of(codebase, options), layers, options)
          : betweenFiles(codebase, options)
      return (element) => metIfNone(element, description, find(element))
    },
  })
}

function betweenFiles(
  codebase: Codebase,
  options: CycleOptions,
): (element: ElementModel) => readonly Finding[] {
  if (options.stopAt !== undefined)
    throw new CannotCheckError(
      'The option stopAt of beFreeOfCycles() applies only to cycles between layers. Remove it, or check slices.',
    )
  const imports = ImportGraph.forCycles(codebase, options)
  const byFile = options.by === 'file'
  const fileGraph = {
    graph: imports.edges,
    command: `npx expect-arch cycles${options.imports ? ` --imports ${options.imports}` : ''}${options.ignoreTypes ? ' --ignore-types' : ''}`,
    edgesOf: (node: number) => ImportEdge.allOf(imports, codebase.all[node]!),
  }
  const cache = codebase.memoize(imports, () => new Map<boolean, TangleFindings>())
  const tangles = remember(cache, byFile, () => new TangleFindings(fileGraph, byFile))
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
  const indirectImports = indirectImportsBetween(
    layers.flatMap((layer) => layer.members),
    { ...options, ignoreGeneratedTypes: true },
  )
  const sidesOf = crossedLayersFinder(layers)
  const edges = layers.flatMap((layer) =>
    layer.members
      .filter(({ path }) => ownerOf(path) === layer)
      .flatMap((file) => {
        assertReadable([file])
        unresolved.noteFile(file, (path) => ![undefined, layer].includes(ownerOf(path)))
        const crossing = (imported: number, indirect?: IndirectImport): ImportEdge[] => {
          const other = all[imported] && ownerOf(all[imported].path)
          if (!other || other === layer) return []
          const [from, to] = sidesOf(layer, other).map((side) => nodes.get(side)!) as [number, number]
          return [new ImportEdge(imports, file, imported, { from, to, indirect })]
        }
        const imported = new Set(imports.edges[file.index])
        const viaOtherFiles = indirectImports
          .from(file, transitive)
          .filter(({ end }) => !imported.has(end.index))
        return [
          ...[...imported].flatMap((node) => crossing(node)),
          ...viaOtherFiles.flatMap((each) => crossing(each.end.index, each)),
        ]
      }),
  )
  const byLayer = groupBy(edges, ({ from }) => from)
  const allCrossings = layers.map((_, node) => byLayer.get(node) ?? [])
  const graphOf = (lists: ImportEdge[][]): Graph =>
    lists.map((list) => [...new Set(list.map(({ to }) => to))])
  const crossings = transitive
    ? allCrossings
    : allCrossings.map((list) => list.filter(({ indirect }) => !indirect))
  const graph = graphOf(crossings)
  // Without `transitive`, a cycle that only an indirect import closes is no violation, but it gets a notice.
  const [countedComponent, fullComponent] = [
    stronglyConnectedComponents(graph),
    stronglyConnectedComponents(graphOf(allCrossings)),
  ]
  const [missed] = allCrossings.flatMap((list, from) =>
    list.filter(
      ({ to, indirect }) =>
        indirect &&
        fullComponent[to] === fullComponent[from] &&
        countedComponent[to] !== countedComponent[from],
    ),
  )
  if (missed) notifyOfIndirectImport(missed.indirect!)
  const tangles = new TangleFindings(
    { graph, edgesOf: (node) => crossings[node]!, nameOf: (node) => layers[node]!.name },
    options.by === 'file',
  )
  return (element) => tangles.at(nodes.get(element)!)
}
