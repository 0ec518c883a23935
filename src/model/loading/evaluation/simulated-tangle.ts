// One tangle, simulated once from each of its files. Every other file takes its outcome from where it gets in.
import { remember } from '../../../support/collections'
import type { FileModel } from '../../file'
import { timingOf } from '../../imports/timing'
import type { TraceStep } from '../interpretation/effect'
import type { ModuleGraph } from '../linking/module-graph'
import { effectsOnWay, EntryPaths, type Arrival } from './entry-paths'
import type { EarlyRead, Mocked, Simulator } from './simulator'

/** A file that is evaluated with its imports: the entry itself, or one that the entry goes on to `import()`. */
export interface Root {
  file: FileModel
  /** The loads and calls from the entry to it. */
  way(): TraceStep[]
}

/** What goes wrong in one tangle. */
export interface TangleFailure {
  /** The same list for all files that get into the tangle alike. */
  reads: readonly EarlyRead[]
  /** The loads and calls from the entry to a read. */
  trace(read: EarlyRead): TraceStep[]
}

const idOf = (files: readonly FileModel[]): string => files.map(({ index }) => index).join()

export class SimulatedTangle {
  /** The files of it that cannot be imported first. */
  readonly failing: readonly FileModel[]
  /** The files that may load one of those before any other of the tangle. */
  readonly atRisk: Set<FileModel>
  readonly #results = new Map<string, readonly EarlyRead[]>()
  readonly #entryPaths = new Map<string, EntryPaths>()
  /** Its files, and those outside whose bindings they can read too early. */
  readonly #goals: Set<FileModel>
  #loadsAtOnce: boolean | undefined

  constructor(
    private readonly tangles: ModuleGraph,
    private readonly simulatorOf: (file: FileModel) => Simulator,
    private readonly simulator: Simulator,
  ) {
    const { plan } = simulator
    this.failing = plan.members.filter((file) => this.#simulate([file], []).length > 0)
    this.atRisk =
      this.failing.length > 0 ? tangles.above(this.failing, (file) => !plan.isMember(file)) : new Set()
    this.#goals = new Set(plan.members)
    for (const reads of this.#results.values())
      for (const { read } of reads) for (const { file } of read.initPoints) this.#goals.add(file)
  }

  /** When these are evaluated one after the other. */
  from(roots: readonly Root[], mocked: Mocked): TangleFailure {
    const arrivals: { root: Root; arrival: Arrival }[] = []
    for (const root of roots) {
      if (arrivals.some(({ arrival }) => this.#loadsAll(arrival.file))) break
      for (const arrival of this.#arrivalsFrom(root.file, mocked)) arrivals.push({ root, arrival })
    }
    const files = arrivals.map(({ arrival }) => arrival.file)
    const trace = ({ instruction }: EarlyRead): TraceStep[] => {
      const inside = this.simulator.trace(files, mocked, instruction)
      const { root, arrival } = arrivals[files.indexOf(inside.entry)]!
      return [...root.way(), ...effectsOnWay(arrival), ...inside.effects]
    }
    return { reads: this.#simulate(files, mocked), trace }
  }

  #simulate(files: readonly FileModel[], mocked: Mocked): readonly EarlyRead[] {
    return remember(this.#results, `${idOf(files)} ${idOf(mocked)}`, () =>
      this.simulator.earlyReads(files, mocked),
    )
  }

  #arrivalsFrom(file: FileModel, mocked: Mocked): readonly Arrival[] {
    if (this.simulator.plan.isMember(file)) return [{ file }]
    const ends = (goal: FileModel): boolean => mocked.length === 0 && this.#loadsAll(goal)
    const make = (): EntryPaths => new EntryPaths(this.tangles, this.simulatorOf, this.#goals, ends, mocked)
    return remember(this.#entryPaths, idOf(mocked), make).from(file)
  }

  /** Whether the whole tangle is loaded once this file is. A `require` in a function may leave a part of it out. */
  #loadsAll(file: FileModel): boolean {
    const { plan } = this.simulator
    this.#loadsAtOnce ??= plan.members.every((member) =>
      this.tangles.env
        .linksInto(member, (target) => plan.isMember(target))
        .every(([link]) => timingOf(member, link) === 'eager'),
    )
    return this.#loadsAtOnce && plan.isMember(file)
  }
}
