import type { WeightedEdge } from '../../graph/cuts'
import { Paths, stepLimit } from '../../graph/paths'
import { attempt } from '../../support/errors'
import type { FileModel } from '../file'
import type { Hop, ImportGraph } from '../imports/import-graph'
import type { IndirectImport } from '../imports/indirect-imports'
import { passesFilter, type ImportFilter } from '../imports/timing'
import { lackImportType, sourcesBehind, takeOnlyTypes, type ImportFix, type NameSource } from './import-fixes'

/** What it takes to remove one import. Mostly the number of imports decides; to empty a barrel is no way out. */
const COSTS = { curable: 12, plain: 20, passedOn: 45, mostForNames: 4 }

/** An arc between two layers, by their nodes. */
interface Crossing {
  from: number
  to: number
  /** How it gets there, if not directly. */
  indirect?: IndirectImport
}

/** All that one file imports from another, as an arc between two nodes, which are those files or their layers. */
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
    readonly crossing?: Crossing,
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

  /** It is written so. */
  get typeOnly(): boolean {
    const { imports, file, imported, indirect: detour } = this
    return detour?.typeOnly ?? (file.record.links[imports.importFor(file, imported)]! & 1) === 1
  }

  /** The indexes of the file's imports that make it. */
  get links(): number[] {
    const { imports, file, indirect: detour } = this
    const { nodeOfTarget, filter } = imports
    const node = detour ? file.codebase.file(detour.first.target)!.index : this.imported
    return imports.linksTo(file, node).filter((at) => {
      const link = file.record.links[at]!
      const isDirect = nodeOfTarget[link >> 1] === node
      return (isDirect || filter.imports !== undefined || !(link & 1)) && passesFilter(filter, file, at)
    })
  }

  // Advice must not hide a verdict: where a name leads to a file that cannot be read, there is none.
  get needsOnlyTypes(): boolean {
    return attempt(() => takeOnlyTypes(this.file, this.links)) ?? false
  }

  get sources(): NameSource[] | undefined {
    return attempt(() => sourcesBehind(this.file, this.links))
  }

  get cost(): number {
    return (this.#cost ??= this.links.reduce((sum, link) => {
      const { kind, names } = this.file.imports[link]!
      const isCurable = (): boolean => this.needsOnlyTypes || this.sources !== undefined
      const base = kind === 're-export' ? COSTS.passedOn : isCurable() ? COSTS.curable : COSTS.plain
      return sum + base + Math.min(names.length, COSTS.mostForNames)
    }, 0))
  }
}

/** The cures of some arcs that are to be cut. Applied together, they close no cycle with what is left of `arcs`. */
export function importFixesFor(
  cuts: readonly ImportEdge[],
  arcs: readonly ImportEdge[],
): Map<ImportEdge, ImportFix> {
  const cures = new Map<ImportEdge, ImportFix>()
  const gone = new Set(cuts)
  const graph = new Paths()
  const betweenFiles = cuts[0]?.crossing === undefined
  if (betweenFiles) for (const arc of arcs) if (!gone.has(arc)) graph.add(arc.from, arc.to)
  for (const arc of cuts) {
    const sources = betweenFiles ? arc.sources : undefined
    const isSafe = ({ file }: NameSource): boolean =>
      graph.steps <= stepLimit(arcs.length) && !graph.between(file.index, arc.from)
    if (sources?.every(isSafe)) {
      for (const { file } of sources) graph.add(arc.from, file.index)
      cures.set(arc, { kind: 'skip-barrel', sources })
    } else if (arc.needsOnlyTypes && lackImportType(arc.file, arc.links))
      cures.set(arc, { kind: 'import-type' })
  }
  return cures
}
