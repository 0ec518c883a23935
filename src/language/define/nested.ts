// For conditions that take another condition for a part of their element: `haveMember('id', beReadonly())`.
import type { Codebase } from '../../model/codebase'
import type { DeclarationModel } from '../../model/declaration'
import type { ElementKind } from '../../model/kinds'
import type { Evaluator, Verdict } from '../rules/contracts'
import { asCondition } from '../rules/apply-condition'
import type { Declaration } from '../subjects/file-and-declaration'
import type { Condition } from './condition'

export interface NestedCondition {
  /** The end of the outer description: ", which should be readonly". */
  words: string
  fingerprint: string
  /** Returns an evaluator for several declarations, such as overloads. It is met if any of them meets the condition. */
  prepare(
    codebase: Codebase,
    kinds: readonly ElementKind[],
    heir?: DeclarationModel,
  ): (parts: readonly DeclarationModel[]) => Verdict
}

/** Returns `undefined` if no condition was given. `label` names the part in errors, as in "a member". */
export function nestedCondition(
  given: Condition<Declaration> | undefined,
  apiName: string,
  label: string,
): NestedCondition | undefined {
  if (given === undefined) return undefined
  const condition = asCondition(given, apiName)
  return {
    words: `, which should ${condition.bracketed}`,
    fingerprint: condition.fingerprint,
    prepare(codebase, kinds, heir) {
      const evaluate: Evaluator = condition.prepare({ codebase, kinds, label, heir })
      return (parts) => {
        const verdicts = parts.map((part) => evaluate(part))
        return verdicts.find(({ met }) => met) ?? verdicts.find(({ partly }) => partly) ?? verdicts[0]!
      }
    },
  }
}
