import { runAndRecord, type Recording } from '../../report/ci/recording'
import { CannotCheckError } from '../../support/errors'
import { plural } from '../../support/text'
import { BRAND, brandOf, type Brand } from '../arguments/brand'
import { asName, rejectExtra, wrongArgument } from '../arguments/checks'
import type { Rule, RuleResult } from './contracts'
import { failuresOf, ViolationError } from './rule'

/**
 * The result of `policy.evaluate()`: the violations of all the policy's rules, and a result for each rule.
 * @example policy.evaluate().results.filter((result) => !result.passed)
 */
export interface PolicyResult extends RuleResult {
  /** One result for each rule, in order. @example result.results.map(({ description }) => description) */
  results: (RuleResult & { description: string })[]
}

/**
 * A named group of rules. Made by `policy()`.
 * @example expect(policy('conventions', [naming, layering])).toHold()
 */
export class Policy {
  /** The policy's name. @example test(conventions.description, () => conventions.check()) */
  readonly description: string
  /** The rules, including those of nested policies. @example conventions.rules.map((rule) => rule.description) */
  readonly rules: readonly Rule[]

  /** @internal */
  constructor(name: string, rules: readonly Rule[]) {
    this.description = name
    this.rules = rules
  }

  /** @internal */
  get [BRAND](): Brand {
    return 'policy'
  }

  /** Checks every rule and returns the results as plain data. @example JSON.stringify(conventions.evaluate()) */
  evaluate(): PolicyResult {
    const results = this.rules.map((rule) => ({ description: rule.description, ...rule.evaluate() }))
    return {
      passed: results.every(({ passed }) => passed),
      violations: results.flatMap(({ violations }) => violations),
      results,
    }
  }

  /** Throws one `ViolationError` for all the broken rules. @example test('conventions', () => conventions.check()) */
  check(): void {
    const failure = runAndRecord(this.description, (recording) => failureOf(this, recording))
    if (failure) throw new ViolationError(failure)
  }
}

/**
 * Groups rules, so that all their failures are reported at once.
 * @example policy('conventions', [naming.as('naming'), layered([ui, domain])])
 */
export function policy(name: string, rules: readonly (Rule | Policy)[]): Policy {
  rejectExtra('policy', arguments, 2)
  asName(name, 'policy')
  if (!Array.isArray(rules) || rules.length === 0)
    throw new CannotCheckError(`The policy "${name}" needs an array with at least one rule.`)
  return new Policy(
    name,
    rules.flatMap((each) => rulesOf(each, 'policy')),
  )
}

export function rulesOf(value: unknown, apiName: string): readonly Rule[] {
  if (brandOf(value) === 'rule') return [value as Rule]
  if (brandOf(value) === 'policy') return (value as Policy).rules
  const hint = brandOf(value) === 'subject' ? 'Make a rule from it with .should(…) or .shouldNot(…).' : ''
  throw wrongArgument(apiName, 'a rule or a policy', value, hint)
}

/** Joins the failure messages of a policy's rules under its name. A single rule's message is returned as it is. */
export function joinFailures(subject: Rule | Policy, failures: readonly string[]): string | undefined {
  if (failures.length === 0 || !('rules' in subject)) return failures[0]
  return [
    `${subject.description}: ${failures.length} of ${plural(subject.rules.length, 'rule')} broken`,
    ...failures,
  ].join('\n\n')
}

/** Checks a rule or a policy, and returns its failure message if it is broken. */
export function failureOf(subject: Rule | Policy, recording: Recording): string | undefined {
  return joinFailures(subject, failuresOf(rulesOf(subject, 'toHold'), recording))
}
