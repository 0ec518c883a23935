import { expect, test } from 'vitest'
import { compareWithNode, DIALECTS, generated } from '../../support/oracles/load-in-node.js'

const PROGRAMS = 16

test.each(Object.keys(DIALECTS).map((dialect, at) => [dialect, at * PROGRAMS]))(
  "in %s, the verdict on each file of a generated program is Node's",
  (dialect, first) => {
    const seeds = Array.from({ length: PROGRAMS }, (_, at) => first + at)
    const { differences, otherErrors, shareThatFails } = compareWithNode(
      generated(dialect, seeds),
      DIALECTS[dialect],
    )
    expect([...differences, ...otherErrors]).toEqual([])
    expect(shareThatFails).toBeGreaterThan(0.15)
    expect(shareThatFails).toBeLessThan(0.85)
  },
  120_000,
)
