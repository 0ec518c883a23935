// This folder holds the entry points that connect the library to other tools:
//   vitest.ts, jest.ts     set-up files, which register the matchers in each test worker
//   plugin.ts              the Vite plugin, which runs in Vitest's main process
//   jest-dependencies.ts   makes `jest --onlyChanged` run the architecture specs
//   editor/                the ESLint plugin
// A "spec" here is a test file that uses this library.
import { afterAll, expect, test, vi } from 'vitest'
import { matchers } from '../matchers/all.generated'
import type { Rule } from '../src/language/rules/contracts'
import type { Policy } from '../src/language/rules/policy'
import { vitestWorker } from '../src/support/env'
import { declareTest } from './arch-test'
import { trackSpec } from './track-spec'
import { prepareWorker } from './prepare'
import { raiseTimeoutsInSpec, TIMEOUT_MS } from './timeouts'
import { requireSupportedVitest } from './versions'

requireSupportedVitest()
prepareWorker()
trackSpec(afterAll)
expect.extend(matchers)

raiseTimeoutsInSpec(() => {
  const config = vitestWorker()?.config ?? {}
  const raised = {
    ...(config.testTimeout === 5000 && { testTimeout: TIMEOUT_MS }),
    ...(config.hookTimeout === 10_000 && { hookTimeout: TIMEOUT_MS }),
  }
  // `setConfig` has Vitest undo this after the file. In Vitest 3 without isolation it reaches only the config of the
  // worker's first file, so set the current one too.
  vi.setConfig(raised)
  Object.assign(config, raised)
})

/**
 * Declares a test that asserts the rule, and is named after it.
 * @example archTest(domain.shouldNot(dependOn(data)))
 */
export function archTest(rule: Rule | Policy): void {
  declareTest({ test, expect }, rule)
}
