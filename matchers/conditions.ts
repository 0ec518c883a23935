// Turns a condition into a matcher, and defines `toHold`.
import { rejectExtra } from '../src/language/arguments/checks'
import type { Condition } from '../src/language/define/condition'
import type { Rule } from '../src/language/rules/contracts'
import { asCondition } from '../src/language/rules/apply-condition'
import { failureOf, rulesOf, type Policy } from '../src/language/rules/policy'
import { clauseOf, ruleOf } from '../src/language/rules/rule'
import { toSubject } from '../src/language/subjects/to-subject'
import { emptyRecording } from '../src/report/ci/recording'
import { ruleHeading } from '../src/report/failure-message'
import { runAssertion, type MatcherResult, type MatcherState } from './runner'

export type Matcher<Args extends unknown[]> = (
  this: MatcherState,
  received: unknown,
  ...args: Args
) => MatcherResult

// oxlint-disable-next-line no-explicit-any -- what `expect.extend` asks for
export type AnyMatcher = Matcher<any[]>

/** The matcher for a condition. `.not` means `shouldNot`: no element may meet it, which is stricter than "not all do". */
export function matcherFor<Args extends unknown[]>(
  name: string,
  make: (...args: Args) => Condition<never>,
): Matcher<Args> {
  return function (received, ...args) {
    const negated = this.isNot === true
    const failure = runAssertion(this, name, (recording) => {
      const clause = clauseOf(toSubject(received, name), asCondition(make(...args), name), negated)
      return failureOf(ruleOf(clause), recording)
    })
    return { pass: (failure === undefined) !== negated, message: () => failure ?? '' }
  }
}

export function toHold(this: MatcherState, received: unknown): MatcherResult {
  rejectExtra('toHold', [...arguments].slice(1), 0)
  const all = rulesOf(received, 'toHold')
  const subject = received as Rule | Policy
  // Under `.not` violations are expected, so they are not reported to CI.
  const failure = this.isNot
    ? failureOf(subject, emptyRecording())
    : runAssertion(this, 'toHold', (recording) => failureOf(subject, recording))
  const title = 'rules' in subject ? subject.description : ruleHeading(all[0]!)
  return {
    pass: failure === undefined,
    message: () => failure ?? `${title}\n.not.toHold() expected violations, but there are none.`,
  }
}
