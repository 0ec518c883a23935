// Evaluates a tangle's modules in the order that a loader would, and notes the reads that come too early.
// It does not recurse, so a chain of any length is fine.
import { HOISTED } from '../../../facts/loading'
import type { FileModel } from '../../file'
import type { TraceStep, ReadEffect } from '../interpretation/effect'
import type { InitPoint } from '../linking/resolve-export'
import { Column, Opcode, ROW_WIDTH, tableOf, type InstructionTable } from './instruction-table'
import { NONE, type Instruction, type EvaluationPlan } from './plan'

/** A module's progress is the number of the step that it is at, or one of these three. */
const LINKED = -2
const STARTED = HOISTED
const EVALUATED = 2 ** 30
/** A function that has run to its end is not run again: any read that is early now was early then. */
const RETURNED = -1
const DEPENDENCY_AWAITS = 1
const AWAITS = 2

/** The files that a test replaces with mocks, so that they never run. */
export type MockedFiles = readonly FileModel[]

export interface EarlyRead {
  read: ReadEffect
  /** The read's own instruction or, for a stale import, the load that ran too soon. */
  instruction: Instruction
  /** The first of the read's initialisation points that had not been reached. */
  initPoint: InitPoint
  /** How many loads and calls were in progress. */
  depth: number
}

/** The loads and calls that lead to an instruction, like a stack trace, and the file that they start from. */
export interface Trace {
  entry: FileModel
  effects: TraceStep[]
}

/** What a simulation is run for: to collect early reads, to collect loads, or to stop at one instruction for its trace. */
interface SimulationGoal {
  earlyReads?: EarlyRead[]
  loads?: Instruction[]
  until?: Instruction
}

/** A module's top-level code that is about to run: from its start, or from the `await` that suspended it. */
interface Continuation {
  entry: FileModel
  moduleId: number
  /** An offset in the table's rows. */
  nextRow: number
  /** The stack at the moment when it was suspended. */
  savedStack: readonly number[]
}

export class Simulator {
  readonly #table: InstructionTable
  readonly #progress: Int32Array
  /** For each import site, the progress of the imported module when that import ran. */
  readonly #progressAtSite: Int32Array
  /** For each body: 0 if it has not run, `RETURNED`, or while it runs one more than the id of the module that called it. */
  readonly #bodyStates: Int32Array
  /** For each module: 0, `AWAITS` or `DEPENDENCY_AWAITS`. */
  readonly #asyncStates: Uint8Array

  constructor(readonly plan: EvaluationPlan) {
    this.#table = tableOf(plan)
    this.#progress = new Int32Array(plan.modules.length)
    this.#progressAtSite = new Int32Array(plan.siteCount)
    this.#bodyStates = new Int32Array(plan.bodies.length)
    this.#asyncStates = new Uint8Array(plan.modules.length)
  }

  /** The early reads when these files are imported one after the other. */
  earlyReads(entries: readonly FileModel[], mocked: MockedFiles): EarlyRead[] {
    const found: EarlyRead[] = []
    this.#simulate(entries, mocked, { earlyReads: found })
    return this.plan.staleUses.length > 0 ? [...found, ...this.#staleImports(found, mocked)] : found
  }

  /** Every load that runs when the entry is imported, in order. */
  loads(entry: FileModel, mocked: MockedFiles): Instruction[] {
    const loads: Instruction[] = []
    this.#simulate([entry], mocked, { loads })
    return loads
  }

  /** The trace that leads to a read. That of a load ends with the load itself. */
  trace(entries: readonly FileModel[], mocked: MockedFiles, until: Instruction): Trace {
    const trace = this.#simulate(entries, mocked, { until })!
    if (until.effect.kind === 'load') trace.effects.push(until.effect)
    return trace
  }

  /** The stale imports that the last simulation left. One through which its file has an early read already is left out. */
  #staleImports(found: readonly EarlyRead[], mocked: MockedFiles): EarlyRead[] {
    const { staleUses, siteLoads } = this.plan
    const stale: EarlyRead[] = []
    for (const { effect, initPoints, moduleId } of staleUses) {
      const site = initPoints[2]!
      if (this.#progressAtSite[site]! >= initPoints[1]!) continue
      if (this.#progress[moduleId] === LINKED || mocked.includes(effect.file)) continue
      const read = effect as ReadEffect
      const initPoint = read.initPoints[0]!
      if (!found.some((each) => each.read.file === read.file && each.initPoint.site === initPoint.site))
        stale.push({ read, initPoint, instruction: siteLoads[site]!, depth: 0 })
    }
    return stale
  }

  /** Modules that `await` resume after all others, in the order in which they were suspended, and then run to their end. */
  #simulate(entries: readonly FileModel[], mocked: MockedFiles, goal: SimulationGoal): Trace | undefined {
    this.#progress.fill(LINKED)
    this.#progressAtSite.fill(EVALUATED)
    this.#bodyStates.fill(0)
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
      this.#progress[moduleId] = STARTED
      const nextRow = this.#table.starts[this.plan.topLevelBodies[moduleId]!]!
      trace ??= this.#run({ entry, moduleId, nextRow, savedStack: [] }, goal, waiting)
    }
    for (const continuation of waiting) trace ??= this.#run(continuation, goal)
    return trace
  }

