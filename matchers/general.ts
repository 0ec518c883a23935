// The matchers that no condition stands behind.
import type { BaselineOptions } from '../src/baseline/options'
import { rejectExtra } from '../src/language/arguments/checks'
import type { Condition } from '../src/language/define/condition'
import { toMatchViolationBaseline } from './baseline'
import { matcherFor, toHold, type AnyMatcher } from './conditions'

export interface GeneralMatchers<R> {
  /** A rule or a policy has no violations. @example expect(layered([ui, domain])).toHold() */
  toHold(): R
  /** Asserts any condition. @example expect(entities).toMeet(beExported().and(beFinal())) */
  toMeet(condition: Condition<never>): R
  /**
   * A rule or a policy has no violations but those frozen in its baseline, which the runner's `-u` updates.
   * @example expect(ui.shouldNot(dependOn(data))).toMatchViolationBaseline()
   */
  toMatchViolationBaseline(name?: string, options?: BaselineOptions): R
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
