import { readFileSync } from 'node:fs'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import * as arch from 'expect-arch'
import { readBaselineText } from '../../src/baseline/conflicts'
import { formatBaseline, formatEntry } from '../../src/baseline/format'
import { fileNamesFor } from '../../src/baseline/store'
import { frozen } from '../support/samples/frozen-project.js'

const SEED = { seed: 20_261_221, numRuns: 500 }
const piece = fc.constantFrom(
  ' -> ',
  ': ',
  ' [type]',
  ' [at most 3]',
  '"',
  '\\',
  '\n',
  '\r',
  ' ',
  '#',
  '<<<<<<< ',
  '=======',
  'rule',
  'name',
  '../',
  'a',
  'A',
  'é',
  '\u2028',
  '\ufeff',
  '\ud800',
  '-',
  '>',
  'con',
)
const text = fc.oneof(
  fc.array(piece, { minLength: 1, maxLength: 5 }).map((parts) => parts.join('')),
  fc.string({ unit: 'binary', minLength: 1 }),
)
const entry = fc.record(
  {
    file: text,
    key: text,
    target: text,
    typeOnly: fc.constant(true),
    count: fc.nat(),
    notes: fc.constant(['# why']),
  },
  { requiredKeys: ['file', 'key'], noNullPrototype: true },
)
const sorted = (entries) =>
  entries.toSorted((a, b) => (formatEntry(a) < formatEntry(b) ? -1 : formatEntry(a) > formatEntry(b) ? 1 : 0))

test('writing and then reading is the identity, through UTF-8 and CRLF', () => {
  const property = fc.property(
    text,
    text,
    fc.array(entry),
    fc.constantFrom('\n', '\r\n'),
    (key, sentence, entries, end) => {
      const saved = Buffer.from(formatBaseline({ key, sentence, entries }).replaceAll('\n', end)).toString()
      expect(readBaselineText(saved, 'x')).toEqual({
        key,
        sentence,
        entries: sorted(entries),
        headNotes: [],
        tailNotes: [],
      })
    },
  )
  fc.assert(property, SEED)
})

test('every key has a safe file name, and one that no other key can have', () => {
  const property = fc.property(text, text, (a, b) => {
    for (const name of fileNamesFor(a)) expect(name).toMatch(/^(?!con\.)[a-z0-9][a-z0-9_-]{0,90}\.baseline$/)
    expect(fileNamesFor(b).includes(fileNamesFor(a).at(-1))).toBe(a === b)
  })
  fc.assert(property, SEED)
})

test('a file of format 1 opens whole, under the name that it has', () => {
  const name = fileNamesFor('Legacy: queries')[0]
  const saved = readFileSync(new URL(`../../fixtures/format-1/${name}`, import.meta.url), 'utf8')
  const baseline = readBaselineText(saved, name)
  expect(baseline).toMatchObject({ key: 'Legacy: queries', sentence: 'ui should not depend on data' })
  expect(baseline.entries).toEqual([
    { file: '#odd: name.ts', key: 'line\nbreak' },
    {
      file: 'src/a.ts',
      target: 'src/db.ts',
      key: 'imports Row',
      typeOnly: true,
      notes: ['# Goes with the old checkout.'],
    },
    { file: 'src/a.ts', target: 'src/db.ts', key: 'imports query' },
    { file: 'src/a.ts', target: 'src/db.ts', key: 'imports query' },
    { file: 'src/b.ts', key: 'constructor of B does not have at most 3 parameters', count: 5 },
  ])
  expect(formatBaseline(baseline)).toBe(saved)
})

test('the keys that format 1 gave to aliased packages and to jsr: still cover their imports', () => {
  const app = frozen(
    {
      'package.json': { dependencies: { preact: '1', react: '1' } },
      'tsconfig.json': { compilerOptions: { paths: { react: ['./node_modules/preact/compat'] } } },
      'node_modules/preact/compat/index.js': '',
      'ui/a.ts': "import { h } from 'react'\nimport 'jsr:@std/path@1'",
    },
    (project) => project.layer('ui', 'ui').shouldNot(arch.dependOn(arch.packages('*'))),
  )
  expect(app.entries()).toEqual([
    'ui/a.ts: imports h from package react',
    'ui/a.ts: imports package jsr:@std/path@1',
  ])
  app.edit((text) => text.replace('package react', 'package preact').replace('/path@1', ''))
  expect(app.run('none')).toEqual({ pass: true, says: '' })
})
