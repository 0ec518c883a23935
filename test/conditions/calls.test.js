import { describe, expect, test } from 'vitest'
import { call, endingWith, haveName, packages } from 'expect-arch'
import { failure, load, namesOf, violationsOf, warnings } from '../support/project.js'
import { LIGHT_CONFIG } from '../support/samples/typed-project.js'

describe('a text', () => {
  const callsIn = (code, text) =>
    violationsOf(
      load({ 'a.ts': code, 'lib.ts': 'export let history, fetch, console' }).shouldNot(call(text)),
    ).map((line) => line.replace(/.* calls /, ''))

  test.each([
    ['db.table().remove()', /\.remove$/, ['db.table().remove']],
    ['db.table("a")?.remove()', 'db.table().remove', ['db.table().remove']],
    ['new Repo().remove()', 'new Repo().remove()', ['Repo().remove']],
    ['(await open()).remove()', endingWith('.remove'), ['open().remove']],
    ['(await db).remove()', 'db.remove', ['db.remove']],
    ['rows[at].remove(); (a ?? b)["remove"]()', /\.remove$/, ['rows[].remove', '().remove']],
    ['sql`a`; db.raw`b`.run()', /^(?:sql|db\.raw)$|run$/, ['sql', 'db.raw']],
    ['(0, eval)("1")', 'eval', ['eval']],
    ['window.fetch("a").then(f)', 'fetch().then', ['window.fetch().then']],
    ['db.table().remove()', /^db\./, ['db.table']],
    [
      'function f(document) { document.save(); document.write() }',
      /\.(?:save|write)$/,
      ['document.save', 'document.write'],
    ],
    ['function f(document) { document.save(); document.write() }', /^document\./, ['document.save']],
    ['function f(process) { process.approve(); process.exit() }', /^process\./, ['process.approve']],
    ['function f() { const history = useHistory(); history.push() }', 'history.push', ['history.push']],
    ['(navigator) => [navigator.push(), navigator.share()]', /^navigator\./, ['navigator.push']],
    ['(window) => [window.tile(), window.open(), window.fetch()]', /^window\./, ['window.tile']],
    ['(prompt, Date) => [prompt.render(), prompt(), Date.now()]', /^(?:prompt|Date)/, ['prompt.render']],
    ["() => { const crypto = require('crypto'); crypto.hash() }", 'crypto.hash', ['crypto.hash']],
    ["import { history } from './lib'; history.back()", 'history.back', ['history.back']],
    ["import { fetch, console } from './lib'; fetch(); console.log()", /^(?:fetch|console\.log)$/, []],
  ])('%s, with %s', (code, text, expected) => {
    expect(callsIn(code, text)).toEqual(expected)
  })
})

