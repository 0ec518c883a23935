import { expect, test } from 'vitest'
import { compareWithNode, DIALECTS, generated } from '../support/node-loads.js'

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
