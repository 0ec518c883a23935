// For conditions that judge a part of their element with another condition: an export, a member, a parameter.
import type { Codebase } from '../../model/codebase'
import type { DeclarationModel } from '../../model/declaration'
import type { ElementKind } from '../../model/kinds'
import type { Evaluator, Verdict } from '../rules/contracts'
import { asCondition } from '../rules/apply-condition'
import type { Declaration } from '../subjects/code'
import type { Condition } from './condition'

export interface NestedCondition {
  /** For the end of the outer description. */
  words: string
  fingerprint: string
  /** Gives a verdict that is met if any of the parts meets the condition. */
  prepare(
    codebase: Codebase,
    kinds: readonly ElementKind[],
    heir?: DeclarationModel,
  ): (parts: readonly DeclarationModel[]) => Verdict
}

export function nestedCondition(
  given: Condition<Declaration> | undefined,
  receiver: string,
  label: string,
): NestedCondition | undefined {
  if (given === undefined) return undefined
  const condition = asCondition(given, receiver)
  return {
    words: `, which should ${condition.bracketed}`,
    fingerprint: condition.fingerprint,
    prepare(codebase, kinds, heir) {
      const judge: Evaluator = condition.prepare({ codebase, kinds, label, heir })
      return (parts) => {
        const verdicts = parts.map((part) => judge(part))
        return verdicts.find(({ met }) => met) ?? verdicts.find(({ partly }) => partly) ?? verdicts[0]!
      }
    },
  }
}
