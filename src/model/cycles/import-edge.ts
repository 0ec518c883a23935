import type { WeightedEdge } from '../../graph/cuts'
import { PathFinder, stepLimit } from '../../graph/path-finder'
import { attempt } from '../../support/errors'
import type { FileModel } from '../file'
import type { Hop, ImportGraph } from '../imports/import-graph'
import type { IndirectImport } from '../imports/indirect-imports'
import { passesFilter, type ImportFilter } from '../imports/timing'
import {
  lacksImportType,
  sourcesBehindBarrel,
  importsOnlyTypes,
  type ImportFix,
  type BarrelSource,
} from './import-fixes'

/** The cost of removing an import, plus one for each name. A re-export costs most: emptying a barrel is no real fix. */
const COST = { withEasyFix: 12, plain: 20, reExport: 45, maxForNames: 4 }

/** The nodes of the two layers that an import runs between. */
interface LayerCrossing {
  from: number
  to: number
  /** Set if it gets there through files that lie in no layer. */
  indirect?: IndirectImport
}

/** All imports of one file by another, as an edge. Its nodes are those files, or their layers. */
export class ImportEdge implements WeightedEdge {
  readonly from: number
  readonly to: number
  readonly indirect: IndirectImport | undefined
  #cost: number | undefined

  constructor(
    private readonly imports: ImportGraph,
    readonly file: FileModel,
    /** The node of the imported file in the import graph. */
    private readonly imported: number,
    readonly crossing?: LayerCrossing,
  ) {
    this.from = crossing?.from ?? file.index
    this.to = crossing?.to ?? imported
    this.indirect = crossing?.indirect
  }

  static allOf(imports: ImportGraph, file: FileModel): ImportEdge[] {
    return [...new Set(imports.edges[file.index])].map((node) => new ImportEdge(imports, file, node))
  }

  /** Which imports count in its graph. */
  get filter(): ImportFilter {
    return this.imports.filter
  }

  /** Where it is written. */
  get hop(): Hop {
    return this.indirect?.first ?? this.imports.hop(this.file, this.imported)
  }

  chain(): Hop[] {
    return this.indirect?.chain() ?? [this.hop]
  }

  /** Whether it is written as type-only. */
  get typeOnly(): boolean {
    const { imports, file, imported, indirect } = this
    return indirect?.typeOnly ?? (file.record.links[imports.linkFor(file, imported)]! & 1) === 1
  }

  /** The file's links that make up the edge. */
  get links(): number[] {
    const { imports, file, indirect } = this
    const { nodeOfTarget, filter } = imports
    const node = indirect ? file.codebase.file(indirect.first.target)!.index : this.imported
    return imports.linksTo(file, node).filter((at) => {
      const link = file.record.links[at]!
      const isDirect = nodeOfTarget[link >> 1] === node
      return (isDirect || filter.imports !== undefined || !(link & 1)) && passesFilter(filter, file, at)
    })
  }

  // Advice must not hide a verdict, so where a name leads to an unreadable file, these two give none and do not throw.
  get needsOnlyTypes(): boolean {
    return attempt(() => importsOnlyTypes(this.file, this.links)) ?? false
  }

  get sources(): BarrelSource[] | undefined {
    return attempt(() => sourcesBehindBarrel(this.file, this.links))
  }

  get cost(): number {
    return (this.#cost ??= this.links.reduce((sum, link) => {
      const { kind, names } = this.file.imports[link]!
      const hasEasyFix = (): boolean => this.needsOnlyTypes || this.sources !== undefined
      const base = kind === 're-export' ? COST.reExport : hasEasyFix() ? COST.withEasyFix : COST.plain
      return sum + base + Math.min(names.length, COST.maxForNames)
    }, 0))
  }
}

/** The easy fixes for the edges that are to be cut. Applied together, they close no new cycle with the rest of `edges`. */
export function importFixesFor(
  cuts: readonly ImportEdge[],
  edges: readonly ImportEdge[],
): Map<ImportEdge, ImportFix> {
  const fixes = new Map<ImportEdge, ImportFix>()
  const removed = new Set(cuts)
  const graph = new PathFinder()
  const betweenFiles = cuts[0]?.crossing === undefined
  if (betweenFiles) for (const edge of edges) if (!removed.has(edge)) graph.add(edge.from, edge.to)
  for (const edge of cuts) {
    const sources = betweenFiles ? edge.sources : undefined
    const closesNoCycle = ({ file }: BarrelSource): boolean =>
      graph.steps <= stepLimit(edges.length) && !graph.between(file.index, edge.from)
    if (sources?.every(closesNoCycle)) {
      for (const { file } of sources) graph.add(edge.from, file.index)
      fixes.set(edge, { kind: 'skip-barrel', sources })
    } else if (edge.needsOnlyTypes && lacksImportType(edge.file, edge.links))
      fixes.set(edge, { kind: 'import-type' })
  }
  return fixes
}
