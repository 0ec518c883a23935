// The two promises: a spec that was written against a release keeps working, and its baselines open whole.
// Each record in fixtures/released was made by that release's build, with scripts/releases/record.mjs.
import { readdirSync, readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { surfaceOf } from '../scripts/releases/surface.mjs'
import { CHECKOUT } from './support/project.js'
import { consumer } from './support/runners/consumer.js'

/** The examples whose result a later release corrected, each with a line in docs/upgrading.md, and what they say now. */
const CORRECTED = {}

const today = surfaceOf(CHECKOUT)

describe.each(readdirSync(`${CHECKOUT}/fixtures/released`))('%s', (name) => {
  const path = `${CHECKOUT}/fixtures/released/${name}`
  const { surface, spec, held, frozen } = JSON.parse(readFileSync(path, 'utf8'))

  test('its entries, exports, commands and flags are all still there', () => {
    expect(surface).toEqual(expect.arrayContaining(['. dependOn', './jest archTest', 'baselines --since']))
    expect(surface.filter((each) => !today.includes(each))).toEqual([])
  })

  test('its examples hold, and its baselines match in CI with nothing new and nothing fixed', () => {
    const app = consumer()
    const { status, output } = app.node([`${CHECKOUT}/scripts/releases/replay.mjs`, path, 'none'])
    expect(status, output).toBe(0)
    const { shop, mistakes } = JSON.parse(app.read('results.json'))
    const codeOf = (id) => spec.find((line) => line.startsWith(`example(${id},`))
    const failures = (ids, results) =>
      Object.fromEntries(
        ids.filter((id) => results[id] !== null).map((id) => [id, `${codeOf(id)}\n${results[id]}`]),
      )
    expect(Math.min(held.length, frozen.length)).toBeGreaterThan(50)
    expect(failures(held, shop)).toEqual({})
    expect(failures(frozen, mistakes)).toEqual(CORRECTED[name] ?? {})
  })
})
