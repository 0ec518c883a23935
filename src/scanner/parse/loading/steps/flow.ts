// A list of steps as it is written: in order, with its branches and the places where it is left.
import type { Node } from 'oxc-parser'
import { StepFlag, STEP_WIDTH, UNKNOWN, type Steps } from '../../../../facts/loading'
import type { LineMap } from '../../../../support/text'
import type { Scope } from '../terms/scope'
import type { Terms } from '../terms/terms'
import type { TopLevel } from './top-level'

const unknown = (): number => UNKNOWN

export abstract class FlowWalker {
  /** What holds for every step from here on. */
  protected flags: number = 0
  /** Nothing more runs before the end of the branch. */
  protected ended: boolean = false

  protected branches: number = 0
  /** The flags that each term was last read with, on the way here. A later read is no earlier. */
  readonly #seen = new Map<number, number>()
  readonly #seenInOrder: number[] = []

  constructor(
    protected readonly terms: Terms,
    private readonly lines: LineMap,
    readonly steps: Steps,
    /** Only for the code at the top of the file. */
    protected readonly top?: TopLevel,
  ) {}

  abstract walk(node: Node | null | undefined, scope: Scope, how?: number): void

  protected get now(): number {
    return this.steps.length / STEP_WIDTH
  }

  protected step(how: number, term: number, { start }: Node): void {
    if (this.ended) return
    const { line, column } = this.lines.at(start)
    this.steps.push(this.flags | how, term, line, column)
  }

  /** A step that need not be taken twice. */
  protected once(how: number, term: number, node: Node): void {
    const flags = this.flags | how
    const earlier = this.#seen.get(term)
    const differs = earlier === undefined ? -1 : earlier ^ flags
    if (!(differs & ~(StepFlag.tested | (StepFlag.every & ~flags)))) return
    this.#seen.set(term, flags)
    this.#seenInOrder.push(term)
    this.step(how, term, node)
  }

  /** Walks something that runs only if a test holds. Most branches have no steps, so the test's term is made last. */
  protected branch(walk: () => void, test: () => number = unknown, how: number = 0): void {
    if (this.ended) return
    const { steps } = this
    const start = steps.push(StepFlag.branch | how, UNKNOWN, 0, 0) - STEP_WIDTH
    const seenBefore = this.#seenInOrder.length
    this.branches++
    walk()
    this.branches--
    this.ended = false
    while (this.#seenInOrder.length > seenBefore) this.#seen.delete(this.#seenInOrder.pop()!)
    if (steps.length === start + STEP_WIDTH) steps.length = start
    else {
      steps[start + 1] = test()
      steps[start + 2] = steps.length
    }
  }

  protected exit(how: number = 0): void {
    if (!this.ended) this.steps.push(StepFlag.exit | how, UNKNOWN, 0, 0)
    this.ended = true
  }

  /** A `break` or `continue`. `jumps` collects its offset for `landing`. */
  protected jump(jumps: number[] | undefined): void {
    if (jumps && !this.ended) jumps.push(this.steps.push(StepFlag.exit, UNKNOWN, 0, 0) - STEP_WIDTH)
    this.ended = true
  }

  /** Walks the body of a loop or of a `case`, at whose end its jumps land. */
  protected landing(walk: (jumps: number[]) => void): void {
    const { steps } = this
    const start = steps.length
    const jumps: number[] = []
    walk(jumps)
    for (const at of jumps) steps[at + 2] = steps.length
    for (let at = start; at < steps.length; at += STEP_WIDTH)
      if (!(steps[at]! & StepFlag.branch) && !jumps.includes(at)) return
    steps.length = start
  }

  /** Drops the branches and exits that have nothing after them. */
  protected trim(): void {
    const { steps } = this
    while (steps.at(-STEP_WIDTH)! & (StepFlag.branch | StepFlag.exit)) steps.length -= STEP_WIDTH
  }
}
