import { afterAll, expect, test, vi } from 'vitest'
import { matchers } from '../matchers/all.generated'
import type { Rule } from '../src/language/rules/contracts'
import type { Policy } from '../src/language/rules/policy'
import { currentSpec } from '../src/report/ci/environment'
import { declareTest, TIMEOUT_MS } from './arch-test'
import { trackSpec } from './track-spec'
import { prepareWorker } from './prepare'
import { fileMentionsLibrary } from './specs'
import { requireSupportedVitest } from './versions'

requireSupportedVitest()
prepareWorker()
trackSpec(afterAll)
expect.extend(matchers)

// Unlike Jest, Vitest fails a synchronous test that was slow. A spec that is green with a warm cache would be red in CI.
const worker = (globalThis as { __vitest_worker__?: { config?: { testTimeout?: number } } }).__vitest_worker__
const hasDefaultTimeout = worker?.config?.testTimeout === 5000
if (hasDefaultTimeout && fileMentionsLibrary(currentSpec().path)) vi.setConfig({ testTimeout: TIMEOUT_MS })

/**
 * Declares a test that the rule holds, named by its sentence.
 * @example archTest(domain.shouldNot(dependOn(data)))
 */
export function archTest(rule: Rule | Policy): void {
  declareTest({ test, expect }, rule)
}
