// For a file outside a tangle, finds the file by which it enters the tangle. That decides the order of evaluation
// inside, so the tangle need not be simulated again for each of its importers.
import { remember, toArray } from '../../../support/collections'
import type { FileModel } from '../../file'
import { timingOf } from '../../imports/timing'
import { hoistedLoad, type LoadEffect, type TraceStep } from '../interpretation/effect'
import type { ResolvedLink } from '../linking/environment'
import type { ModuleGraph } from '../linking/module-graph'
import type { MockedFiles, Simulator } from './simulator'

/** A target that is loaded from outside the tangle. `via` has the first part of the way there, and then the rest. */
export interface Arrival {
  file: FileModel
  via?: { trace(): TraceStep[]; rest: Arrival }
}

type FileOrTangle = FileModel | FileModel[]

interface OutgoingLoad {
  target: FileModel
  trace(): TraceStep[]
}

export function traceOf(arrival: Arrival): TraceStep[] {
  const effects: TraceStep[] = []
  for (let { via } = arrival; via; via = via.rest.via) for (const effect of via.trace()) effects.push(effect)
  return effects
}

/** Works out each file's arrivals once, from those of the files that it imports. */
export class EntryPaths {
  readonly #ancestors: Set<FileModel>
  readonly #arrivals = new Map<FileModel, readonly Arrival[]>()
  /** Whether a file leads to a `require` in a function. Then only a simulation tells what it loads, and in which order. */
  readonly #hasLazyRequire = new Map<FileOrTangle, boolean>()
  readonly #links = new Map<FileOrTangle, ResolvedLink[]>()

  constructor(
    private readonly graph: ModuleGraph,
    private readonly simulatorOf: (file: FileModel) => Simulator,
    /** The tangle's files, and the files outside it whose bindings it can read before it has loaded them. */
    private readonly targets: ReadonlySet<FileModel>,
    /** Whether the whole tangle is loaded once this file is. */
    private readonly loadsWholeTangle: (file: FileModel) => boolean,
    private readonly mocked: MockedFiles,
  ) {
    this.#ancestors = graph.withImporters(targets)
    graph.env.codebase.readInFull(this.#ancestors)
    for (const file of targets) this.#arrivals.set(file, [{ file }])
    for (const file of mocked) this.#arrivals.set(file, [])
  }

  /** The targets that an entry loads, in order. */
  from(entry: FileModel): readonly Arrival[] {
    const stack = [entry]
    while (stack.length > 0) {
      const file = stack.at(-1)!
      const before = stack.length
      if (!this.#arrivals.has(file)) {
        for (const [, target] of this.#outgoingLinksOf(file))
          if (!this.#arrivals.has(target)) stack.push(target)
        if (stack.length > before) continue
        this.#arrivals.set(file, this.#arrivalsThrough(this.#outgoingLoadsOf(file)))
      }
      stack.pop()
    }
    return this.#arrivals.get(entry)!
  }

  /** Asked once the file's imports have been worked out. All files of another tangle share one answer. */
  #leadsToLazyRequire(file: FileModel): boolean {
    const isLazy = (each: FileModel): boolean =>
      this.graph.env
        .linksInto(each, (target) => this.#ancestors.has(target))
        .some(([link, to]) => timingOf(each, link) === 'lazy' || this.#hasLazyRequire.get(this.#groupOf(to)))
    return remember(this.#hasLazyRequire, this.#groupOf(file), (group) => toArray(group).some(isLazy))
  }

  #groupOf(file: FileModel): FileOrTangle {
    return this.graph.tangleOf(file) ?? file
  }

  #isOutgoing(file: FileModel, target: FileModel): boolean {
    return this.#ancestors.has(target) && !this.graph.inSameTangle(file, target)
  }

  /** The links towards the targets that leave the file, or that leave its tangle if it lies in one. */
  #outgoingLinksOf(file: FileModel): ResolvedLink[] {
    const linksOf = (each: FileModel): ResolvedLink[] =>
      this.graph.env.linksInto(each, (target) => this.#isOutgoing(each, target))
    return remember(this.#links, this.#groupOf(file), (group) => toArray(group).flatMap(linksOf))
  }

  #outgoingLoadsOf(file: FileModel): OutgoingLoad[] {
    if (this.#leadsToLazyRequire(file) || this.graph.tangleOf(file)) return this.#simulateOutgoingLoads(file)
    const { imports } = file
    const hoists = this.graph.env.formatOf(file) !== 'tsc'
    const rank = (link: number): number => Number(hoists && imports[link]!.kind === 'require')
    const order = ([a]: ResolvedLink, [b]: ResolvedLink): number =>
      rank(a) - rank(b) || imports[a]!.line - imports[b]!.line || imports[a]!.column - imports[b]!.column
    return this.#outgoingLinksOf(file)
      .toSorted(order)
      .map(([link, target]) => ({ target, trace: () => [hoistedLoad(file, link, target)] }))
  }

  #simulateOutgoingLoads(file: FileModel): OutgoingLoad[] {
    const simulator = this.simulatorOf(file)
    return simulator.loads(file, this.mocked).flatMap((instruction) => {
      const { file: importer, link, target } = instruction.effect as LoadEffect
      const isOutgoing = this.targets.has(target) || this.#isOutgoing(file, target)
      if (!isOutgoing || !this.graph.env.mayLoad(importer, link)) return []
      return { target, trace: () => simulator.trace([file], this.mocked, instruction).effects }
    })
  }

  #arrivalsThrough(loads: readonly OutgoingLoad[]): Arrival[] {
    const joined = new Map<FileModel, Arrival>()
    for (const { target, trace } of loads) {
      for (const rest of this.from(target)) {
        if (!joined.has(rest.file)) joined.set(rest.file, { file: rest.file, via: { trace, rest } })
        if (this.loadsWholeTangle(rest.file)) return [...joined.values()]
      }
    }
    return [...joined.values()]
  }
}
