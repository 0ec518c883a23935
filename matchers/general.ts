// The matchers that are not generated from a condition.
import type { BaselineOptions } from '../src/baseline/options'
import { rejectExtra } from '../src/language/arguments/checks'
import type { Condition } from '../src/language/define/condition'
import { toMatchViolationBaseline } from './baseline'
import { matcherFor, toHold, type AnyMatcher } from './conditions'

export interface GeneralMatchers<R> {
  /**
   * Asserts that a rule or policy has no violations.
   * @example expect(layered([ui, domain])).toHold()
   */
  toHold(): R
  /**
   * Asserts any condition, such as a combined or a custom one.
   * @example expect(entities).toMeet(beExported().and(beFinal()))
   */
  toMeet(condition: Condition<never>): R
  /**
   * Asserts that a rule or policy has no new violations. The first run records ("freezes") the existing ones in a
   * baseline file beside the test, and the runner's `-u` updates it. `name` names that file.
   * @example expect(ui.shouldNot(dependOn(data))).toMatchViolationBaseline()
   */
  toMatchViolationBaseline(name?: string, options?: BaselineOptions): R
  /**
   * Asserts that a rule or policy has no violations but those in its baseline file, with options.
   * @example expect(rule).toMatchViolationBaseline({ onFixed: 'fail' })
   */
  toMatchViolationBaseline(options: BaselineOptions): R
}

export const general: Record<keyof GeneralMatchers<void>, AnyMatcher> = {
  toHold,
  toMeet: matcherFor('toMeet', (...args: [Condition<never>]) => {
    rejectExtra('toMeet', args)
    return args[0]
  }),
  toMatchViolationBaseline,
}
