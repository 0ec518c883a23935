import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { expect, test, vi } from 'vitest'
import { packColumns, unpackColumns } from '../../src/facts/tables/columns'
import { folder } from '../support/project.js'

const FILES = { 'package.json': {}, 'a.ts': "import './b'", 'b.ts': '' }
const COLUMNS = {
  names: ['é', null],
  flags: Uint8Array.of(1, 2, 3),
  times: Float64Array.of(0.5),
  none: new Int32Array(0),
  edges: Int32Array.of(7, -1, 9).subarray(1),
}
const storedOf = (app, options) => app.load(options).file('a.ts').model.codebase.stored

test('columns come back as they were, wherever their bytes lie', () => {
  const bytes = packColumns(COLUMNS)
  expect(unpackColumns(bytes)).toEqual(COLUMNS)
  expect(unpackColumns(Buffer.concat([Buffer.alloc(3), bytes]).subarray(3))).toEqual(COLUMNS)
})

test.each([
  ['an edit', { 'b.ts': '// edited' }],
  ['a new file', { 'c.ts': '' }],
  ['a config', { 'tsconfig.json': {} }],
])('an index is made once, and again after %s', (_, change) => {
  const app = folder(FILES)
  const make = vi.fn(() => COLUMNS)
  storedOf(app).index('edges', make)
  expect(storedOf(app.write(FILES)).index('edges', make)).toEqual(COLUMNS)
  expect(make).toHaveBeenCalledTimes(1)
  storedOf(app.write(change)).index('edges', make)
  expect(make).toHaveBeenCalledTimes(2)
})

test('what is written outlives an edit, and belongs to its name and its way of loading', () => {
  const app = folder(FILES)
  storedOf(app).write('answers', COLUMNS)
  app.write({ 'b.ts': '// edited' })
  expect(storedOf(app).read('answers')).toEqual(COLUMNS)
  expect(storedOf(app).read('others')).toBeUndefined()
  expect(storedOf(app, { exclude: 'b.ts' }).read('answers')).toBeUndefined()
})

test('damaged bytes are no answer', () => {
  const app = folder(FILES)
  const stored = storedOf(app, { cache: 'node_modules' })
  stored.write('answers', { text: 'right' })
  for (const name of readdirSync(app.path('node_modules'))) {
    const path = app.path(`node_modules/${name}`)
    writeFileSync(path, readFileSync(path, 'latin1').replace('right', 'wrong'), 'latin1')
  }
  expect(stored.read('answers')).toBeUndefined()
})

test('cache: false keeps nothing', () => {
  const app = folder(FILES)
  const stored = storedOf(app, { cache: false })
  stored.write('answers', COLUMNS)
  expect([stored.read('answers'), existsSync(app.path('node_modules'))]).toEqual([undefined, false])
})
