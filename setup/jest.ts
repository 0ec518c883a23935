// The set-up file for Jest: `setupFilesAfterEnv: ['expect-arch/jest']`.
import { createRequire } from 'node:module'
import { matchers } from '../matchers/all.generated'
import { circusState } from '../matchers/test-tree'
import type { Rule } from '../src/language/rules/contracts'
import type { Policy } from '../src/language/rules/policy'
import { declareTest, type RunnerApi } from './arch-test'
import { trackSpec } from './track-spec'
import { prepareWorker } from './prepare'
import { raiseTimeoutsInSpec, TIMEOUT_MS } from './timeouts'
import { requireSupportedJest } from './versions'

type Jest = RunnerApi & { expect: { extend(matchers: object): void }; afterAll(hook: () => void): void }

// With `injectGlobals: false` there is no global `expect`. Jest's loader provides @jest/globals even if it is not installed.
const runner: Jest =
  'expect' in globalThis ? (globalThis as unknown as Jest) : createRequire(import.meta.url)('@jest/globals')

requireSupportedJest()
prepareWorker()
trackSpec((hook) => runner.afterAll(hook))
runner.expect.extend(matchers)

// Jest cannot interrupt a synchronous test, but it fails a slow one that awaits anything afterwards.
raiseTimeoutsInSpec(() => {
  const state = circusState()
  if (state?.testTimeout === 5000) state.testTimeout = TIMEOUT_MS
})

/**
 * Declares a test that asserts the rule, and is named after it.
 * @example archTest(domain.shouldNot(dependOn(data)))
 */
export function archTest(rule: Rule | Policy): void {
  declareTest(runner, rule)
}
