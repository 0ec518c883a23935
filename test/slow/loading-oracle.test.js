import { expect, test } from 'vitest'
import { compareWithNode, DIALECTS, generated } from '../support/oracles/load-in-node.js'
import { compareWithRunner, testedPrograms } from '../support/oracles/load-in-runner.js'
import { RUNNERS } from '../support/runners/consumer.js'

const PROGRAMS = Number(process.env.PROGRAMS ?? 400)

test.each(Object.keys(DIALECTS).map((dialect, at) => [dialect, (at + 1) * 10_000]))(
  "in %s, loadSafely's verdict is Node's on many generated programs",
  (dialect, first) => {
    const seeds = Array.from({ length: PROGRAMS }, (_, at) => first + at)
    const { entries, differences, otherErrors, shareThatFails } = compareWithNode(
      generated(dialect, seeds),
      DIALECTS[dialect],
    )
    console.log(`${dialect}: ${entries} entries, of which ${Math.round(shareThatFails * 100)}% fail to load`)
    expect([...differences, ...otherErrors]).toEqual([])
    expect(shareThatFails).toBeGreaterThan(0.25)
    expect(shareThatFails).toBeLessThan(0.75)
  },
)

test.each(RUNNERS)("the verdict on a test file is %s's on many generated programs", (runner) => {
  const seeds = Array.from({ length: PROGRAMS / 4 }, (_, at) => 90_000 + at)
  const { ran, differences, shareThatFails } = compareWithRunner(testedPrograms(seeds), runner)
  console.log(`${runner}: ${seeds.length * 3} test files, of which ${Math.round(shareThatFails * 100)}% fail`)
  expect({ ran, differences }).toEqual({ ran: true, differences: [] })
  expect(shareThatFails).toBeGreaterThan(0.25)
})
