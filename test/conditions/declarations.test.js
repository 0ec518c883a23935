import { describe, expect, test } from 'vitest'
import * as arch from 'expect-arch'
import { exportedNames } from '../support/oracles/our-answers.js'
import { load, namesOf, violationsOf, warnings } from '../support/project.js'

describe('exports', () => {
  test.each([
    ['a.ts', "export * from './lib'", ['T', 'x']],
    [
      'a.ts',
      "export { x as y, default } from './lib'; export * as all from './lib'",
      ['all', 'default', 'y'],
    ],
    [
      'a.ts',
      'export const { p, q: [r] } = f(); export enum E {}; export namespace N {}; export declare function g(): void',
      ['E', 'N', 'g', 'p', 'r'],
    ],
    ['a.ts', "export * from './a'; const v = 1; export { v as 'a b' }", ['a b']],
    ['a.js', "exports.p = 1; module.exports.q = 2; Object.defineProperty(exports, 'r', {})", ['p', 'q', 'r']],
    ['a.js', "module.exports = { p, q() {}, ...require('./lib') }", ['T', 'default', 'p', 'q', 'x']],
    ['a.js', 'module.exports = function () {}', ['default']],
    ['a.js', 'const api = module.exports = {}; api.p = 1', ['default', 'p']],
    ['a.js', '/** @typedef {number} Id */\nexport {}', ['Id']],
  ])('%s: %s', (path, text, names) => {
    expect(
      exportedNames(
        load({ [path]: text, 'lib.ts': 'export const x = 1; export type T = 1; export default 2' }),
      )[path],
    ).toEqual(names)
  })

  test('an absence is not claimed of a file that passes on a package', () => {
    const file = load({ 'a.ts': "export * from 'node:fs'\nexport const own = 1" }).file('a.ts')
    expect(file).toHaveNamedExport('own')
    expect(() => expect(file).not.toHaveNamedExport('readFile')).toThrow(
      'a.ts:1:1 re-exports everything from node:fs',
    )
  })
})

describe('heritage goes by identity', () => {
  const project = load({
    'package.json': { dependencies: { typeorm: '*' } },
    'core/entity.ts':
      '@Tracked export default class Entity<T> {}\nexport interface Handler<T> {}\nexport interface Special extends Handler<1> {}',
    'core/index.ts': "export { default as Root } from './entity'\nexport * from './entity'",
    'other.ts': 'export class Entity {}\nexport class Namesake extends Entity {}',
    'app.ts': `import { Root as R, type Special } from './core'
      import * as core from './core'
      import { BaseEntity as B } from 'typeorm'
      export class Direct extends R<1> implements Special {}
      export class Indirect extends Direct {}
      export const Mixed = class extends Timestamped(core.Root) {}
      export class Stored extends B {}
      class Loop extends Loop {}`,
  })
  const that = (condition) => namesOf(project.classes().that(condition))

  test('through aliases, barrels, generics and mixins', () => {
    expect(that(arch.extend(project.file('core/index.ts').export('Root')))).toEqual([
      'Direct',
      'Indirect',
      'Mixed',
    ])
    expect(that(arch.extend('Entity'))).toEqual(['Direct', 'Indirect', 'Mixed', 'Namesake'])
    expect(that(arch.extend('R'))).toEqual([])
    expect(that(arch.extend('core.Root'))).toEqual(['Mixed'])
    expect(that(arch.extend('BaseEntity'))).toEqual(['Stored'])
    expect(that(arch.implement(project.interfaces().that(arch.haveName('Handler'))))).toEqual([
      'Direct',
      'Indirect',
    ])
  })

  test('and so do inherited decorators', () => {
    expect(that(arch.haveDecorator('Tracked'))).toEqual(['Entity'])
    expect(that(arch.haveDecorator('Tracked', { inherited: true }))).toEqual([
      'Direct',
      'Indirect',
      'Mixed',
      'Entity',
    ])
  })
})

test('selections hold implicit constructors, parameter properties, arrow functions and private names', () => {
  const project = load({
    'a.ts': `class A { constructor(private readonly db: 1, plain: 2) {} #x = 1; get y() { return 1 } m(): void; m(a?: 1) {} }
      class B {}
      const f = () => { function inner() {} }, v = 1
      type T = 1; enum E { One }`,
  })
  const classes = project.classes()
  expect(violationsOf(classes.constructors().should(arch.haveVisibility('private')))).toEqual([
    'a.ts:1:11 constructor of A is not private; it is public',
    'a.ts:2:13 constructor of B is not private; it is implicit, and so public',
  ])
  expect(namesOf(classes.properties().that(arch.haveVisibility('private')))).toEqual(['A.#x', 'A.db'])
  expect(namesOf(classes.properties().that(arch.beReadonly()))).toEqual(['A.y', 'A.db'])
  const selections = [
    classes.methods(),
    project.functions(),
    project.variables(),
    project.typeAliases(),
    project.enums().properties(),
  ]
  expect(selections.map(namesOf)).toEqual([['A.m'], ['f'], ['v'], ['T'], ['E.One']])
})

