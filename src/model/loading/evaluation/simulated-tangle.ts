// A tangle, simulated once from each of its files. A file outside it shares the result of the file by which it enters.
import { remember } from '../../../support/collections'
import type { FileModel } from '../../file'
import { timingOf } from '../../imports/timing'
import type { TraceStep } from '../interpretation/effect'
import type { ModuleGraph } from '../linking/module-graph'
import { traceOf, EntryPaths, type Arrival } from './entry-paths'
import type { EarlyRead, MockedFiles, Simulator } from './simulator'

/** A file that is evaluated with its imports: the entry itself, or one that the entry goes on to `import()`. */
export interface EvaluationRoot {
  file: FileModel
  /** The loads and calls from the entry to it. */
  trace(): TraceStep[]
}

/** The early reads in one tangle, for one entry. */
export interface TangleFailure {
  /** All entries that enter the tangle in the same way share this array. */
  reads: readonly EarlyRead[]
  /** The loads and calls from the entry to a read. */
  trace(read: EarlyRead): TraceStep[]
}

const idOf = (files: readonly FileModel[]): string => files.map(({ index }) => index).join()

export class SimulatedTangle {
  /** The tangle's files that have an early read when they are imported first. */
  readonly failing: readonly FileModel[]
  /** The failing files, and all files that may load one of them before any other file of the tangle. */
  readonly atRisk: Set<FileModel>
  readonly #results = new Map<string, readonly EarlyRead[]>()
  readonly #entryPaths = new Map<string, EntryPaths>()
  /** The tangle's files, and the files outside it whose bindings they can read too early. */
  readonly #targets: Set<FileModel>
  #hasOnlyEagerImports: boolean | undefined

  constructor(
    private readonly graph: ModuleGraph,
    private readonly simulatorOf: (file: FileModel) => Simulator,
    private readonly simulator: Simulator,
  ) {
    const { plan } = simulator
    this.failing = plan.members.filter((file) => this.#simulate([file], []).length > 0)
    this.atRisk =
      this.failing.length > 0 ? graph.withImporters(this.failing, (file) => !plan.isMember(file)) : new Set()
    this.#targets = new Set(plan.members)
    for (const reads of this.#results.values())
      for (const { read } of reads) for (const { file } of read.initPoints) this.#targets.add(file)
  }

  /** The early reads when the roots are evaluated one after the other. */
  evaluate(roots: readonly EvaluationRoot[], mocked: MockedFiles): TangleFailure {
    const arrivals: { root: EvaluationRoot; arrival: Arrival }[] = []
    for (const root of roots) {
      if (arrivals.some(({ arrival }) => this.#loadsWholeTangle(arrival.file))) break
      for (const arrival of this.#arrivalsFrom(root.file, mocked)) arrivals.push({ root, arrival })
    }
    const files = arrivals.map(({ arrival }) => arrival.file)
    const trace = ({ instruction }: EarlyRead): TraceStep[] => {
      const inside = this.simulator.trace(files, mocked, instruction)
      const { root, arrival } = arrivals[files.indexOf(inside.entry)]!
      return [...root.trace(), ...traceOf(arrival), ...inside.effects]
    }
    return { reads: this.#simulate(files, mocked), trace }
  }

  #simulate(files: readonly FileModel[], mocked: MockedFiles): readonly EarlyRead[] {
    return remember(this.#results, `${idOf(files)} ${idOf(mocked)}`, () =>
      this.simulator.earlyReads(files, mocked),
    )
  }

  #arrivalsFrom(file: FileModel, mocked: MockedFiles): readonly Arrival[] {
    if (this.simulator.plan.isMember(file)) return [{ file }]
    const loadsWholeTangle = (target: FileModel): boolean =>
      mocked.length === 0 && this.#loadsWholeTangle(target)
    const make = (): EntryPaths =>
      new EntryPaths(this.graph, this.simulatorOf, this.#targets, loadsWholeTangle, mocked)
    return remember(this.#entryPaths, idOf(mocked), make).from(file)
  }

  /** Whether the whole tangle is loaded once this file is. A `require` in a function may leave a part of it out. */
  #loadsWholeTangle(file: FileModel): boolean {
    const { plan } = this.simulator
    this.#hasOnlyEagerImports ??= plan.members.every((member) =>
      this.graph.env
        .linksInto(member, (target) => plan.isMember(target))
        .every(([link]) => timingOf(member, link) === 'eager'),
    )
    return this.#hasOnlyEagerImports && plan.isMember(file)
  }
}
