import type { Checker } from '../../checker/checker'
import { filesOf, type ElementModel } from '../../model/element'
import type { FileModel } from '../../model/file'
import { unresolvedTracker } from '../../model/imports/unresolved'
import { brandOf } from '../arguments/brand'
import { wrongArgument } from '../arguments/checks'
import type { ConditionOn, ConditionContext, Evaluator } from './contracts'

/**
 * Prepares a condition and passes its evaluator to `use`. Around that, it tells the type checker which files are
 * coming, so that one program serves them all, and afterwards reports the unresolved imports that were met.
 */
export function withEvaluator<T>(
  context: ConditionContext,
  elements: readonly ElementModel[],
  condition: ConditionOn<never>,
  use: (evaluate: Evaluator) => T,
): T {
  const { checker } = context.codebase
  const unresolved = unresolvedTracker(context.codebase)
  const previous: Checker['expected'] = checker.expected
  checker.expected = (): FileModel[] => [...new Set(elements.flatMap(filesOf))].filter((file) => !file.fault)
  try {
    const result = use(condition.prepare(context))
    unresolved.reportPending()
    return result
  } finally {
    checker.expected = previous
    checker.save()
    unresolved.discardPending()
  }
}

export function asCondition(value: unknown, apiName: string): ConditionOn<never> {
  if (brandOf(value) === 'condition') return value as ConditionOn<never>
  const wrap = `Wrap a test of your own: condition('be large', (file) => …).`
  const hint = typeof value !== 'function' ? '' : value.name ? `Did you mean ${value.name}()? ${wrap}` : wrap
  throw wrongArgument(apiName, 'a condition, such as dependOn(…)', value, hint)
}
