import { expect, test } from 'vitest'
import { folder } from '../support/project.js'

const FILES = {
  'package.json': { workspaces: ['p'], dependencies: { left: '1', right: '1' } },
  '.gitignore': 'gen',
  'a.ts': "import './b'\nimport 'left'\nimport './gen/used'\nimport './gen/used.css'",
  'b.ts': "import type {} from './c'\nimport 'declared'",
  'c.ts': "import './a'",
  'env.d.ts': "declare module 'declared'",
  'style.css': '',
  'pages/one.ts': '',
  'pages/two.ts': '',
  'gen/used.ts': '',
  'gen/used.css': '',
  'gen/other.ts': '',
  'gen/other.css': '',
  'p/package.json': { name: 'p' },
  'p/index.ts': '',
}

/** All that the model reads of a snapshot. */
function stateOf(project) {
  const { files, ...rest } = project.codebase.snapshot.index
  return { ...rest, files: files.map((file) => ({ ...file, links: file.links, digest: file.digest })) }
}

test.each([
  ['no import', 'patch', { 'c.ts': "\n\nimport './a' // moved" }],
  [
    'imports of files',
    'patch',
    { 'c.ts': "import './b'\nimport type {} from 'p'", 'pages/one.ts': "import '../c'" },
  ],
  ['imports of packages', 'patch', { 'a.ts': FILES['a.ts'].replace('left', 'right/deep') }],
  ['imports that lead nowhere', 'patch', { 'c.ts': "import './none'\nimport 'declared'\nimport 'none'" }],
  ['an import of an asset that was seen', 'patch', { 'c.ts': "import './style.css'" }],
  ['an import of several files', 'patch', { 'c.ts': "import.meta.glob('./pages/*.ts')" }],
  ['a syntax error', 'patch', { 'b.ts': 'import {' }],
  ['the first import of an ignored file', 'snapshot', { 'c.ts': "import './gen/other'" }],
  ['the first import of an ignored asset', 'snapshot', { 'c.ts': "import './gen/other.css'" }],
  ['the last import of an ignored file', 'snapshot', { 'a.ts': "import './gen/used.css'" }],
  ['the last import of an ignored asset', 'snapshot', { 'a.ts': "import './gen/used'" }],
  ['a declared module', 'snapshot', { 'env.d.ts': "declare module 'other'" }],
])('an edit of %s is answered by a %s that equals a fresh scan', (_, answer, edit) => {
  const app = folder(FILES)
  const before = app.load()
  const edited = app.write(edit).load()
  // A patch keeps the list of files itself.
  const [earlier, later] = [before, edited].map(({ codebase }) => codebase.snapshot.tables.paths)
  expect(later === earlier ? 'patch' : 'snapshot').toBe(answer)
  expect(stateOf(edited)).toEqual(stateOf(app.load({ cache: false })))
})

test('a snapshot rests on what a new import asked of the disk', () => {
  const app = folder({ 'package.json': {}, 'a.ts': '', 'node_modules/late/package.json': {} })
  app.load()
  const targetOf = () => app.load().file('a.ts').dependencies[0].package
  app.write({ 'a.ts': "import 'late/hidden'" })
  expect(targetOf()).toBe('late')
  app.write({ 'node_modules/late/package.json': { exports: './index.js' } })
  expect(targetOf()).toBeUndefined()
})
