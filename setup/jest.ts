import { matchers } from '../matchers/all'
import type { Rule } from '../src/model/contracts'
import type { Policy } from '../src/rules/policy'
import { lazy } from '../src/source/lazy'
import { declareTest, type Runner } from './arch-test'

type Jest = Runner & { expect: { extend(matchers: object): void } }

// With `injectGlobals: false`, Jest's own loader answers for @jest/globals, installed or not.
const runner: Jest = 'expect' in globalThis ? (globalThis as unknown as Jest) : lazy<Jest>('@jest/globals')()

runner.expect.extend(matchers)

/**
 * Declares a test that the rule holds, named by its sentence.
 * @example archTest(domain.shouldNot(dependOn(data)))
 */
export function archTest(rule: Rule | Policy): void {
  declareTest(runner, rule)
}
