// The load check for one environment. It simulates each tangle from each of its files, and only for the tangles that
// can fail does it work out which entries get into them from a failing side.
import { MODULE_EXPORTS } from '../../facts/loading'
import { firstOf, groupBy, remember } from '../../support/collections'
import { CannotCheckError } from '../../support/errors'
import type { FileModel } from '../file'
import { isEntry } from '../packages/entries'
import { DynamicImports } from './evaluation/dynamic-imports'
import { EvaluationPlan } from './evaluation/plan'
import { SimulatedTangle, type EvaluationRoot, type TangleFailure } from './evaluation/simulated-tangle'
import { Simulator, type EarlyRead } from './evaluation/simulator'
import { isStale, type ReadEffect } from './interpretation/effect'
import { Interpreter } from './interpretation/interpreter'
import type { Environment } from './linking/environment'
import { ModuleGraph } from './linking/module-graph'
import { isTest, mockedBy } from './linking/test-runners'

/** The tangles that have an early read for at least one order of loading. */
interface FailingTangles {
  /** For each file, the tangles that it may enter by a file that fails. */
  byFile: Map<FileModel, { tangle: SimulatedTangle }[]>
  dynamicImports: DynamicImports
}

const describeLimit = ({ limit, file, line, column }: ReadEffect): string | undefined =>
  limit && `The analysis gave up on the call at ${file.path}:${line}:${column}: ${limit}.`

export class EnvironmentCheck {
  readonly #simulators = new Map<FileModel, Simulator>()
  readonly #simulatedTangles = new Map<FileModel, SimulatedTangle>()
  readonly #interpreter = new Interpreter((a, b) => this.graph.inSameTangle(a, b))
  /** A tangle's id is the index of its first file. */
  readonly #failingTangleIds: readonly number[]
  readonly #unsafe: ReadonlySet<number>
  /** For each file on which the analysis gave up, the reason. */
  readonly #limits: ReadonlyMap<number, string>
  #failing: FailingTangles | undefined
  #graph: ModuleGraph | undefined

  /** The verdicts are cached. A later run on the same code simulates only the failing tangles, and only to explain them. */
  constructor(private readonly env: Environment) {
    const { codebase, options } = env
    const stored = codebase.stored.index(`loading ${options.format} ${options.platform}`, () => {
      const mayFail = (file: FileModel): boolean => this.#simulatorOf(file).plan.hasReads
      const failingTangles = this.#loadedTangles()
        .map(([first]) => first!)
        .filter((file) => mayFail(file) && this.#simulatedTangleOf(file).failing.length > 0)
        .map(({ index }) => index)
      if (failingTangles.length === 0) return { failingTangles, unsafe: [], limits: [] }
      const { byFile, dynamicImports } = (this.#failing = this.#simulateFailing(failingTangles))
      const suspects = [...new Set([...byFile.keys(), ...dynamicImports.entries])]
      const unsafe: number[] = []
      const limits: [index: number, reason: string][] = []
      for (const file of options.format ? suspects.filter(isTest) : suspects) {
        const failures = this.failuresOf(file)
        const limit = firstOf(failures, ({ reads }) => firstOf(reads, ({ read }) => describeLimit(read)))
        if (limit) limits.push([file.index, limit])
        if (failures.length > 0) unsafe.push(file.index)
      }
      return { failingTangles, unsafe, limits }
    })
    this.#failingTangleIds = stored.failingTangles
    this.#unsafe = new Set(stored.unsafe)
    this.#limits = new Map(stored.limits)
  }

  get graph(): ModuleGraph {
    return (this.#graph ??= new ModuleGraph(this.env))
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
    const { byFile, dynamicImports } = (this.#failing ??= this.#simulateFailing(this.#failingTangleIds))
    const failures = new Map<TangleFailure['reads'], TangleFailure>()
    const sequences = dynamicImports.sequencesFrom(entry)
    const simulate = (roots: EvaluationRoot[], mocked: FileModel[]): TangleFailure[] =>
      (byFile.get(roots.at(-1)!.file) ?? [])
        .map(({ tangle }) => tangle.evaluate(roots, mocked))
        .filter(({ reads }) => reads.length > 0)
    for (const roots of sequences) {
      const unmocked = simulate(roots, [])
      const mocked = unmocked.length > 0 && isTest(entry) ? mockedBy(entry, this.graph) : []
      for (const failure of mocked.length > 0 ? simulate(roots, mocked) : unmocked)
        remember(failures, failure.reads, () => failure)
    }
    return [...failures.values()].flatMap((failure) => this.#withoutRemoteStaleUses(failure, entry) ?? [])
  }

  /**
   * A compiled `export *` that runs too soon can leave hundreds of names undefined, in functions that a test never
   * calls. So only a program's entry point counts all those uses. Any other file counts its own, and a test also those
   * in the files that it imports directly.
   */
  #withoutRemoteStaleUses(failure: TangleFailure, entry: FileModel): TangleFailure | undefined {
    const isStaleStarExport = ({ read }: EarlyRead): boolean => isStale(read) && read.name !== MODULE_EXPORTS
    if (isEntry(entry) || !failure.reads.some(isStaleStarExport)) return failure
    const used = [entry, ...(isTest(entry) ? this.env.linksOf(entry).map(([, target]) => target) : [])]
    const reads = failure.reads.filter((early) => !isStaleStarExport(early) || used.includes(early.read.file))
    return reads.length > 0 ? { ...failure, reads } : undefined
  }

  /** In a test runner's environment, only the tangles that some test loads. */
  #loadedTangles(): readonly FileModel[][] {
    const { tangles } = this.graph
    if (!this.env.options.format || tangles.length === 0) return tangles
    const loaded = this.graph.withAllDependencies(this.env.codebase.all.filter(isTest))
    return tangles.filter((members) => members.some((file) => loaded.has(file)))
  }

  #simulateFailing(failingTangles: readonly number[]): FailingTangles {
    const simulated = failingTangles.map((index) => this.#simulatedTangleOf(this.env.codebase.all[index]!))
    const pairs = simulated.flatMap((tangle) => [...tangle.atRisk].map((file) => ({ file, tangle })))
    const failing = simulated.flatMap((tangle) => tangle.failing)
    return {
      byFile: groupBy(pairs, ({ file }) => file),
      dynamicImports: new DynamicImports(this.graph, this.#interpreter.values, failing),
    }
  }

  #simulatorOf(file: FileModel): Simulator {
    const members = this.graph.tangleOf(file) ?? [file]
    const make = (): Simulator => new Simulator(new EvaluationPlan(members, this.#interpreter, this.graph))
    return remember(this.#simulators, members[0]!, make)
  }

  #simulatedTangleOf(file: FileModel): SimulatedTangle {
    const make = (): SimulatedTangle =>
      new SimulatedTangle(this.graph, (each) => this.#simulatorOf(each), this.#simulatorOf(file))
    return remember(this.#simulatedTangles, file, make)
  }
}
