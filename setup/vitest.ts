import { afterAll, expect, test } from 'vitest'
import { matchers } from '../matchers/all.generated'
import type { Rule } from '../src/language/rules/contracts'
import type { Policy } from '../src/language/rules/policy'
import { declareTest } from './arch-test'
import { followSpec } from './follow-spec'
import { prepareWorker } from './prepare'
import { requireSupportedVitest } from './versions'

requireSupportedVitest()
prepareWorker()
followSpec(afterAll)
expect.extend(matchers)

/**
 * Declares a test that the rule holds, named by its sentence.
 * @example archTest(domain.shouldNot(dependOn(data)))
 */
export function archTest(rule: Rule | Policy): void {
  declareTest({ test, expect }, rule)
}
