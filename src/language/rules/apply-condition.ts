import type { Checker } from '../../checker/checker'
import { filesOf, type ElementModel } from '../../model/element'
import type { FileModel } from '../../model/file'
import { unresolvedTracker } from '../../model/imports/unresolved'
import { CannotCheckError } from '../../support/errors'
import { brandOf, describeValue } from '../arguments/brand'
import type { ConditionOn, ConditionContext, Evaluator } from './contracts'

/** Applies a condition to some elements, and afterwards gives the warnings that came of it. */
export function withEvaluator<T>(
  context: ConditionContext,
  elements: readonly ElementModel[],
  condition: ConditionOn<never>,
  use: (judge: Evaluator) => T,
): T {
  const { checker } = context.codebase
  const unresolved = unresolvedTracker(context.codebase)
  const outer: Checker['expected'] = checker.expected
  checker.expected = (): FileModel[] => [...new Set(elements.flatMap(filesOf))].filter((file) => !file.fault)
  try {
    const result = use(condition.prepare(context))
    unresolved.reportPending()
    return result
  } finally {
    checker.expected = outer
    checker.save()
    unresolved.discardPending()
  }
}

export function asCondition(value: unknown, receiver: string): ConditionOn<never> {
  if (brandOf(value) === 'condition') return value as ConditionOn<never>
  const hint = typeof value === 'function' && value.name ? ` Did you mean ${value.name}()?` : ''
  throw new CannotCheckError(
    `${receiver} takes a condition, such as dependOn(…), and was given ${describeValue(value)}.${hint}`,
  )
}
