import { expect, test } from 'vitest'
import { toSarif } from '../../src/report/ci/formats/sarif'

const ruleWith = (rule, level, length) => ({
  rule,
  sentence: rule,
  violations: Array.from({ length }, (_, at) => ({
    level,
    file: 'a.ts',
    line: at + 1,
    column: 1,
    message: 'x',
    details: [],
  })),
})

test("a log keeps to code scanning's 25,000 results: errors first, some of each rule, and a word on the rest", () => {
  const rules = [
    ruleWith('warns', 'warning', 5),
    ruleWith('many', 'error', 25_000),
    ruleWith('few', 'error', 2),
  ]
  const [{ results, invocations }] = toSarif({ rules, problems: [] }, '1').runs
  expect(rules.map(({ rule }) => results.filter(({ ruleId }) => ruleId === rule).length)).toEqual([
    0, 24_998, 2,
  ])
  expect(invocations[0].toolExecutionNotifications).toEqual([
    { level: 'warning', message: { text: expect.stringContaining('leaves out 7 violations') } },
  ])
})
