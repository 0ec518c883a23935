// Computes what `expect-arch cycles` reports, in the form that --format json prints. A tangle is a strongly connected
// component of the import graph, and a cut is an import to remove.
import { rankedCuts } from '../../graph/cuts'
import { nodesOf, onCycles, Subgraph, tanglesOf } from '../../graph/tangles'
import { describeImportFix, type ImportFix } from '../../model/cycles/import-fixes'
import { importFixesFor, ImportEdge } from '../../model/cycles/import-edge'
import type { FileModel } from '../../model/file'
import { ImportGraph, type Hop } from '../../model/imports/import-graph'
import { compareText } from '../../support/collections'
import type { Position } from '../../support/text'

export interface CutData extends Hop {
  /** Every import statement between the two files, including the one at `line`. All of them have to go. */
  imports: (Position & { specifier: string; names: string[] })[]
  onlyTypes: boolean
  /** The files that are in no cycle once this cut and those before it are made. */
  frees: string[]
  /** An easy way to remove the import, if there is one. The JSON field's name is part of the public format. */
  cure?: {
    kind: ImportFix['kind']
    advice: string
    sources?: { name: string; file: string; exported: string }[]
  }
  /** The shortest cycle through this import. */
  cycle: Hop[]
}

export interface TangleData {
  files: string[]
  /** The number of pairs of its files in which one imports the other. */
  imports: number
  cuts: CutData[]
}

/** The arcs of each tangle that holds one of the files. */
function tanglesAround(graph: ImportGraph, files: readonly FileModel[]): ImportEdge[][] {
  const asked = new Set(files.map(({ index }) => index))
  graph.checkReachableFiles([...asked], () => false, new Set())
  const arcs = graph.codebase.all.flatMap((file) => ImportEdge.allOf(graph, file))
  return tanglesOf(arcs).filter((tangle) => tangle.some(({ from }) => asked.has(from)))
}

/** How many of the tangles' files are in a cycle that runs at load. */
export function countFilesInEagerCycles(
  { codebase, filter }: ImportGraph,
  tangles: readonly TangleData[],
): number {
  const eager = ImportGraph.forCycles(codebase, { ...filter, imports: 'eager' })
  const files = tangles.flatMap((tangle) => tangle.files).flatMap((path) => codebase.file(path) ?? [])
  return nodesOf(onCycles(files.flatMap((file) => ImportEdge.allOf(eager, file)))).length
}

/** The largest tangle first. */
export function describeTangles(graph: ImportGraph, files: readonly FileModel[]): TangleData[] {
  return tanglesAround(graph, files)
    .map((arcs) => toTangleData(graph, arcs))
    .sort((a, b) => b.files.length - a.files.length || compareText(a.files[0]!, b.files[0]!))
}

function toTangleData(graph: ImportGraph, arcs: readonly ImportEdge[]): TangleData {
  const paths = (nodes: readonly number[]): string[] => nodes.map((node) => graph.nameOf(node)).sort()
  const subgraph = new Subgraph(arcs)
  const indexes = new Map(arcs.map((arc, at) => [arc, at]))
  const cuts = rankedCuts(arcs)
  const fixes = importFixesFor(
    cuts.map(({ edge: arc }) => arc),
    arcs,
  )
  return {
    files: paths(nodesOf(arcs)),
    imports: arcs.length,
    cuts: cuts.map(({ edge: arc, frees }) => ({
      ...arc.hop,
      imports: arc.links.map((link) => {
        const { line, column, specifier, names } = arc.file.imports[link]!
        return { line, column, specifier, names: names.map(({ name }) => name) }
      }),
      onlyTypes: arc.needsOnlyTypes,
      frees: paths(frees),
      cure: fixes.has(arc) ? fixAsJson(fixes.get(arc)!) : undefined,
      cycle: subgraph.cycleThrough(indexes.get(arc)!).map((at) => arcs[at]!.hop),
    })),
  }
}

function fixAsJson(fix: ImportFix): CutData['cure'] {
  const sources =
    fix.kind === 'skip-barrel' ? fix.sources.map((each) => ({ ...each, file: each.file.path })) : undefined
  return { kind: fix.kind, advice: describeImportFix(fix), sources }
}
