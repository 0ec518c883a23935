// The implementation of `archTest`, shared by Vitest and Jest.
import type { Rule } from '../src/language/rules/contracts'
import { rulesOf, type Policy } from '../src/language/rules/policy'
import { TIMEOUT_MS } from './timeouts'

export interface RunnerApi {
  test(name: string, body: () => void, timeout: number): void
  expect(subject: unknown): { toHold(): unknown }
}

export function declareTest({ test, expect }: RunnerApi, subject: Rule | Policy): void {
  rulesOf(subject, 'archTest')
  test(subject.description, () => void expect(subject).toHold(), TIMEOUT_MS)
}
