// For conditions that judge a part of their element with another condition: an export, a member, a parameter.
import type { Codebase } from '../../model/codebase'
import type { Condition, ElementKind, Judge, Verdict } from './contracts'
import type { Declaration } from '../../model/declaration'
import { asCondition } from '../subjects/subject'
import { nestedDescription } from './define'

export interface Nested {
  /** For the end of the outer description. */
  words: string
  fingerprint: string
  /** Gives a verdict that is met if any of the parts meets the condition. */
  prepare(codebase: Codebase, kinds: readonly ElementKind[]): (parts: readonly Declaration[]) => Verdict
}

export function nest(
  given: Condition<Declaration> | undefined,
  receiver: string,
  label: string,
): Nested | undefined {
  if (given === undefined) return undefined
  const condition = asCondition(given, receiver)
  return {
    words: `, which should ${nestedDescription(condition)}`,
    fingerprint: condition.fingerprint,
    prepare(codebase, kinds) {
      const judge: Judge = condition.prepare({ codebase, kinds, label })
      return (parts) => {
        const verdicts = parts.map((part) => judge(part))
        return verdicts.find(({ met }) => met) ?? verdicts[0]!
      }
    },
  }
}