test('a local is not the global of that name', () => {
  const project = load({
    'local.ts':
      "import process from './x'\nfunction f(console) { console.log(process.env) }\nconst o = { console: { log() {} } }; o.console.log()",
    'x.ts': "globalThis.console?.log(1); const { env } = process; process['env'].A",
  })
  expect(violationsOf(project.shouldNot(arch.call('console.log').or(arch.useGlobal('process.env'))))).toEqual(
    ['x.ts:1:1 calls globalThis.console.log', 'x.ts:1:37 uses process.env', 'x.ts:1:54 uses process.env.A'],
  )
})

test.each([
  "import process from 'node:process'; process.env.A",
  "import { env as e } from 'process'; e.A",
  "const p = require('process'); p.env",
])('%s uses the global', (text) => {
  expect(load({ 'a.js': text })).toUseGlobal('process.env')
})

describe('types', () => {
  const project = load({
    'web/tsconfig.json': { compilerOptions: { paths: { '@/*': ['./*'] } } },
    'web/money.ts': 'export interface Money { cents: number }',
    'web/a.ts': `import type { Money } from '@/money'
      import type { Lost } from './gone'
      export const prices = [] as Money[], options = { retries: 1 }, loose: any = 1
      export declare const lost: Lost, list: Lost[]
      export function broken(a: Lost): Lost { return a }`,
    'view.js':
      '/** @param {{ id: string }} props\n @param {string} [mode]\n @returns {Object} */\nexport function render(props, mode) { return props }',
  })
  const of = (name) => project.file('web/a.ts').export(name)

  test("are written, inferred or in JSDoc, under the file's own tsconfig", () => {
    expect(of('prices')).toHaveType('Money[]')
    expect(of('prices')).toHaveElementType((type) => type.isInterface())
    expect(of('options')).toHaveMember('retries', arch.haveType(/^num/))
    expect(of('loose')).toHaveType('any')
    expect(of('options')).not.toHaveType('array')
    const render = project.file('view.js').export('render')
    expect(render).toHaveReturnType('object')
    expect(render.parameter(0).member('id')).toHaveType('string')
    expect(render.parameter(1)).toMeet(arch.beOptional().and(arch.haveType('string')))
  })

  test.each([
    ['lost', arch.haveType('any')],
    ['lost', arch.haveType('Lost')],
    ['lost', arch.beNullable()],
    ['lost', arch.haveMember('id')],
    ['list', arch.haveType('string[]')],
    ['list', arch.haveElementType('object')],
    ['broken', arch.haveReturnType('object')],
    ['broken', arch.haveParameter(0, arch.haveType('object'))],
  ])('that cannot be resolved give no answer: %s', (name, condition) => {
    warnings()
    expect(() => expect(of(name)).toMeet(condition)).toThrow('cannot be resolved')
    expect(() => expect(of(name)).not.toMeet(condition)).toThrow('cannot be resolved')
  })

  test.each([
    ['a.ts', 'export default 1', arch.haveType('number')],
    ['a.ts', 'export default { id: 1 }', arch.haveMember('id', arch.haveType('number'))],
    ['a.ts', 'export default () => [1]', arch.haveReturnType('array')],
    ['a.ts', 'export default function () { return {} }', arch.haveReturnType('object')],
    ['a.ts', 'export = () => 1', arch.haveReturnType('number')],
    ['a.js', 'module.exports = (a = 1) => a', arch.haveParameter(0, arch.haveType('number'))],
    ['a.js', 'exports.default = function () { return 1 }', arch.haveReturnType('number')],
    [
      'a.js',
      'export default class { constructor() { this.id = 1 } }',
      arch.haveMember('id', arch.haveType('number')),
    ],
    ['a.vue', '<p />\n<script lang="ts">export default { id: 1 }</script>', arch.haveMember('id')],
  ])('are known of a default export in %s: %s', (path, text, condition) => {
    expect(load({ [path]: text }).file(path)).toHaveDefaultExport(condition)
  })

  test('match as they are annotated, too', () => {
    const file = load({
      'a.ts':
        'type Id = string\nexport let list: Array<string>, id: null | Id\nexport const f = (): Array<Id> => []',
    }).file('a.ts')
    expect(file.export('list')).toMeet(arch.haveType('Array<string>').and(arch.haveType('string[]')))
    expect(file.export('id')).toHaveType('null | Id')
    expect(file.export('f')).toHaveReturnType('Array<Id>')
  })

  test('stay right after more files are loaded', () => {
    const own = load({ 'a.ts': 'export const list = [1], box = { list }', 'b.ts': 'export const b = 1' })
    const lists = [own.file('a.ts').export('list'), own.file('a.ts').export('box').member('list')]
    expect(lists).toHaveType('number[]')
    expect(own.file('b.ts').export('b')).toHaveType('number')
    expect(lists).toHaveType('number[]')
  })

  test('load only the files needed', () => {
    const own = load({ 'a.ts': 'export class A {}', 'b.ts': 'export class B {}' })
    const { node } = own.file('a.ts').export('A')
    expect(node.getText()).toBe('export class A {}')
    expect(
      node
        .getProject()
        .getSourceFiles()
        .map((file) => file.getBaseName()),
    ).toEqual(['a.ts'])
  })
})
