// The base of the walker. It writes the list of steps, with its branches and jumps, and knows no syntax.
import type { Node } from 'oxc-parser'
import { StepField, StepFlag, STEP_WIDTH, UNKNOWN, type Steps } from '../../../../facts/loading'
import type { LineMap } from '../../../../support/text'
import type { LexicalScope } from '../terms/scope'
import type { TermBuilder } from '../terms/terms'
import type { TopLevelBindings } from './top-level'

const unknownTest = (): number => UNKNOWN

export abstract class FlowWalker {
  /** Flags that every step gets from here on. */
  protected inheritedFlags: number = 0
  /** Set after a `return`, `throw` or `break`: the rest of the current branch never runs. */
  protected isUnreachable: boolean = false

  protected branchDepth: number = 0
  /** The terms that every path to here has read, with their flags. A second read cannot be earlier, so it needs no step. */
  readonly #readFlags = new Map<number, number>()
  readonly #readTerms: number[] = []

  constructor(
    protected readonly terms: TermBuilder,
    private readonly lines: LineMap,
    readonly steps: Steps,
    /** Set while the file's top-level code is walked, and not in a function. */
    protected readonly topLevel?: TopLevelBindings,
  ) {}

  abstract walk(node: Node | null | undefined, scope: LexicalScope, flags?: number): void

  protected get stepCount(): number {
    return this.steps.length / STEP_WIDTH
  }

  protected addStep(flags: number, term: number, { start }: Node): void {
    if (this.isUnreachable) return
    const { line, column } = this.lines.at(start)
    this.steps.push(this.inheritedFlags | flags, term, line, column)
  }

  /** Adds a read, unless an earlier read of the term covers it: one that differs only in `tested`, or read all members. */
  protected addStepOnce(flags: number, term: number, node: Node): void {
    const allFlags = this.inheritedFlags | flags
    const earlier = this.#readFlags.get(term)
    const differs = earlier === undefined ? -1 : earlier ^ allFlags
    if (!(differs & ~(StepFlag.tested | (StepFlag.allMembers & ~allFlags)))) return
    this.#readFlags.set(term, allFlags)
    this.#readTerms.push(term)
    this.addStep(flags, term, node)
  }

  /** Walks code that runs only if a test holds. Most branches have no steps, so the test's term is made only on demand. */
  protected branch(walk: () => void, test: () => number = unknownTest, flags: number = 0): void {
    if (this.isUnreachable) return
    const { steps } = this
    const start = steps.push(StepFlag.branch | flags, UNKNOWN, 0, 0) - STEP_WIDTH
    const readBefore = this.#readTerms.length
    this.branchDepth++
    walk()
    this.branchDepth--
    this.isUnreachable = false
    while (this.#readTerms.length > readBefore) this.#readFlags.delete(this.#readTerms.pop()!)
    if (steps.length === start + STEP_WIDTH) steps.length = start
    else {
      steps[start + StepField.term] = test()
      steps[start + StepField.jump] = steps.length
    }
  }

  protected exit(flags: number = 0): void {
    if (!this.isUnreachable) this.steps.push(StepFlag.exit | flags, UNKNOWN, 0, 0)
    this.isUnreachable = true
  }

  /** A `break` or `continue`. Its offset goes into `jumps`, so that `withJumpTarget` can fill in where it leads. */
  protected jump(jumps: number[] | undefined): void {
    if (jumps && !this.isUnreachable) jumps.push(this.steps.push(StepFlag.exit, UNKNOWN, 0, 0) - STEP_WIDTH)
    this.isUnreachable = true
  }

  /** Walks the body of a loop or a `case`, and points its jumps at its end. Drops a body of only branches and jumps. */
  protected withJumpTarget(walk: (jumps: number[]) => void): void {
    const { steps } = this
    const start = steps.length
    const jumps: number[] = []
    walk(jumps)
    for (const at of jumps) steps[at + StepField.jump] = steps.length
    for (let at = start; at < steps.length; at += STEP_WIDTH)
      if (!(steps[at]! & StepFlag.branch) && !jumps.includes(at)) return
    steps.length = start
  }

  /** Drops the branches and exits that have nothing after them. */
  protected trimTrailingJumps(): void {
    const { steps } = this
    while (steps.at(-STEP_WIDTH)! & (StepFlag.branch | StepFlag.exit)) steps.length -= STEP_WIDTH
  }
}
