import { describe, expect, test } from 'vitest'
import { beUsed, call, dependOn, haveName, onlyDependOn, packages } from 'expect-arch'
import { load, namesOf, violationsOf, warnings } from '../support/project.js'
import { LIGHT_CONFIG } from '../support/samples/typed-project.js'

const followValues = true
const getter = (project) => (file, name, member) => {
  const declaration = project.file(file).export(name)
  return member ? declaration.member(member) : declaration
}

describe('values', () => {
  const USES = {
    field: 'service.repo.find()',
    result: 'service.open().find()',
    awaited: '(await service.later()).find()',
    callback: 'service.all.map((each) => each.find())',
    element: 'service.all[0].size',
    loop: '{ for (const each of service.all) each.find() }',
    optional: 'service.maybe?.find()',
    union: 'service.either.find()',
    quoted: "service.repo['find']()",
    computed: 'service.repo[KEY]()',
    destructured: '{ const { repo: { find } } = service }',
    parameter: 'service.all.map(({ size }) => size)',
    assigned: '{ let size; ({ size } = service.repo) }',
    written: '(service.repo.size = 1)',
    mapped: 'service.part.find()',
    inherited: 'service.heir.find()',
    typed: "null as unknown as Service['repo']['find']",
  }
  const project = load({
    ...LIGHT_CONFIG,
    'data/repo.ts': 'export class Repo { size = 0; constructor() {} find() {} remove() {} }',
    'services/service.ts': `import { Repo } from '../data/repo'
      export class Memo { find() {} }
      class Heir extends Repo {}
      export const KEY = 'find'
      export declare class Service {
        repo: Repo; all: Repo[]; maybe?: Repo; either: Repo | Memo; part: Omit<Repo, 'remove'>; heir: Heir; memo: Memo
        open(): Repo
        later(): Promise<Repo>
      }`,
    ...Object.fromEntries(
      Object.entries({ ...USES, clean: '[service.memo.find(), service.repo, service.all.length]' }).map(
        ([name, code]) => [
          `ui/${name}.ts`,
          `import { KEY, type Service } from '../services/service'\nexport const ${name} = async (service: Service) => ${code}`,
        ],
      ),
    ),
  })
  const get = getter(project)
  const repo = get('data/repo.ts', 'Repo')
  const ui = project.functions('ui')
  const all = Object.keys(USES).sort()

  test('each way of reaching a value counts against the class, its file and its layer', () => {
    expect(namesOf(ui.that(dependOn(repo)))).toEqual([])
    for (const target of [repo, 'data', project.layer('data', 'data')])
      expect(namesOf(ui.that(dependOn(target, { followValues })))).toEqual(all)
    expect(namesOf(ui.except(onlyDependOn('services', { followValues })))).toEqual(all)
    expect(ui).toOnlyDependOn(['services', repo], { followValues })
    const atRunTime = ui.that(dependOn(repo, { followValues, ignoreTypes: true }))
    expect(namesOf(atRunTime)).toEqual(all.filter((name) => name !== 'typed'))
  })

  test('a member is a target without the option', () => {
    const sized = ['assigned', 'element', 'parameter', 'written']
    expect(namesOf(ui.that(dependOn(repo.member('size'))))).toEqual(sized)
    expect(namesOf(ui.that(dependOn(repo.member('find'))))).toEqual(
      all.filter((name) => !sized.includes(name)),
    )
    expect(project.files()).not.toDependOn(repo.member('remove'))
    expect(namesOf(ui.except(onlyDependOn(['services', repo.member('find')])))).toEqual(sized)
  })

  test('a failure names the member, and a file or a layer can be the subject', () => {
    const rule = get('ui/field.ts', 'field').shouldNot(dependOn(repo, { followValues }))
    expect(rule.description).toBe('function field should not depend on class Repo (following values)')
    expect(violationsOf(rule)).toEqual(['ui/field.ts:2:63 function field uses Repo.find from data/repo.ts'])
    expect(
      violationsOf(project.layer('ui', 'ui/{field,clean}.ts').shouldNot(dependOn('data', { followValues }))),
    ).toEqual(['ui/field.ts:2:63 uses Repo.find from data/repo.ts'])
  })
})

