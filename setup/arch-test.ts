// The implementation of `archTest`, shared by Vitest and Jest.
import type { Rule } from '../src/language/rules/contracts'
import { rulesOf, type Policy } from '../src/language/rules/policy'

export interface RunnerApi {
  test(name: string, body: () => void, timeout: number): void
  expect(subject: unknown): { toHold(): unknown }
}

/** A rule that needs the type checker can take longer than the runners' default of five seconds. */
export const TIMEOUT_MS = 120_000

export function declareTest({ test, expect }: RunnerApi, subject: Rule | Policy): void {
  rulesOf(subject, 'archTest')
  test(subject.description, () => void expect(subject).toHold(), TIMEOUT_MS)
}
