// Evaluates a tangle's modules in the order that a loader would, and notes the reads that come too early.
// It does not recurse, so a chain of any length is fine.
import type { FileModel } from '../../file'
import type { TraceStep, ReadEffect } from '../interpretation/effect'
import type { InitPoint } from '../linking/resolve-export'
import { NONE, type Instruction, type EvaluationPlan } from './plan'
import { Field, Kind, ROW, tableOf, type InstructionTable } from './instruction-table'

/** A module's progress is the step that it is at, or one of these. */
const LINKED = -2
const EVALUATED = 2 ** 30
/** Of a function: it has run to its end. Whatever it could read too early, it would have then. */
const RETURNED = -1
const DEPENDENCY_AWAITS = 1
const AWAITS = 2

/** The files that a test replaces with mocks, so that they never run. */
export type Mocked = readonly FileModel[]

export interface EarlyRead {
  read: ReadEffect
  /** The read itself or, for a stale import, the load that made it so. */
  instruction: Instruction
  /** The first that had not been reached. */
  initPoint: InitPoint
  /** How many loads and calls it lies in. */
  depth: number
}

/** The loads and calls that an instruction lies in, and the file that they start from. */
export interface Trace {
  entry: FileModel
  effects: TraceStep[]
}

/** What a simulation is for: its early reads, its loads, or the way to one instruction. */
interface Query {
  found?: EarlyRead[]
  loads?: Instruction[]
  until?: Instruction
}

/** The top of a file that is to run, from its start or from where it has waited. */
interface Continuation {
  entry: FileModel
  moduleId: number
  /** An offset in the table's rows. */
  next: number
  /** The stack as it was when it began to wait. */
  before: readonly number[]
}

export class Simulator {
  readonly #table: InstructionTable
  readonly #progress: Int32Array
  /** How far each site's target had got when the site ran. */
  readonly #captured: Int32Array
  /** For each body: 0, `RETURNED`, or one more than the module for which it is running. */
  readonly #marks: Int32Array
  /** For each module: 0, `AWAITS` or `DEPENDENCY_AWAITS`. */
  readonly #asyncStates: Uint8Array

  constructor(readonly plan: EvaluationPlan) {
    this.#table = tableOf(plan)
    this.#progress = new Int32Array(plan.modules.length)
    this.#captured = new Int32Array(plan.siteCount)
    this.#marks = new Int32Array(plan.bodies.length)
    this.#asyncStates = new Uint8Array(plan.modules.length)
  }