test('syntax uses an iterator, a disposer and a constructor without naming them', () => {
  const project = load({
    'tsconfig.json': {
      compilerOptions: { target: 'esnext', lib: ['es2015', 'esnext.disposable'], types: [] },
    },
    'rows.ts': 'export class Rows { *[Symbol.iterator]() {} [Symbol.dispose]() {} }',
    'db.ts': "import { Rows } from './rows'\nexport const db = { rows: new Rows(), type: Rows, list: [1] }",
    'a.ts': `import { db } from './db'
      export function loop() { for (const row of db.rows); }
      export function spread() { return [...db.rows] }
      export function pattern() { const [first] = db.rows }
      export function held() { using rows = db.rows }
      export function made() { return new db.type() }
      export function clean() { for (const each of db.list) [db.rows, db.type] }`,
  })
  const rows = project.file('rows.ts').export('Rows')
  const users = (...given) => namesOf(project.functions().that(dependOn(...given))).join(' ')
  expect(users(rows, { followValues })).toBe('loop spread pattern held made')
  expect(users(rows.member('[Symbol.iterator]'))).toBe('loop spread pattern')
})

test('followValues finds a member of the target under a name that no declaration of it has', () => {
  const USES = {
    literal: 'db.open().rows',
    inline: 'db.options.retries',
    computed: 'db.table.drop()',
    renamed: 'db.barrel.store()',
    augmented: 'db.config.added',
    assigned: 'db.legacy.late',
    typings: 'db.script.typed',
    iterated: '[...db.open().pages]',
  }
  const project = load({
    'tsconfig.json': { compilerOptions: { target: 'esnext', lib: ['es2015'], types: [] } },
    'keys.ts': "export const KEY = 'drop'",
    'data/open.ts': `export function open() { return { rows: 1, pages: { *[Symbol.iterator]() {} } } }
      export function save() {}
      export interface Config {}
      export type Options = Partial<{ retries: number }>`,
    'data/table.ts': "import { KEY } from '../keys'\nexport class Table { [KEY]() {} }",
    'data/legacy.js': 'export class Legacy { start() { this.late = 1 } }',
    'data/script.js': 'export const script = {}',
    'data/script.d.ts': 'export declare const script: { typed: number }',
    'barrel.ts': "export { save as store } from './data/open'",
    'augment.ts': "export {}\ndeclare module './data/open' { interface Config { added: number } }",
    'db.ts': `import { open, type Config, type Options } from './data/open'
      import type { Table } from './data/table'
      import type { Legacy } from './data/legacy'
      import type { script } from './data/script'
      export declare const db: {
        open: () => ReturnType<typeof open>; options: Options; table: Table; config: Config; legacy: Legacy
        script: typeof script; barrel: typeof import('./barrel'); other: { rows: number }
      }`,
    ...Object.fromEntries(
      Object.entries({ ...USES, clean: 'db.other.rows' }).map(([name, code]) => [
        `ui/${name}.ts`,
        `import { db } from '../db'\nexport const ${name} = async () => ${code}`,
      ]),
    ),
  })
  const target = ['data/{open,table}.ts', 'data/*.js']
  const users = project.functions('ui').that(dependOn(target, { followValues }))
  expect(namesOf(users)).toEqual(Object.keys(USES).sort())
})

test('a type that is named and used is one violation, and a class does not depend on itself', () => {
  const project = load({
    ...LIGHT_CONFIG,
    'repo.ts': 'export class Repo { find() { this.remove() } remove() {} }',
    'a.ts':
      "import { Repo } from './repo'\nexport const f = (repo: Repo) => [repo.find(), repo.remove()]\nexport const g = () => new Repo()",
  })
  const repo = project.file('repo.ts').export('Repo')
  expect(violationsOf(project.declarations().shouldNot(dependOn(repo, { followValues })))).toEqual([
    'a.ts:2:25 function f uses type Repo from repo.ts',
    'a.ts:3:28 function g uses Repo from repo.ts',
  ])
  expect(violationsOf(project.functions().shouldNot(dependOn(repo.member('constructor'))))).toEqual([
    'a.ts:3:28 function g uses new Repo from repo.ts',
  ])
  expect(
    namesOf(
      project
        .classes()
        .methods()
        .that(dependOn(repo.member('remove'))),
    ),
  ).toEqual(['Repo.find'])
})

