import { createRequire } from 'node:module'
import { matchers } from '../matchers/all.generated'
import type { Rule } from '../src/language/rules/contracts'
import type { Policy } from '../src/language/rules/policy'
import { declareTest, type RunnerApi } from './arch-test'
import { trackSpec } from './track-spec'
import { prepareWorker } from './prepare'
import { requireSupportedJest } from './versions'

type Jest = RunnerApi & { expect: { extend(matchers: object): void }; afterAll(hook: () => void): void }

// With `injectGlobals: false`, Jest's own loader answers for @jest/globals, installed or not.
const runner: Jest =
  'expect' in globalThis ? (globalThis as unknown as Jest) : createRequire(import.meta.url)('@jest/globals')

requireSupportedJest()
prepareWorker()
trackSpec((hook) => runner.afterAll(hook))
runner.expect.extend(matchers)

/**
 * Declares a test that the rule holds, named by its sentence.
 * @example archTest(domain.shouldNot(dependOn(data)))
 */
export function archTest(rule: Rule | Policy): void {
  declareTest(runner, rule)
}