describe('a declaration', () => {
  const project = load({
    ...LIGHT_CONFIG,
    'db.ts': `export function sql(text: unknown): void
      export function sql(text: unknown, more?: unknown) {}
      const wrap = <T,>(f: T) => f
      export const wrapped = wrap(() => {})
      export const sibling = wrap(() => {})
      export const api = { get() {} }
      export namespace Tools { export function run() {} }
      export default function () {}
      export const Panel = () => null
      export const Logged = (value: unknown) => {}`,
    'index.ts': "export { sql as raw } from './db'\nexport * as db from './db'",
    'repo.ts': `export interface Store { save(): void }
      export class Base { constructor(id?: string) {} remove() {} static open() {} }
      export class Repo extends Base implements Store { save() {} find = () => 1 }
      export class Audited extends Repo { constructor() { super() } remove() {} }
      export class Memo { remove() {} save() {} }
      export const repo = new Repo()
      export const drop = repo.remove.bind(repo)`,
    'a.tsx': `import main, { sql as run, wrapped, sibling, api, Tools, Panel, Logged } from './db'
      import { raw, db } from './index'
      import { Audited, Base, Memo, Repo, drop, repo, type Store } from './repo'
      export const renamed = () => run(1)
      export const tagged = () => raw\`x\`
      export const spaced = () => db.sql(1)
      export const passed = () => { const all = { raw }; const { raw: again } = all; again(1) }
      export const applied = () => run.call(null, 1)
      export const mentioned = () => [run, wrapped, Repo, repo.remove]
      export const viaConstant = () => { const f = wrapped; f() }
      export const other = () => sibling()
      export const literal = () => api.get()
      export const inNamespace = () => Tools.run()
      export const byDefault = () => main()
      export const rendered = () => <Panel />
      export class Decorated { @Logged field = 1 }
      export const made = () => new Repo()
      export const madeHeir = () => new Audited()
      export const inherited = () => repo.remove()
      export const overridden = (it: Audited) => it.remove()
      export const bound = () => drop()
      export const either = (it: Base | Memo | undefined) => it?.['remove']()
      export const opened = () => Repo.open()
      export const port = (it: Store) => it.save()
      export const adapter = <T extends Repo>(it: T) => it.save()
      export const field = (it: Pick<Repo, 'find'>) => it.find()
      export const namesake = (it: Memo) => [it.remove(), it.save()]
      export const chosen = (it?: Memo) => (it ? it.save : sibling ?? repo.save)()
      export const reflected = () => Reflect.apply(wrapped, null, [])`,
  })
  const get = (file, name, member) =>
    member ? get(file, name).member(member) : project.file(`${file}.ts`).export(name)

  test.each([
    ['db sql', 'renamed tagged spaced passed applied'],
    ['db wrapped', 'viaConstant reflected'],
    ['db api', 'literal'],
    ['db api get', 'literal'],
    ['db Tools', 'inNamespace'],
    ['db default', 'byDefault'],
    ['db Panel', 'rendered'],
    ['db Logged', 'Decorated'],
    ['repo Base remove', 'inherited overridden bound either'],
    ['repo Audited remove', 'overridden'],
    ['repo Base constructor', 'made'],
    ['repo Base', 'made inherited overridden bound either opened'],
    ['repo Repo', 'made inherited overridden opened adapter field chosen'],
    ['repo repo', 'inherited chosen'],
    ['repo Store save', 'port adapter chosen'],
    ['repo Repo save', 'adapter chosen'],
  ])('%s is called by %s', (target, callers) => {
    const found = project.declarations('a.tsx').that(call(get(...target.split(' '))))
    expect(namesOf(found).join(' ')).toBe(callers)
  })

  test('a selection, and what a failure says', () => {
    const removers = project.classes().methods().that(haveName('remove')).as('removers')
    const callers = project.functions().that(haveName(/^(?:overridden|made)$/))
    expect(violationsOf(callers.shouldNot(call([removers, get('repo', 'Repo')])))).toEqual([
      'a.tsx:17:37 function made calls new Repo from repo.ts',
      'a.tsx:20:53 function overridden calls Audited.remove from repo.ts',
    ])
    expect(violationsOf(project.file('repo.ts').shouldNot(call(get('repo', 'Base'))))).toEqual([
      'repo.ts:4:59 calls new Base',
      'repo.ts:6:31 calls new Base',
    ])
    expect(violationsOf(project.file('index.ts').should(call(removers)))).toEqual([
      'index.ts:1:1 does not call removers',
    ])
    expect(project.layer('app', 'a.tsx')).toCall(project.files('db.ts'))
    expect(project.file('db.ts')).not.toCall(project.files('db.ts'))
  })

  test('what cannot be called is refused', () => {
    expect(() => call(['a', 'b'])).toThrow('call() needs one name, or declarations and selections')
    expect(() => call(packages('pg'))).toThrow('call() needs one name')
    expect(() => call(5)).toThrow('call() needs a string')
    expect(() => expect(project).not.toCall(get('db', 'sql').parameter(0))).toThrow(
      'No call can be traced to parameter',
    )
  })
})

test("a component's script is resolved, and a receiver in its markup is unknown", () => {
  const printed = warnings()
  const project = load({
    ...LIGHT_CONFIG,
    'repo.ts': 'export class Repo { remove() {} }\nexport function wipe() {}',
    'A.vue': `<script setup lang="ts">\nimport { Repo, wipe } from './repo'\nconst repo = new Repo()\n</script>
<template><a @click="wipe()" @blur="repo.remove()" /></template>`,
  })
  expect(violationsOf(project.shouldNot(call(project.declarations('repo.ts'))))).toEqual([
    'A.vue:3:18 calls new Repo from repo.ts',
    'A.vue:5:22 calls wipe from repo.ts',
  ])
  expect(printed.join()).toContain('A.vue:5:42  repo.remove')
})

test('what is taken from a receiver of unknown type and then called is said', () => {
  const printed = warnings()
  const project = load({
    ...LIGHT_CONFIG,
    'repo.ts': 'export function wipe() {}',
    'a.ts': 'export function f(it: any) {\nconst { wipe, other } = it, go = it.wipe\nwipe(); other(); go() }',
  })
  expect(project.file('a.ts')).not.toCall(project.functions('repo.ts'))
  expect(printed.join().match(/a\.ts:.*/g)).toEqual(['a.ts:3:1  wipe', 'a.ts:3:18  go'])
})

test('a call on a receiver of unknown type is said as an unresolved import is', () => {
  const files = {
    ...LIGHT_CONFIG,
    'repo.ts': 'export class Repo { remove() {} }',
    'a.ts': 'export const f = (loose: any, lost: Lost) => [loose.remove(), loose.other(), lost.remove()]',
  }
  const check = (options) => {
    const project = load(files, options)
    project.shouldNot(call(project.classes())).check()
  }
  const printed = warnings()
  check()
  const text = `2 member uses could not be resolved, and may hide a violation:
  Each is on a value whose type is any or cannot be found, and has a name that the rule looks for. Give the value a type, or list it in ignoreUnresolved.
    a.ts:1:53  loose.remove
    a.ts:1:83  lost.remove`
  expect(printed).toEqual([`expect-arch: ${text}`])
  expect(failure(() => check({ onUnresolved: 'fail' }))).toBe(text)
  check({ onUnresolved: 'fail', ignoreUnresolved: ['loose.*', /^lost/] })
})
