import { CannotCheckError, loadSafely } from 'expect-arch'
import { expect, test } from 'vitest'
import { blocksOf } from '../../support/docs/examples.js'
import { frozen, PASSES } from '../../support/samples/frozen-project.js'
import { failure, folder, load, violationsOf } from '../../support/project.js'

const LIMITS = {
  'limits.ts': "import './table'\nconst MOST = 5\nexport function most() { return MOST }\n",
  'table.ts':
    "import { most } from './limits'\nclass Table { rows = most() }\nexport const table = new Table()\n",
  'main.ts': "import './limits'\n",
}
const ruleOf = (project, pattern) => project.files(pattern).should(loadSafely())
const messageOf = (files, pattern) => failure(() => ruleOf(load(files), pattern).check())

test('a failure shows the read, the imports and calls that lead there, and what to change', () => {
  expect(messageOf(LIMITS, 'main.ts')).toMatchInlineSnapshot(`
    "files in main.ts should load safely
    1 violation

      limits.ts:3:33  reads MOST before limits.ts has initialised it, which throws, when main.ts is imported first
      > 3 | export function most() { return MOST }
          |                                 ^
      The order of imports and calls:
        main.ts:1:1 -> limits.ts
        limits.ts:1:1 -> table.ts
        table.ts:3:26 calls new Table
        table.ts:2:22 calls most
      To fix it: move MOST from limits.ts to a new file, and make that the first import of limits.ts."
  `)
})

test('the guide to cycles shows that failure', () => {
  const shown = blocksOf('docs/guides/cycles.md', 'text')[2].code
  expect(messageOf(LIMITS, 'main.ts')).toContain(shown.trimEnd().replaceAll(/^/gm, '  '))
})

test('as a matcher it passes, fails and is negated, for files and layers', () => {
  const project = load(LIMITS)
  expect(project.file('table.ts')).toLoadSafely()
  expect(project.file('main.ts')).not.toLoadSafely()
  expect(() => expect(project.layer('all', '*.ts')).toLoadSafely()).toThrow('reads MOST before limits.ts')
  expect(violationsOf(project.files('table.ts').shouldNot(loadSafely()))).toEqual([
    'table.ts:1:1 loads safely',
  ])
})

test('a read is one violation, however many entries lead to it, and is shown from the nearest', () => {
  const files = { ...LIMITS, 'app.ts': "import './main'" }
  expect(violationsOf(ruleOf(load(files)))).toEqual([
    'limits.ts:3:33 reads MOST before limits.ts has initialised it, which throws, when limits.ts is imported first',
  ])
})

test('its key holds neither a line nor the entry', () => {
  const app = frozen(LIMITS, (project) => ruleOf(project, 'main.ts'))
  expect(app.entries()).toMatchInlineSnapshot(`
    [
      "limits.ts -> limits.ts: reads MOST before it is initialised",
    ]
  `)
  app.write({
    'limits.ts': `\n\n${LIMITS['limits.ts']}`,
    'main.ts': "import './a'",
    'a.ts': "import './limits'",
  })
  expect(app.run('none')).toMatchObject(PASSES)
  expect(frozen(LIMITS, ruleOf).entries()).toEqual(app.entries())
})

const config = (options) => ({
  compilerOptions: { module: 'esnext', moduleResolution: 'bundler', ...options },
})
test('the message says what the read gives, and whether it lies in a branch', () => {
  const files = {
    'tsconfig.json': config({ module: 'commonjs' }),
    'index.ts': "export * from './link'\nexport * from './theme'",
    'link.ts': "import { theme } from './index'\nif (process.env.DARK) theme",
    'theme.ts': 'export const theme = 1',
    'a.js': "require('./b')\nmodule.exports = class {}",
    'b.js': "const A = require('./a')\nnew A()",
  }
  expect(violationsOf(ruleOf(load(files)))).toMatchInlineSnapshot(`
    [
      "b.js:2:5 reads module.exports before a.js has initialised it, which gives an empty object, when a.js is imported first",
      "link.ts:2:23 reads theme of theme.ts before index.ts has re-exported it, which gives undefined, when index.ts is imported first and the branch is taken",
    ]
  `)
})

test('a file that it loads must be readable, and it takes no arguments', () => {
  const project = load({ 'main.ts': "import './broken'", 'broken.ts': 'const = 1' })
  expect(() => ruleOf(project, 'main.ts').check()).toThrow(CannotCheckError)
  expect(() => loadSafely({ imports: 'eager' })).toThrow(/loadSafely/)
})

test('what an earlier run has stored never outlives an edit, even of a file outside the tangle', () => {
  const app = folder({
    'limits.ts': "import './table'\nexport const MOST = 5",
    'table.ts': "import { MOST } from './limits'\nimport { use } from './use'\nuse(() => MOST)",
    'use.ts': 'export const use = (back) => back',
  })
  const counts = () => [1, 2].map(() => violationsOf(ruleOf(app.load({ cache: '.cache' }))).length)
  expect(counts()).toEqual([0, 0])
  app.write({ 'use.ts': 'export const use = (back) => back()' })
  expect(counts()).toEqual([1, 1])
  app.write({ 'use.ts': 'export const use = (back) => back' })
  expect(counts()).toEqual([0, 0])
})

test('a stored failure reads as a fresh one, for each choice of entries', () => {
  const app = folder({ ...LIMITS, 'other.ts': "import './limits'" })
  const messages = (cache) =>
    ['main.ts', 'other.ts', '*.ts'].map((pattern) =>
      failure(() => ruleOf(app.load({ cache }), pattern).check()),
    )
  const fresh = messages(false)
  expect([messages('.cache'), messages('.cache')]).toEqual([fresh, fresh])
})

test('a read is shown from an entry that stops at it, and a default export by its name there', () => {
  const files = {
    'a.ts': "import './z'\nimport './b'\nexport default 1",
    'b.ts': "import one from './a'\none",
    'z.ts': "import one from './a'\none",
  }
  expect(violationsOf(ruleOf(load(files)))).toMatchInlineSnapshot(`
    [
      "b.ts:2:1 reads the default export (one) before a.ts has initialised it, which throws, when z.ts is imported first",
      "z.ts:2:1 reads the default export (one) before a.ts has initialised it, which throws, when a.ts is imported first",
    ]
  `)
})
