import { execFile } from 'node:child_process'
import { existsSync, readdirSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { basename, join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { promisify } from 'node:util'
import fc from 'fast-check'
import { expect, onTestFinished, test, vi } from 'vitest'
import { call, dependOn, haveType } from 'expect-arch'
import { CHECKOUT, folder, violationsOf } from '../support/project.js'

const { Project } = createRequire(import.meta.url)('ts-morph')

const FILES = {
  'package.json': { dependencies: { kit: '*', patch: '*', untyped: '*' } },
  'tsconfig.json': { extends: './base.json', compilerOptions: { lib: ['es5'] } },
  'base.json': { compilerOptions: { strict: true } },
  'node_modules/kit/package.json': { types: 'one.d.ts' },
  'node_modules/kit/one.d.ts': "export { installed } from './inner'",
  'node_modules/kit/inner.d.ts': 'export declare const installed: 1',
  'node_modules/kit/two.d.ts': "export { installed } from './inner'\nexport declare const entry: 2",
  'node_modules/patch/index.d.ts': 'export {}\ndeclare global { interface Patched { on: true } }',
  'node_modules/@types/early/index.d.ts': 'interface Ambient { a: 1 }',
  'data.json': { value: 1 },
  'lib/deep.ts': 'export const deep = 1\nexport class Repo { find() {} }\nexport class Memo { find() {} }',
  'lib/open.ts': "import { Memo } from './deep'\nexport const open = () => new Memo()",
  'lib/index.ts': "export * from './deep'\nexport * from './open'\nexport interface Options { a: 1 }",
  'lib/moved/index.ts': 'export const moved = 1',
  'lib/referenced.ts': 'export type Referenced = 1',
  'lib/patching.ts': "import 'patch'",
  'lib/unrelated.ts': 'export const unrelated = 1',
  'globals.d.ts': "declare const flag: import('./lib/referenced').Referenced\ninterface Patched { a: 1 }",
  'src/other.ts': 'export const other = 1',
  'src/a.ts': `import * as kit from 'kit'
    import data from '../data.json'
    import { deep, open, type Options } from '../lib'
    import { moved } from '../lib/moved'
    declare const keysOf: <T>() => { [K in keyof T]: 1 }
    export const own = 1, imported = deep, global = flag, installed = kit.installed, relinked = moved
    export const json = data.value, first = [1][0], exported = keysOf<typeof kit>()
    export const augmented = keysOf<Options>(), ambient = keysOf<Ambient>(), patched = keysOf<Patched>()
    export function run() { open().find() }`,
}

/** Each changes an answer about src/a.ts, in whatever order they come. */
const EDITS = {
  'the file': { 'src/a.ts': FILES['src/a.ts'].replace('own = 1', 'own = 2') },
  'a file behind a barrel': { 'lib/deep.ts': FILES['lib/deep.ts'].replace('1', '2') },
  'the class of a value': { 'lib/open.ts': FILES['lib/open.ts'].replaceAll('Memo', 'Repo') },
  'where an import leads': { 'lib/moved.ts': 'export const moved = 2' },
  'what a global imports': { 'lib/referenced.ts': 'export type Referenced = 2' },
  'a new global': { 'more.d.ts': 'interface Ambient { b: 1 }' },
  'a new augmentation': {
    'lib/more.ts': "export {}\ndeclare module './index' { interface Options { b: 1 } }",
  },
  "a neighbour's import of a package with globals": {
    'src/other.ts': "import '../lib/patching'\nexport const other = 1",
  },
  'an extended config': {
    'base.json': { compilerOptions: { strict: true, noUncheckedIndexedAccess: true } },
  },
  'imported JSON': { 'data.json': { value: 'a' } },
  'installed typings': { 'node_modules/kit/inner.d.ts': 'export declare const installed: 2' },
  "a package's entry": { 'node_modules/kit/package.json': { types: 'two.d.ts' } },
  'new global typings': { 'node_modules/@types/late/index.d.ts': 'interface Ambient { c: 1 }' },
}

function answersOf(project) {
  const repo = project.file('lib/deep.ts').export('Repo')
  return [
    project.variables('src').should(haveType('never')),
    project.functions('src').shouldNot(dependOn(repo, { followValues: true })),
    project.functions('src').shouldNot(call(repo)),
  ].flatMap(violationsOf)
}

let loads = 0

/** Another option makes another project in this process, with the same cache on disk. */
const reopen = (app) => app.load({ cache: '.cache', ignoreUnresolved: [`load-${++loads}`] })

/** The files that an action hands to ts-morph. */
function compiledBy(action) {
  const spy = vi.spyOn(Project.prototype, 'createSourceFile')
  onTestFinished(() => spy.mockRestore())
  spy.mockClear()
  action()
  return spy.mock.calls.map(([path]) => basename(path))
}

test('after each kind of edit, stored answers equal fresh ones', () => {
  const names = Object.keys(EDITS)
  const [order] = fc.sample(fc.shuffledSubarray(names, { minLength: names.length }), { seed: 14, numRuns: 1 })
  const app = folder(FILES)
  let before = answersOf(reopen(app))
  for (const name of order) {
    app.write(EDITS[name])
    const cold = answersOf(app.load({ cache: false }))
    expect(cold, name).not.toEqual(before)
    expect(answersOf(reopen(app)), name).toEqual(cold)
    expect(compiledBy(() => expect(answersOf(reopen(app)), name).toEqual(cold))).toEqual([])
    before = cold
  }
}, 240_000)

test('only what an edit can affect is asked again', () => {
  const app = folder(FILES)
  const ask = () => compiledBy(() => answersOf(reopen(app)))
  expect(ask()).toContain('a.ts')
  app.write({
    'lib/unrelated.ts': 'export const unrelated = 2',
    'lib/new.ts': 'export {}',
    'base.json': FILES['base.json'],
  })
  expect(ask()).toEqual([])
  app.write({ 'src/a.ts': `${FILES['src/a.ts']}\n` })
  expect(ask()).toEqual(['globals.d.ts', 'a.ts'])
}, 60_000)

test('a file that changes between the load and the question leaves no answer behind', () => {
  const app = folder(FILES)
  const imported = (project) => project.file('src/a.ts').export('imported')
  const early = imported(reopen(app))
  app.write(EDITS['a file behind a barrel'])
  expect(early).toHaveType('2')
  app.write({ 'lib/deep.ts': FILES['lib/deep.ts'] })
  expect(imported(reopen(app))).toHaveType('1')
}, 60_000)

test('workers add to what the others stored, a damaged store is replaced, and a warm process loads no ts-morph', async () => {
  const app = folder(FILES)
  const ask = (project, name) => expect(project.file('src/a.ts').export(name)).toHaveType('1')
  ask(reopen(app), 'own')
  for (const name of readdirSync(app.path('.cache'))) writeFileSync(app.path(`.cache/${name}`), 'damaged')
  const workers = [reopen(app), reopen(app)]
  ask(workers[0], 'own')
  ask(workers[1], 'global')
  ask(workers[0], 'imported')

  const script = `import { createRequire } from 'node:module'
    import { haveName, haveType, loadProject } from ${JSON.stringify(pathToFileURL(join(CHECKOUT, 'dist/index.js')))}
    loadProject('.', { cache: '.cache' }).variables('src/a.ts').that(haveName(/^(own|global|imported)$/)).should(haveType('1')).check()
    console.log(Object.keys(createRequire(process.cwd() + '/').cache).some((path) => path.includes('ts-morph')))`
  const { stdout } = await promisify(execFile)(process.execPath, ['--input-type=module', '-e', script], {
    cwd: app.root,
  })
  expect(stdout.trim()).toMatch(/false/)
}, 60_000)

test('without a cache, nothing is stored', () => {
  const app = folder(FILES)
  const before = readdirSync(app.root, { recursive: true })
  answersOf(app.load({ cache: false }))
  expect(readdirSync(app.root, { recursive: true })).toEqual(before)
  expect(existsSync(app.path('node_modules/.cache'))).toBe(false)
}, 60_000)
