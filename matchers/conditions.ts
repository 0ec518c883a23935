import type { Condition, Rule } from '../src/language/rules/contracts'
import { asCondition, rejectExtra } from '../src/language/subjects/subject'
import { toSubject } from '../src/language/subjects/to-subject'
import { heading } from '../src/report/violations'
import { rules } from '../src/rule-maker'
import { failureOf, rulesOf, type Policy } from '../src/language/rules/policy'
import type { MatcherResult, MatcherState } from './runner'

export type Matcher<Args extends unknown[]> = (
  this: MatcherState,
  received: unknown,
  ...args: Args
) => MatcherResult

/** A condition as a matcher. `.not` is `shouldNot`, and so more than the opposite: no element may meet it. */
export function matcherFor<Args extends unknown[]>(
  name: string,
  make: (...args: Args) => Condition<never>,
): Matcher<Args> {
  return function (received, ...args) {
    const negated = this.isNot === true
    const failure = failureOf(
      rules.should(toSubject(received, rules, name), asCondition(make(...args), name), negated),
    )
    return { pass: (failure === undefined) !== negated, message: () => failure ?? '' }
  }
}

export function toHold(this: MatcherState, received: unknown): MatcherResult {
  rejectExtra('toHold', [...arguments].slice(1), 0)
  const all = rulesOf(received, 'toHold')
  const subject = received as Rule | Policy
  const failure = failureOf(subject)
  const title = 'rules' in subject ? subject.description : heading(all[0]!)
  return {
    pass: failure === undefined,
    message: () => failure ?? `${title}\nIt was expected to be broken, and it holds.`,
  }
}
