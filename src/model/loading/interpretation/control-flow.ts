// Works out which steps of a function one call reaches, given its arguments.
import { Op, StepFlag, STEP_WIDTH, Slot, StepField, type FunctionTerm } from '../../../facts/loading'
import type { Position } from '../../../support/text'
import { truthOf } from './constants'
import type { ExecutionContext } from './context'

export interface ReachedStep extends Position {
  /** How many of the context's steps come before it. */
  index: number
  term: number
}

/**
 * Visits each step that may run. One that is not certain to be reached gets the flag `conditional`. With `pastAwaits`,
 * it goes on where an async function would return to its caller, and those steps get the flag `deferred`.
 */
export function forEachReachedStep(
  context: ExecutionContext,
  visit: (step: ReachedStep, flags: number) => void,
  pastAwaits: boolean = false,
): void {
  const steps = stepsOf(context)
  /** The offsets at which the open branches end that may or may not be taken. */
  let uncertainEnds: number[] = []
  let deferred = 0
  for (let at = 0; at < steps.length;) {
    const [flags, term] = [steps[at]!, steps[at + StepField.term]!]
    let next = at + STEP_WIDTH
    if (uncertainEnds.length > 0) uncertainEnds = uncertainEnds.filter((end) => end > at)
    if (flags & StepFlag.branch) {
      const holds = isTaken(flags, term, context)
      if (holds === false) next = steps[at + StepField.jump]!
      else if (holds === undefined) uncertainEnds.push(steps[at + StepField.jump]!)
    } else if (!(flags & StepFlag.exit)) {
      const [line, column] = [steps[at + StepField.line]!, steps[at + StepField.column]!]
      const conditional = uncertainEnds.length > 0 ? StepFlag.conditional : 0
      visit({ index: at / STEP_WIDTH, term, line, column }, flags | deferred | conditional)
    } else if (pastAwaits && flags & StepFlag.await) deferred = StepFlag.deferred
    else {
      // A run that gets here skips the rest of the branch. One that did not may reach the steps up to the target.
      const jumpTarget = steps[at + StepField.jump] || steps.length
      next = Math.min(jumpTarget, ...uncertainEnds)
      if (!uncertainEnds.includes(jumpTarget)) uncertainEnds.push(jumpTarget)
    }
    at = next
  }
}

/** Whether every path through a function calls this term, as in `if (quiet) return task(); log(); return task()`. */
export function alwaysCalls(context: ExecutionContext, callee: number): boolean {
  const steps = stepsOf(context)
  const outcomeOf = (from: number, to: number): 'calls' | 'leaves' | undefined => {
    /** The outcome of the step before, if that was a branch. */
    let previousOutcome: ReturnType<typeof outcomeOf>
    for (let at = from; at < Math.min(to, steps.length);) {
      const [flags, index, end] = [steps[at]!, steps[at + StepField.term]!, steps[at + StepField.jump]!]
      if (flags & StepFlag.exit) return 'leaves'
      if (flags & StepFlag.branch) {
        const holds = isTaken(flags, index, context)
        const inside = holds === false ? undefined : outcomeOf(at + STEP_WIDTH, end)
        if (inside === 'leaves' || (inside && (holds || (flags & StepFlag.else && previousOutcome))))
          return inside
        ;[previousOutcome, at] = [inside, end]
        continue
      }
      const term = flags & (StepFlag.load | StepFlag.deferred) ? undefined : context.module.terms[index]
      if (term?.[0] === Op.call && (term[1] === callee || isRecursiveCall(term[1], context))) return 'calls'
      ;[previousOutcome, at] = [undefined, at + STEP_WIDTH]
    }
    return undefined
  }
  return outcomeOf(0, steps.length) === 'calls'
}

/** A path that recurses must end in one of the other paths, so it counts like them. */
function isRecursiveCall(callee: number, { module, functionIndex }: ExecutionContext): boolean {
  const term = module.terms[callee]
  return (term?.[0] === Op.name ? module.bindings.get(term[1])?.value : callee) === functionIndex
}

const isTaken = (flags: number, test: number, context: ExecutionContext): boolean | undefined =>
  truthOf(test, context) ?? (flags & StepFlag.unlikely ? false : undefined)

export function stepsOf({ module, functionIndex, outer }: ExecutionContext): readonly number[] {
  return outer ? (module.terms[functionIndex] as FunctionTerm)[Slot.steps] : module.steps
}
