import { atLeast, atMost, CannotCheckError, haveMetric } from 'expect-arch'
import { expect, test } from 'vitest'
import { frozen } from '../support/samples/frozen-project.js'
import { load, namesOf, violationsOf, warnings } from '../support/project.js'

const FILES = {
  'src/ui/page.ts':
    "import '../core/cart'\nimport { Cart } from '../core/cart'\nimport './menu'\nimport './a.css'\nimport 'node:fs'\n",
  'src/ui/menu.ts': "import type { Port } from '../core/port'\r\nimport '../core/cart'",
  'src/ui/a.css': '',
  'src/core/cart.ts':
    "import '../data/db'\nimport './cart'\nexport class Cart {}\nexport function total() {}\n",
  'src/core/port.ts': 'export interface Port {}\nexport abstract class Base {}\n',
  'src/data/db.ts': '',
  'src/lone/lone.ts': 'export {}\n',
}
const project = load(FILES)
const slices = project.slices('src/*')

/** A bound that each value breaks on one side or the other, so that every message gives its value. */
const valuesOf = (selection, name, options) =>
  [...selection].map((each) => {
    const [violation] = each.should(haveMetric(name, 0, options)).evaluate().violations
    return violation ? Number(/it has ([\d.]+)/.exec(violation.message)[1]) : 0
  })

test.each([
  ['dependents', [2, 1, 0, 0]],
  ['dependencies', [1, 0, 0, 2]],
  ['instability', [0.3333, 0, 0, 1]],
  ['abstractness', [0.6667, 0, 0, 0]],
  ['lines', [6, 0, 1, 7]],
])('%s of core, data, lone and ui', (name, values) => {
  expect(valuesOf(slices, name)).toEqual(values)
})

test('a file counts each other source file once', () => {
  const files = project.files('src/{core,ui}')
  expect(valuesOf(files, 'dependents')).toEqual([2, 1, 1, 0])
  expect(valuesOf(files, 'dependencies')).toEqual([1, 0, 2, 2])
  expect(valuesOf(files, 'dependencies', { ignoreTypes: true })).toEqual([1, 0, 1, 2])
  expect(valuesOf(files, 'dependents', { imports: 'runtime' })).toEqual([2, 0, 1, 0])
  expect(load(FILES, { exclude: 'src/data' }).file('src/core/cart.ts')).toHaveMetric('dependencies', 0)
})

test('passing, failing, negated and as a filter', () => {
  expect(slices).toHaveMetric('lines', atMost(7))
  expect(slices).not.toHaveMetric('dependents', atLeast(3))
  expect(namesOf(slices.that(haveMetric('instability', 1 / 3)))).toEqual(['core'])
  const rule = slices.should(haveMetric('instability', atMost(0.5)).and(haveMetric('dependents', atMost(1))))
  expect(violationsOf(rule)).toEqual([
    'src/core:1:1 core does not have at most 1 dependents; it has 2 (src/ui/menu.ts, src/ui/page.ts)',
    'src/ui:1:1 ui does not have an instability of at most 0.5; it has 1 (2 dependencies, 0 dependents)',
  ])
})

test.each([
  ['size', 1],
  ['constructor', 1],
  ['lines'],
  ['lines', 1.5],
  ['instability', atMost(80)],
  ['abstractness', atLeast(-1)],
  ['lines', 1, { ignoreTypes: true }],
  ['dependents', 1, { transitive: true }],
])('wrong arguments are refused: %#', (...given) => {
  expect(() => haveMetric(...given)).toThrow(CannotCheckError)
})

test('dependents need every file, and an unresolved import is noticed', () => {
  const db = (more) => load({ ...FILES, ...more }).file('src/data/db.ts')
  expect(() => expect(db({ 'src/a.ts': 'import {' })).toHaveMetric('dependents', 1)).toThrow(CannotCheckError)
  const printed = warnings()
  expect(db({ 'src/a.ts': "import './gone'" })).toHaveMetric('dependents', 1)
  expect(printed.join()).toContain('could not be resolved')
})

test('a baseline is a ceiling, which an update lowers', () => {
  const long = (lines) => ({ 'ui/long.ts': '//\n'.repeat(lines) })
  const legacy = frozen(long(9), (loaded) => loaded.files().should(haveMetric('lines', atMost(5))))
  expect(legacy.entries()).toEqual(['ui/long.ts: does not have at most 5 lines [at most 9]'])
  expect(legacy.write(long(10)).run().pass).toBe(false)
  expect(legacy.write(long(7)).run().pass).toBe(true)
  legacy.run('all')
  expect(legacy.entries()).toEqual(['ui/long.ts: does not have at most 5 lines [at most 7]'])
  expect(legacy.write(long(8)).run().pass).toBe(false)
})

test("so is a layer's share, in a number that can be read", () => {
  const files = {
    'ui/a.ts': "import '../data/db'\nimport '../data/b'",
    'data/b.ts': '',
    'main.ts': "import './ui/a'",
  }
  const legacy = frozen(files, (loaded) =>
    loaded.layer('ui', 'ui').should(haveMetric('instability', atMost(0.1))),
  )
  expect(legacy.entries()).toEqual(['ui: ui does not have an instability of at most 0.1 [at most 0.6667]'])
  expect(legacy.run('none').pass).toBe(true)
  expect(legacy.write({ 'main.ts': '' }).run().pass).toBe(false)
})
