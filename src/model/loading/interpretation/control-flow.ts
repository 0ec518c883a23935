// Which of a function's steps one call of it reaches, given its arguments.
import { Op, StepFlag, STEP_WIDTH, type FunctionTerm } from '../../../facts/loading'
import { truthOf } from './constants'
import type { Context } from './context'

/**
 * Visits each step by its offset. Its flags have `maybe` unless it is reached for certain.
 * With `pastAwaits` it goes on where an async function would return to its caller, and those steps have `later`.
 */
export function eachStep(
  context: Context,
  visit: (at: number, flags: number) => void,
  pastAwaits: boolean = false,
): void {
  const steps = stepsOf(context)
  /** The offsets at which the stretches end that may or may not run. */
  let unsure: number[] = []
  let later = 0
  for (let at = 0; at < steps.length;) {
    const flags = steps[at]!
    let next = at + STEP_WIDTH
    if (unsure.length > 0) unsure = unsure.filter((end) => end > at)
    if (flags & StepFlag.branch) {
      const holds = isTaken(flags, steps[at + 1]!, context)
      if (holds === false) next = steps[at + 2]!
      else if (holds === undefined) unsure.push(steps[at + 2]!)
    } else if (!(flags & StepFlag.exit))
      visit(at, flags | later | (unsure.length > 0 ? StepFlag.conditional : 0))
    else if (pastAwaits && flags & StepFlag.await) later = StepFlag.deferred
    else {
      // Whoever came this far skips the rest of the stretch. Whoever did not may run what lies between there and the landing.
      const landing = steps[at + 2] || steps.length
      next = Math.min(landing, ...unsure)
      if (!unsure.includes(landing)) unsure.push(landing)
    }
    at = next
  }
}

/** Whether every way through a function calls this term, as in `if (quiet) return task(); log(); return task()`. */
export function alwaysCalls(context: Context, callee: number): boolean {
  const steps = stepsOf(context)
  const outcomeOf = (from: number, to: number): 'calls' | 'leaves' | undefined => {
    /** The outcome of the step before, if that was a branch. */
    let before: ReturnType<typeof outcomeOf>
    for (let at = from; at < Math.min(to, steps.length);) {
      const [flags, index, end] = [steps[at]!, steps[at + 1]!, steps[at + 2]!]
      if (flags & StepFlag.exit) return 'leaves'
      if (flags & StepFlag.branch) {
        const holds = isTaken(flags, index, context)
        const inside = holds === false ? undefined : outcomeOf(at + STEP_WIDTH, end)
        if (inside === 'leaves' || (inside && (holds || (flags & StepFlag.else && before)))) return inside
        ;[before, at] = [inside, end]
        continue
      }
      const term = flags & (StepFlag.load | StepFlag.deferred) ? undefined : context.module.terms[index]
      if (term?.[0] === Op.call && (term[1] === callee || isItself(term[1], context))) return 'calls'
      ;[before, at] = [undefined, at + STEP_WIDTH]
    }
    return undefined
  }
  return outcomeOf(0, steps.length) === 'calls'
}

/** A way that recurses ends in one of the others. */
function isItself(callee: number, { module, within }: Context): boolean {
  const term = module.terms[callee]
  return (term?.[0] === Op.name ? module.bindings.get(term[1])?.value : callee) === within
}

const isTaken = (flags: number, test: number, context: Context): boolean | undefined =>
  truthOf(test, context) ?? (flags & StepFlag.unlikely ? false : undefined)

export function stepsOf({ module, within, outer }: Context): readonly number[] {
  return outer ? (module.terms[within] as FunctionTerm)[2] : module.steps
}