test('a member counts against the package or the workspace that declares it', () => {
  const printed = warnings()
  const project = load({
    ...LIGHT_CONFIG,
    'package.json': { workspaces: ['libs/*'], dependencies: { orm: '*', absent: '*' } },
    'node_modules/orm/package.json': { name: 'orm' },
    'node_modules/@types/orm/index.d.ts':
      "import { Core } from 'orm-core'\nexport class Table extends Core {}",
    'node_modules/orm-core/index.d.ts': 'export class Core { drop(): void; count(): number }',
    'libs/mail/package.json': { name: '@shop/mail', main: 'index.ts' },
    'libs/mail/index.ts': 'export class Mail { send() {} }',
    'service.ts': `import { Table } from 'orm'\nimport { Mail } from '@shop/mail'\nimport { Gone } from 'absent'
      export class Users extends Table {}
      export declare const service: { table: Table; users: Users; mail: Mail; gone: Gone }`,
    'a.ts': `import { service } from './service'
      export const counts = () => service.table.count()
      export const drops = () => service.users.drop()
      export const mails = () => service.mail.send()
      export const lost = () => service.gone.run()`,
  })
  const users = (target) => namesOf(project.functions().that(dependOn(target, { followValues })))
  expect(users(packages('orm'))).toEqual(['counts', 'drops'])
  expect(printed.join()).toContain('a.ts:5:46  service.gone.run')
  expect(users(packages('@shop/mail'))).toEqual(['mails'])
  expect(project.functions()).toOnlyDependOn(['service.ts', packages('orm', '@shop/*')], { followValues })
  const drop = project.file('service.ts').export('service').member('users').member('drop')
  expect(namesOf(project.functions().that(call(drop)))).toEqual(['drops'])
})

test('a global, an augmentation and a declaration file lead to a type without an import of it', () => {
  const project = load({
    ...LIGHT_CONFIG,
    'repo.js': 'export class Repo { find() {} }',
    'repo.d.ts': 'export class Repo { find(): void }',
    'app.ts': 'export class App {}',
    'plugin.ts':
      "import type { Repo } from './repo'\ndeclare module './app' { interface App { repo: Repo } }\ndeclare global { var app: import('./app').App }",
    'a.ts': 'export const f = () => app.repo.find()',
  })
  const f = project.functions('a.ts')
  expect(f).toDependOn(project.classes('repo.js'), { followValues })
  expect(f).toDependOn(project.classes('app.ts'), { followValues })
})

test('an unknown receiver is said only where its member could be the target', () => {
  const printed = warnings()
  const project = load({
    ...LIGHT_CONFIG,
    'repo.ts': 'export class Repo { find() {} remove() {} }',
    'allowed.ts': 'export class Memo { keep() {} }',
    'a.ts': 'export function f(it: any) { it.keep(); it.find; const { remove } = it }',
  })
  const said = () => printed.splice(0).flatMap((text) => text.match(/(?<=a\.ts:\d+:\d+ {2}).*/g))
  const f = project.functions()
  expect(f).not.toDependOn(project.classes('repo.ts').methods().that(haveName('find')))
  expect(said()).toEqual(['it.find'])
  expect(f).toOnlyDependOn('allowed.ts', { followValues })
  expect(said()).toEqual(['{…}.remove'])
})