  #run(
    { entry, moduleId, nextRow, savedStack }: Continuation,
    { earlyReads, loads, until }: SimulationGoal,
    waiting?: Continuation[],
  ): Trace | undefined {
    const { topLevelBodies } = this.plan
    const { rows, starts, instructions } = this.#table
    const progress = this.#progress
    /** Three numbers for each body that waits for a call or a load to return: its index, its next row and its module. */
    const stack = [...savedStack]
    let body = topLevelBodies[moduleId]!
    for (;;) {
      const row = nextRow
      nextRow += ROW_WIDTH
      const kind = rows[row + Column.kind]
      const isTopLevel = body === topLevelBodies[moduleId]
      if (isTopLevel) progress[moduleId] = kind === Opcode.end ? EVALUATED : rows[row + Column.stepNumber]!
      const importWaits = kind === Opcode.waitForImports && this.#asyncStates[moduleId] === DEPENDENCY_AWAITS
      const waits = waiting && (kind === Opcode.wait || importWaits)
      if (kind === Opcode.end || waits) {
        if (waits) {
          this.#asyncStates[moduleId] = AWAITS
          waiting.push({ entry, moduleId, nextRow, savedStack: until ? [...stack] : [] })
        } else if (!isTopLevel) this.#bodyStates[body] = RETURNED
        if (stack.length === savedStack.length) return undefined
        moduleId = stack.pop()!
        nextRow = stack.pop()!
        body = stack.pop()!
        if (waits) this.#asyncStates[moduleId] = DEPENDENCY_AWAITS
        continue
      }
      const unreached = this.#firstUnreached(row)
      if (until && instructions[row / ROW_WIDTH] === until && (unreached !== NONE || kind === Opcode.load))
        return { entry, effects: this.#traceOf(stack) }
      if (unreached !== NONE) {
        if (kind === Opcode.read)
          earlyReads?.push(earlyRead(instructions[row / ROW_WIDTH]!, unreached, stack.length / 3))
        continue
      }
      if (loads && kind === Opcode.load) loads.push(instructions[row / ROW_WIDTH]!)
      const nextBody = rows[row + Column.body]!
      const loadedModule = rows[row + Column.moduleId]!
      if (nextBody === NONE) continue
      if (loadedModule === NONE) {
        if (this.#bodyStates[nextBody] === RETURNED || this.#bodyStates[nextBody] === moduleId + 1) continue
        this.#bodyStates[nextBody] = moduleId + 1
      } else {
        const isNew = progress[loadedModule] === LINKED
        const site = rows[row + Column.site]!
        if (site !== NONE) this.#progressAtSite[site] = isNew ? EVALUATED : progress[loadedModule]!
        if (this.#asyncStates[loadedModule] === AWAITS) this.#asyncStates[moduleId] = DEPENDENCY_AWAITS
        if (!isNew) continue
        progress[loadedModule] = STARTED
      }
      stack.push(body, nextRow, moduleId)
      body = nextBody
      nextRow = starts[nextBody]!
      if (loadedModule !== NONE) moduleId = loadedModule
    }
  }

  /** The index of the row's first initialisation point that has not been reached, or `NONE`. */
  #firstUnreached(row: number): number {
    const { rows, initPoints } = this.#table
    const first = rows[row + Column.initPoints]!
    const end = rows[row + ROW_WIDTH + Column.initPoints]!
    for (let at = first; at < end; at += 3) {
      const site = initPoints[at + 2]!
      const reached = site === NONE ? this.#progress[initPoints[at]!]! : this.#progressAtSite[site]!
      if (reached < initPoints[at + 1]!) return (at - first) / 3
    }
    return NONE
  }

  #traceOf(stack: readonly number[]): TraceStep[] {
    const effects: TraceStep[] = []
    for (let at = 0; at < stack.length; at += 3)
      effects.push(this.#table.instructions[stack[at + 1]! / ROW_WIDTH - 1]!.effect as TraceStep)
    return effects
  }
}

function earlyRead(instruction: Instruction, unreached: number, depth: number): EarlyRead {
  const read = instruction.effect as ReadEffect
  return { read, instruction, initPoint: read.initPoints[unreached]!, depth }
}