  /** What is read too early when these files are imported, one after the other. */
  earlyReads(entries: readonly FileModel[], mocked: Mocked): EarlyRead[] {
    const found: EarlyRead[] = []
    this.#simulate(entries, mocked, { found })
    return this.plan.staleUses.length > 0 ? [...found, ...this.#staleImports(found, mocked)] : found
  }

  /** Every import that is come to, in order. */
  loads(entry: FileModel, mocked: Mocked): Instruction[] {
    const loads: Instruction[] = []
    this.#simulate([entry], mocked, { loads })
    return loads
  }

  /** The way to a read, or to a load and through it. */
  trace(entries: readonly FileModel[], mocked: Mocked, until: Instruction): Trace {
    const trace = this.#simulate(entries, mocked, { until })!
    if (until.effect.kind === 'load') trace.effects.push(until.effect)
    return trace
  }

  /** After a simulation. A file that has already read through the same import too early is not named twice. */
  #staleImports(found: readonly EarlyRead[], mocked: Mocked): EarlyRead[] {
    const { staleUses, siteLoads } = this.plan
    const stale: EarlyRead[] = []
    for (const { effect, initPoints, moduleId } of staleUses) {
      const site = initPoints[2]!
      if (this.#captured[site]! >= initPoints[1]!) continue
      if (this.#progress[moduleId] === LINKED || mocked.includes(effect.file)) continue
      const read = effect as ReadEffect
      const initPoint = read.initPoints[0]!
      if (!found.some((each) => each.read.file === read.file && each.initPoint.site === initPoint.site))
        stale.push({ read, initPoint, instruction: siteLoads[site]!, depth: 0 })
    }
    return stale
  }

  /** The files that wait go on after all others, in the order in which they began to, and then run to their end. */
  #simulate(entries: readonly FileModel[], mocked: Mocked, query: Query): Trace | undefined {
    this.#progress.fill(LINKED)
    this.#captured.fill(EVALUATED)
    this.#marks.fill(0)
    this.#asyncStates.fill(0)
    for (const file of mocked) {
      const moduleId = this.plan.idOf(file)
      if (moduleId !== undefined) this.#progress[moduleId] = EVALUATED
    }
    const waiting: Continuation[] = []
    let trace: Trace | undefined
    for (const entry of entries) {
      const moduleId = this.plan.idOf(entry)!
      if (this.#progress[moduleId] !== LINKED) continue
      this.#progress[moduleId] = NONE
      const next = this.#table.starts[this.plan.tops[moduleId]!]!
      trace ??= this.#run({ entry, moduleId, next, before: [] }, query, waiting)
    }
    for (const continuation of waiting) trace ??= this.#run(continuation, query)
    return trace
  }

  #run(
    { entry, moduleId, next, before }: Continuation,
    { found, loads, until }: Query,
    waiting?: Continuation[],
  ): Trace | undefined {
    const { tops } = this.plan
    const { rows, starts, instructions } = this.#table
    const [progress, captured, marks, asyncStates] = [
      this.#progress,
      this.#captured,
      this.#marks,
      this.#asyncStates,
    ]
    /** For each body that has started another: its number, its next row and its module. */
    const stack = [...before]
    let body = tops[moduleId]!
    for (;;) {
      const row = next
      next += ROW
      const kind = rows[row + Field.kind]
      const isTop = body === tops[moduleId]
      if (isTop) progress[moduleId] = kind === Kind.end ? EVALUATED : rows[row + Field.time]!
      const waits =
        waiting &&
        (kind === Kind.wait || (kind === Kind.waitForImports && asyncStates[moduleId] === DEPENDENCY_AWAITS))
      if (kind === Kind.end || waits) {
        if (waits) {
          asyncStates[moduleId] = AWAITS
          waiting.push({ entry, moduleId, next, before: until ? [...stack] : [] })
        } else if (!isTop) marks[body] = RETURNED
        if (stack.length === before.length) return undefined
        moduleId = stack.pop()!
        next = stack.pop()!
        body = stack.pop()!
        if (waits) asyncStates[moduleId] = DEPENDENCY_AWAITS
        continue
      }
      const unreached = this.#firstUnreached(row)
      if (until && instructions[row / ROW] === until && (unreached !== NONE || kind === Kind.load))
        return { entry, effects: this.#effectsOf(stack) }
      if (unreached !== NONE) {
        if (kind === Kind.read) found?.push(earlyRead(instructions[row / ROW]!, unreached, stack.length / 3))
        continue
      }
      if (loads && kind === Kind.load) loads.push(instructions[row / ROW]!)
      const runs = rows[row + Field.runs]!
      const started = rows[row + Field.moduleId]!
      if (runs === NONE) continue
      if (started === NONE) {
        if (marks[runs] === RETURNED || marks[runs] === moduleId + 1) continue
        marks[runs] = moduleId + 1
      } else {
        const isNew = progress[started] === LINKED
        const site = rows[row + Field.site]!
        if (site !== NONE) captured[site] = isNew ? EVALUATED : progress[started]!
        if (asyncStates[started] === AWAITS) asyncStates[moduleId] = DEPENDENCY_AWAITS
        if (!isNew) continue
        progress[started] = NONE
      }
      stack.push(body, next, moduleId)
      body = runs
      next = starts[runs]!
      if (started !== NONE) moduleId = started
    }
  }

  /** Which of a row's initialisation points. */
  #firstUnreached(row: number): number {
    const { rows, initPoints } = this.#table
    const first = rows[row + Field.initPoints]!
    const end = rows[row + ROW + Field.initPoints]!
    for (let at = first; at < end; at += 3) {
      const got =
        initPoints[at + 2] === NONE ? this.#progress[initPoints[at]!]! : this.#captured[initPoints[at + 2]!]!
      if (got < initPoints[at + 1]!) return (at - first) / 3
    }
    return NONE
  }

  #effectsOf(stack: readonly number[]): TraceStep[] {
    const effects: TraceStep[] = []
    for (let at = 0; at < stack.length; at += 3)
      effects.push(this.#table.instructions[stack[at + 1]! / ROW - 1]!.effect as TraceStep)
    return effects
  }
}

function earlyRead(instruction: Instruction, unreached: number, depth: number): EarlyRead {
  const read = instruction.effect as ReadEffect
  return { read, instruction, initPoint: read.initPoints[unreached]!, depth }
}
