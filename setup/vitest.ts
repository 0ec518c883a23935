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
import { currentSpec } from '../src/report/ci/environment'
import { vitestWorker } from '../src/support/env'
import { declareTest, TIMEOUT_MS } from './arch-test'
import { trackSpec } from './track-spec'
import { prepareWorker } from './prepare'
import { fileMentionsLibrary } from './specs'
import { requireSupportedVitest } from './versions'

requireSupportedVitest()
prepareWorker()
trackSpec(afterAll)
expect.extend(matchers)

// Unlike Jest, Vitest fails a synchronous test that ran past its timeout. Raise the default timeout for specs, or one
// that passes with a warm cache would fail in CI.
const hasDefaultTimeout = vitestWorker()?.config?.testTimeout === 5000
if (hasDefaultTimeout && fileMentionsLibrary(currentSpec().path)) vi.setConfig({ testTimeout: TIMEOUT_MS })

/**
 * Declares a test that asserts the rule, and is named after it.
 * @example archTest(domain.shouldNot(dependOn(data)))
 */
export function archTest(rule: Rule | Policy): void {
  declareTest({ test, expect }, rule)
}
