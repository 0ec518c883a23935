import { execFile } from 'node:child_process'
import { cpSync, existsSync, readdirSync, readFileSync, unlinkSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { basename, join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { promisify } from 'node:util'
import fc from 'fast-check'
import { beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest'
import { beUsed, call, dependOn, haveMember, haveName, haveType, loadProject } from 'expect-arch'
import { CHECKOUT, folder, namesOf, violationsOf } from '../support/project.js'

const { Node, Project } = createRequire(import.meta.url)('ts-morph')

const FILES = {
  'package.json': { dependencies: { kit: '*', patch: '*', late: '*', linked: '*' } },
  'tsconfig.json': { extends: './base.json', compilerOptions: { lib: ['es5'] } },
  'base.json': { compilerOptions: { strict: true } },
  'node_modules/kit/package.json': { types: 'one.d.ts' },
  'node_modules/kit/one.d.ts': "export { installed } from './inner'",
  'node_modules/kit/inner.d.ts': 'export declare const installed: 1',
  'node_modules/kit/two.d.ts': "export { installed } from './inner'\nexport declare const entry: 2",
  'node_modules/late/package.json': {},
  'node_modules/patch/index.d.ts': 'export {}\ndeclare global { interface Patched { on: true } }',
  'node_modules/@types/early/index.d.ts': 'interface Ambient { a: 1 }',
  'node_modules/.store/one/index.d.ts': 'export declare const version: 1',
  'node_modules/.store/two/index.d.ts': 'export declare const version: 2',
  'node_modules/@types/gone/index.d.ts': 'interface Ambient { gone: 1 }',
  'node_modules/kit/back.d.ts': "export { hook } from '../../lib/hook'",
  'lib/hook.ts': 'export const hook = 1',
  'lib/shadowed.ts': 'export const shadowed = 1',
  'lib/shadowed/index.ts': 'export const shadowed = 2',
  'lib/script.js': 'var scripted = 1',
  'lib/scripting.ts': "import './script'",
  'old.d.ts': 'interface Ambient { old: 1 }',
  'edited.d.ts': 'interface Ambient { before: 1 }',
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
  'src/third.ts': "import '../lib/scripting'\nexport const third = 1",
  'src/a.ts': `import * as kit from 'kit'
    import data from '../data.json'
    import { deep, open, type Options } from '../lib'
    import { moved } from '../lib/moved'
    import { shadowed } from '../lib/shadowed'
    import { hook } from 'kit/back'
    import * as late from 'late'
    import { version } from 'linked'
    declare const keysOf: <T>() => { [K in keyof T]: 1 }
    export const own = 1, imported = deep, global = flag, installed = kit.installed, relinked = moved
    export const json = data.value, first = [1][0], exported = keysOf<typeof kit>()
    export const augmented = keysOf<Options>(), ambient = keysOf<Ambient>(), patched = keysOf<Patched>()
    export const uncovered = shadowed, hooked = hook, upgraded = version, fromScript = scripted
    export const arrived = late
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
  'a global': { 'edited.d.ts': 'interface Ambient { after: 1 }' },
  'a script that a neighbour imports': { 'lib/script.js': 'var scripted = true' },
  'a source that only typings import': { 'lib/hook.ts': 'export const hook = 2' },
  'a removed file': (app) => app.remove('lib/shadowed.ts'),
  'a removed global': (app) => app.remove('old.d.ts'),
  'a removed package': (app) => app.remove('node_modules/@types/gone'),
  'newly installed typings': { 'node_modules/late/index.d.ts': 'export declare const late: 1' },
  'an upgrade behind a link': (app) => {
    unlinkSync(app.path('node_modules/linked'))
    app.link('node_modules/linked', '.store/two')
  },
  'new global typings': { 'node_modules/@types/late/index.d.ts': 'interface Ambient { c: 1 }' },
}

function answersOf(project) {
  const repo = project.file('lib/deep.ts').export('Repo')
  return [
    project.variables('src').except(haveName('arrived')).should(haveType('never')),
    project.variables('src').that(haveName('arrived')).should(haveMember('late')),
    project.functions('src').shouldNot(dependOn(repo, { followValues: true })),
    project.functions('src').shouldNot(call(repo)),
    project.classes('lib/deep.ts').methods().should(beUsed()),
  ].flatMap(outcomeOf)
}

function outcomeOf(rule) {
  try {
    return violationsOf(rule)
  } catch (error) {
    if (error.name !== 'CannotCheckError') throw error
    return error.message
  }
}

const sample = () => folder(FILES, { 'node_modules/linked': '.store/one' })

let loads = 0

/** Another option makes another project in this process, with the same cache on disk. */
const reopen = (app) => app.load({ cache: '.cache', ignoreUnresolved: [`load-${++loads}`] })

/**
 * The files that an action hands to ts-morph, and `compiler` if it starts one at all, as a question about uses does.
 */
function compiledBy(action) {
  const spy = vi.spyOn(Project.prototype, 'createSourceFile')
  const starts = vi.spyOn(Project.prototype, 'getModuleResolutionHost')
  for (const each of [spy, starts]) onTestFinished(() => each.mockRestore())
  for (const each of [spy, starts]) each.mockClear()
  action()
  return [...spy.mock.calls.map(([path]) => basename(path)), ...starts.mock.calls.map(() => 'compiler')]
}

/** The files in which a declaration is looked up. */
function askedBy(app) {
  const spy = vi.spyOn(Node.prototype, 'getDescendantAtPos')
  onTestFinished(() => spy.mockRestore())
  answersOf(reopen(app))
  return [...new Set(spy.mock.contexts.map((source) => source.getBaseName()))].sort()
}

test('after each kind of edit, stored answers equal fresh ones', () => {
  const names = Object.keys(EDITS)
  const [order] = fc.sample(fc.shuffledSubarray(names, { minLength: names.length }), { seed: 14, numRuns: 1 })
  const app = sample()
  let before = answersOf(reopen(app))
  for (const name of order) {
    if (typeof EDITS[name] === 'function') EDITS[name](app)
    else app.write(EDITS[name])
    const cold = answersOf(app.load({ cache: false }))
    expect(cold, name).not.toEqual(before)
    expect(answersOf(reopen(app)), name).toEqual(cold)
    expect(compiledBy(() => expect(answersOf(reopen(app)), name).toEqual(cold))).toEqual([])
    before = cold
  }
}, 240_000)

test('only what an edit can affect is asked again', () => {
  const app = sample()
  const ask = () => compiledBy(() => answersOf(reopen(app)))
  expect(ask()).toContain('a.ts')
  app.write({
    'lib/unrelated.ts': 'export const unrelated = 2',
    'lib/new.ts': 'export {}',
    'base.json': FILES['base.json'],
  })
  expect(ask()).toEqual([])
  app.write({ 'src/a.ts': `${FILES['src/a.ts']}\n` })
  expect(ask()).toContain('a.ts')
  app.write({ 'src/other.ts': 'export const other = 2', 'src/new.ts': 'export const added = 1' })
  expect(askedBy(app)).toEqual(['new.ts', 'other.ts'])
  app.remove('src/new.ts')
  expect(ask()).toEqual([])
}, 60_000)

test('an answer has the globals that other files bring, whichever files are asked about', () => {
  const app = sample().write(EDITS["a neighbour's import of a package with globals"])
  const patched = (place) =>
    reopen(app)
      .variables(place)
      .that(haveName(/^(patched|other)$/))
  expect(patched('src/a.ts')).toHaveType(/on: 1/)
  expect(namesOf(patched('src').that(haveType(/on: 1/)))).toEqual(['patched'])
}, 60_000)

test('a file that changes between the load and the question leaves no answer behind', () => {
  const app = sample()
  const imported = (project) => project.file('src/a.ts').export('imported')
  const early = imported(reopen(app))
  app.write(EDITS['a file behind a barrel'])
  expect(early).toHaveType('2')
  app.write({ 'lib/deep.ts': FILES['lib/deep.ts'] })
  expect(imported(reopen(app))).toHaveType('1')
}, 60_000)

test('a node that is edited in memory leaves no answer behind', () => {
  const app = sample()
  const get = (project, name) => project.file('src/a.ts').export(name)
  const project = reopen(app)
  project.file('lib/deep.ts').export('deep').node.setInitializer('2')
  expect(get(project, 'imported')).toHaveType('2')
  expect(get(reopen(app), 'imported')).toHaveType('1')
}, 60_000)

test('a damaged store is replaced', () => {
  const app = sample()
  const answers = answersOf(reopen(app))
  const paths = readdirSync(app.path('.cache')).map((name) => app.path(`.cache/${name}`))
  const store = paths.find((path) => readFileSync(path).includes('diskLog'))
  const whole = readFileSync(store, 'latin1')
  expect(whole).toContain('["1"')
  for (const damaged of [whole.slice(0, -20), whole.replaceAll('["1"', '["7"')]) {
    writeFileSync(store, damaged, 'latin1')
    expect(compiledBy(() => expect(answersOf(reopen(app))).toEqual(answers))).toContain('a.ts')
    expect(compiledBy(() => answersOf(reopen(app)))).toEqual([])
  }
}, 60_000)

/** Checks in a process of its own that these variables have the type 1. Gives whether that loaded ts-morph. */
async function loadsMorph(app, names) {
  const script = `import { createRequire } from 'node:module'
    import { haveName, haveType, loadProject } from ${JSON.stringify(pathToFileURL(join(CHECKOUT, 'dist/index.js')))}
    const variables = loadProject('.', { cache: '.cache' }).variables('src')
    for (const name of ${JSON.stringify(names)}) variables.that(haveName(name)).should(haveType('1')).check()
    process.stdout.write(String(Object.keys(createRequire(process.cwd() + '/').cache).some((path) => path.includes('ts-morph'))))`
  const options = { cwd: app.root }
  const run = await promisify(execFile)(process.execPath, ['--input-type=module', '-e', script], options)
  return JSON.parse(run.stdout)
}

test('workers add to what the others stored, and a warm process loads no ts-morph', async () => {
  const app = sample()
  const ask = (project, name) => expect(project.file('src/a.ts').export(name)).toHaveType('1')
  const workers = [reopen(app), reopen(app)]
  ask(workers[0], 'own')
  ask(workers[1], 'global')
  ask(workers[0], 'imported')
  expect(await loadsMorph(app, ['own', 'global', 'imported'])).toBe(false)
}, 60_000)

test('processes that write at once leave a whole store', async () => {
  const app = sample()
  const names = ['own', 'installed', 'upgraded']
  expect(await Promise.all(names.map((name) => loadsMorph(app, [name])))).toEqual([true, true, true])
  expect(answersOf(reopen(app))).toEqual(answersOf(app.load({ cache: false })))
  expect(await loadsMorph(app, names)).toBe(false)
}, 120_000)

test('the answers of many small rules are all kept', async () => {
  const names = Array.from({ length: 44 }, (_, at) => `v${at}`)
  const app = sample().write({ 'src/many.ts': names.map((name) => `export const ${name} = 1`).join('\n') })
  expect(await loadsMorph(app, names)).toBe(true)
  expect(await loadsMorph(app, names)).toBe(false)
}, 60_000)

test('without a cache, nothing is stored', () => {
  const app = sample()
  const before = readdirSync(app.root, { recursive: true })
  answersOf(app.load({ cache: false }))
  expect(readdirSync(app.root, { recursive: true })).toEqual(before)
  expect(existsSync(app.path('node_modules/.cache'))).toBe(false)
}, 60_000)

describe('a cache that is restored onto a checkout at another path', () => {
  const first = sample()
  const cloned = (files, under = '') => {
    const prefixed = Object.fromEntries(
      Object.entries({ ...FILES, ...files }).map(([path, text]) => [join(under, path), text]),
    )
    const { root } = folder(prefixed, { [join(under, 'node_modules/linked')]: '.store/one' })
    cpSync(first.path('.cache'), join(root, under, '.cache'), { recursive: true })
    return { load: (options) => loadProject(join(root, under), options) }
  }
  let answers
  beforeAll(() => void (answers = answersOf(reopen(first))))

  test('gives the same answers without the compiler', () => {
    const clone = cloned({}, 'deeper/down')
    expect(compiledBy(() => expect(answersOf(reopen(clone))).toEqual(answers))).toEqual([])
  })

  test.each([
    { 'lib/deep.ts': FILES['lib/deep.ts'].replace('= 1', '= 2') },
    { 'node_modules/kit/inner.d.ts': 'export declare const installed: 2' },
    { '../node_modules/@types/late/index.d.ts': 'export declare const late: 1' },
  ])('is not stale where the clone differs: %#', (files) => {
    const clone = cloned(files, 'app')
    const fresh = answersOf(clone.load({ cache: false }))
    expect(fresh).not.toEqual(answers)
    expect(answersOf(reopen(clone))).toEqual(fresh)
  })
})

test('a declaration file that git ignores or an option leaves out still adds its globals, also once it arrives', () => {
  const adding = (name) => `interface Ambient { ${name}: 1 }`
  const app = folder({
    '.gitignore': 'env.d.ts\ngen\n.kit',
    'tsconfig.json': { compilerOptions: { lib: ['es5'] }, include: ['*.ts', 'src', '.kit/ambient.d.ts'] },
    'src/a.ts': 'export declare const all: Ambient',
    'src/left.d.ts': adding('excluded'),
    'src/gen/deep/b.d.ts': adding('generated'),
    '.kit/ambient.d.ts': adding('hidden'),
    '.kit/other.d.ts': adding('uncovered'),
  })
  const names = ['excluded', 'generated', 'hidden', 'uncovered', 'ignored']
  const seen = () => {
    const all = app.load({ exclude: '**/*.d.ts' }).file('src/a.ts').export('all')
    return names.filter((name) => all.should(haveMember(name)).evaluate().passed)
  }
  expect(seen()).toEqual(['excluded', 'generated', 'hidden'])
  app.write({ 'env.d.ts': adding('ignored') })
  expect(seen()).toEqual(['excluded', 'generated', 'hidden', 'ignored'])
})