describe('a transitive dependency on a declaration', () => {
  const project = load({
    ...LIGHT_CONFIG,
    'repo.ts': `export class Repo { find() {} remove() {} clear() { this.remove() } }
      const make = () => new Repo()
      export const repo = make()
      export default new Repo()
      export const purge = (it: Repo) => it.remove()
      export const LIMIT = 1
      export let late: any, chosen: any
      export function connect() { late = new Repo() }
      if (LIMIT) { chosen = new Repo() }`,
    'index.ts': "export * from './repo'",
    'service.ts': "import { repo } from './index'\nexport const wipe = () => repo.remove()",
    'a.ts': `import main, { LIMIT, purge, late, chosen } from './repo'
      import { repo } from './index'
      import { wipe } from './service'
      export const shared = () => repo.find()
      export const byDefault = () => main.clear()
      export const typed = () => purge(null!)
      export const far = () => [LIMIT, wipe()]
      export const assigned = () => late
      export const inBranch = () => chosen
      export const clean = () => LIMIT`,
  })
  const repo = project.file('repo.ts').export('Repo')
  const reaching = (target, options) =>
    namesOf(project.functions('a.ts').that(dependOn(target, { transitive: true, ...options })))

  test('goes on through what its own file exports', () => {
    expect(reaching(repo)).toEqual(['shared', 'byDefault', 'typed', 'far', 'assigned', 'inBranch'])
    expect(reaching(repo, { ignoreTypes: true })).toEqual([
      'shared',
      'byDefault',
      'far',
      'assigned',
      'inBranch',
    ])
    expect(violationsOf(project.file('service.ts').shouldNot(dependOn(repo, { transitive: true })))).toEqual([
      'service.ts:1:10 reaches Repo in repo.ts through variable repo',
    ])
  })

  test('ends at a member', () => {
    expect(reaching(repo.member('remove'))).toEqual(['byDefault', 'typed', 'far'])
  })
})

describe("a declaration's own code", () => {
  const users = (path, code) => {
    const project = load({ 'db.js': 'export class Db {}', [path]: code })
    return namesOf(project.declarations(path).that(dependOn(project.classes('db.js'))))
  }
  const IMPORT = "import { Db } from './db'\n"

  test.each([
    [
      'a.js',
      `${IMPORT}function F() {}\nfunction G() {}\nF.prototype.m = function () { return new Db() }`,
      ['F'],
    ],
    ['a.js', `${IMPORT}class C {}\nC.db = new Db()\nconst o = {}\nObject.assign(o, { Db })`, ['C', 'o']],
    ['a.js', `${IMPORT}function F() {}\nconst proto = F.prototype\nproto.m ??= () => Db`, ['F']],
    [
      'a.js',
      `${IMPORT}function F() {}\nfunction G() {}\nutil.inherits(F, Db)\nObject.setPrototypeOf(G, Db)`,
      ['F', 'G'],
    ],
    ['a.js', `${IMPORT}let a, b\ntry { if (x) a = new Db() } catch { let b; b = new Db() }`, ['a']],
    ['a.js', `${IMPORT}function F() {}\n/** @param {Db} db */\nF.prototype.m = function (db) {}`, ['F']],
    [
      'a.js',
      "/** @import { Db as D } from './db' */\n/** @param {D[]} all */\nfunction f(all) {}\n/** @param {{ D: 'D' }} it */\nfunction g(it) {}",
      ['f'],
    ],
    ['a.js', "/** @import * as db from './db' */\nclass C {\n/** @type {?db.Db} */\nit }", ['C']],
    [
      'a.js',
      "/** @typedef {import('./db').Db} D */\nfunction g() {}\n/** @typedef {D[]} All */\n\n/** @returns {All} */\nfunction f() {}",
      ['f'],
    ],
    ['a.ts', `${IMPORT}interface A { a: 1 }\ninterface A { db: Db }\ninterface B {}`, ['A', 'A']],
    [
      'a.ts',
      `${IMPORT}function f() {}\nnamespace f { export type T = Db }\nconst v = 1\ntype v = Db`,
      ['f', 'f', 'T', 'v'],
    ],
  ])('%s: %s', (path, code, expected) => {
    expect(users(path, code).map((name) => name.split('.').at(-1))).toEqual(expected)
  })

  test('the checker gives an addition to the same declaration', () => {
    const project = load({
      ...LIGHT_CONFIG,
      'db.js': 'export class Db { drop() {} }\nexport const db = new Db()',
      'a.js': `import { db } from './db'
        function F() {}
        function G() {}
        const proto = F.prototype
        if (db) { proto.m = () => db.drop() }
        let done
        done ??= db.drop()`,
    })
    expect(namesOf(project.declarations().that(call(project.classes().methods())))).toEqual(['F', 'done'])
  })

  test('to add to a function is no use of it, and a name in JSDoc is one', () => {
    const project = load({
      'a.js':
        'function Dead() {}\nDead.prototype.m = 1\nconst body = document.body\nbody.onload = 1\nclass Shape {}\n/** @type {Shape} */\nlet dead',
    })
    expect(namesOf(project.declarations().except(beUsed()))).toEqual(['Dead', 'dead'])
  })
})
