// What goes wrong in one realm, for each file that is imported first.
import { firstOf, groupBy, remember } from '../../support/collections'
import { CannotCheckError } from '../../support/errors'
import type { FileModel } from '../file'
import { isEntry } from '../packages/entries'
import { DynamicImports } from './evaluation/dynamic-imports'
import { EvaluationPlan } from './evaluation/plan'
import { SimulatedTangle, type Root, type TangleFailure } from './evaluation/simulated-tangle'
import { Simulator, type EarlyRead } from './evaluation/simulator'
import { isStale, type ReadEffect } from './interpretation/effect'
import { Effects } from './interpretation/effects'
import { MODULE_EXPORTS } from './linking/module-record'
import type { Realm } from './linking/realm'
import { ModuleGraph } from './linking/module-graph'
import { isTest, mockedBy } from './linking/test-runners'

/** The tangles that go wrong from some side. */
interface Risks {
  /** For each file, those that it may get into from such a side. */
  byFile: Map<FileModel, { tangle: SimulatedTangle }[]>
  dynamicImports: DynamicImports
}

const describeLimit = ({ limit, file, line, column }: ReadEffect): string | undefined =>
  limit && `It reaches its limit of depth in the call at ${file.path}:${line}:${column}: ${limit}.`

export class RealmCheck {
  readonly #simulators = new Map<FileModel, Simulator>()
  readonly #simulated = new Map<FileModel, SimulatedTangle>()
  readonly #effects = new Effects((a, b) => this.tangles.inSameTangle(a, b))
  /** Each by the index of its first file. */
  readonly #failingTangles: readonly number[]
  readonly #unsafe: ReadonlySet<number>
  /** For each file whose loading could not be followed to its end, the reason. */
  readonly #limits: ReadonlyMap<number, string>
  #risks: Risks | undefined
  #tangles: ModuleGraph | undefined
  #tested: Set<FileModel> | undefined

  /** A later run on the same code has its verdicts at once, and looks again only at the tangles that go wrong. */
  constructor(private readonly realm: Realm) {
    const { codebase, host } = realm
    const stored = codebase.stored.index(`loading ${host.format} ${host.platform}`, () => {
      const failingTangles = this.tangles.all
        .filter((members) => members.some((file) => this.#isReached(file)))
        .map(([first]) => first!)
        .filter((file) => this.#simulatorOf(file).plan.hasReads && this.#simulatedAt(file).failing.length > 0)
        .map(({ index }) => index)
      if (failingTangles.length === 0) return { failingTangles, unsafe: [], limits: [] }
      const { byFile, dynamicImports } = (this.#risks = this.#findRisks(failingTangles))
      const suspects = [...new Set([...byFile.keys(), ...dynamicImports.entries])]
      const unsafe: number[] = []
      const limits: [index: number, reason: string][] = []
      for (const file of suspects.filter((each) => this.#isAsked(each))) {
        const failures = this.failuresOf(file)
        const limit = firstOf(failures, ({ reads }) => firstOf(reads, ({ read }) => describeLimit(read)))
        if (limit) limits.push([file.index, limit])
        if (failures.length > 0) unsafe.push(file.index)
      }
      return { failingTangles, unsafe, limits }
    })
    this.#failingTangles = stored.failingTangles
    this.#unsafe = new Set(stored.unsafe)
    this.#limits = new Map(stored.limits)
  }

  get tangles(): ModuleGraph {
    return (this.#tangles ??= new ModuleGraph(this.realm))
  }

  isSafe(entry: FileModel): boolean {
    const limit = this.#limits.get(entry.index)
    if (limit)
      throw new CannotCheckError(
        `loadSafely cannot tell whether ${entry.path} loads. ${limit} Move that call out of the cycle, or leave the file out of the rule.`,
      )
    return !this.#unsafe.has(entry.index)
  }

  failuresOf(entry: FileModel): TangleFailure[] {
    const { byFile, dynamicImports } = (this.#risks ??= this.#findRisks(this.#failingTangles))
    const failures = new Map<TangleFailure['reads'], TangleFailure>()
    const sequences = dynamicImports.sequencesFrom(entry)
    const simulate = (roots: Root[], mocked: FileModel[]): TangleFailure[] =>
      (byFile.get(roots.at(-1)!.file) ?? [])
        .map(({ tangle }) => tangle.from(roots, mocked))
        .filter(({ reads }) => reads.length > 0)
    for (const roots of sequences) {
      const plain = simulate(roots, [])
      const mocked = plain.length > 0 && isTest(entry) ? mockedBy(entry, this.tangles) : []
      for (const failure of mocked.length > 0 ? simulate(roots, mocked) : plain)
        remember(failures, failure.reads, () => failure)
    }
    return [...failures.values()].flatMap((failure) => this.#thatMatters(failure, entry) ?? [])
  }

  /**
   * One `export *` that comes too soon can leave hundreds of names undefined, in functions that a test never calls.
   * So only a program counts all those uses. Another file counts its own, and a test those of the files that it imports.
   */
  #thatMatters(failure: TangleFailure, entry: FileModel): TangleFailure | undefined {
    const isMissedCopy = ({ read }: EarlyRead): boolean => isStale(read) && read.name !== MODULE_EXPORTS
    if (isEntry(entry) || !failure.reads.some(isMissedCopy)) return failure
    const used = [entry, ...(isTest(entry) ? this.realm.linksOf(entry).map(([, target]) => target) : [])]
    const reads = failure.reads.filter((early) => !isMissedCopy(early) || used.includes(early.read.file))
    return reads.length > 0 ? { ...failure, reads } : undefined
  }

  /** A runner's realm is asked only about tests. */
  #isAsked(file: FileModel): boolean {
    return !this.realm.host.format || isTest(file)
  }

  #isReached(file: FileModel): boolean {
    if (!this.realm.host.format) return true
    return (this.#tested ??= this.tangles.everBelow(this.realm.codebase.all.filter(isTest))).has(file)
  }

  #findRisks(failingTangles: readonly number[]): Risks {
    const simulated = failingTangles.map((index) => this.#simulatedAt(this.realm.codebase.all[index]!))
    const pairs = simulated.flatMap((tangle) => [...tangle.atRisk].map((file) => ({ file, tangle })))
    const failing = simulated.flatMap((tangle) => tangle.failing)
    return {
      byFile: groupBy(pairs, ({ file }) => file),
      dynamicImports: new DynamicImports(this.tangles, this.#effects.values, failing),
    }
  }

  #simulatorOf(file: FileModel): Simulator {
    const members = this.tangles.around(file) ?? [file]
    const make = (): Simulator => new Simulator(new EvaluationPlan(members, this.#effects, this.tangles))
    return remember(this.#simulators, members[0]!, make)
  }

  #simulatedAt(file: FileModel): SimulatedTangle {
    const make = (): SimulatedTangle =>
      new SimulatedTangle(this.tangles, (each) => this.#simulatorOf(each), this.#simulatorOf(file))
    return remember(this.#simulated, file, make)
  }
}
