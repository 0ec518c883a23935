import { loadSafely } from 'expect-arch'
import { describe, expect, test } from 'vitest'
import { load, pathsOf } from '../../support/project.js'

const FIRST = `import './user'
export const limit = 1
export var count = 1
export enum Kind { One }
export const enum Flag { On }
export namespace Units { export const metre = 1 }
export class Base {}
export interface Shape {}
export const arrow = () => 1
export function plain() { return 1 }
export function reads() { return limit }
export function call(back: () => unknown) { return back() }
export function keep(back: () => unknown) { return back }
export function curried() { return () => limit }
export function defaults(most = limit) { return most }
export function checks(ok: boolean) { if (!ok) throw new Base() }
export async function waits() { await 0; return limit }
export function* yields() { yield limit }
class Named {}
export default Named
`
const IMPORT = `import Named, { limit, count, Kind, Flag, Units, Base, Shape, arrow, plain, reads, call, keep, curried, defaults, checks, waits, yields } from './first'
import * as first from './first'
import './first'
`

/** Each piece of code runs in a file that `first.ts` imports before it has initialised anything. */
function expectEarlyReads(options, early, fine) {
  const cases = [...early.map((code) => [code, true]), ...fine.map((code) => [code, false])]
  const files = cases.flatMap(([code], at) => [
    [`${at}/first.ts`, FIRST],
    [`${at}/user.tsx`, IMPORT + code],
  ])
  const compilerOptions = { module: 'esnext', moduleResolution: 'bundler', jsx: 'react-jsx', ...options }
  const project = load({ 'tsconfig.json': { compilerOptions }, ...Object.fromEntries(files) })
  const safe = pathsOf(project.files().that(loadSafely()))
  test.each(cases.map(([code, isEarly], at) => [isEarly ? 'too early' : 'fine', code, at]))(
    '%s: %s',
    (verdict, _, at) => {
      expect(safe.includes(`${at}/first.ts`)).toBe(verdict === 'fine')
      expect(safe).toContain(`${at}/user.tsx`)
    },
  )
}

describe('what is read', () =>
  expectEarlyReads(
    {},
    [
      'limit',
      'count',
      'Kind.One',
      'Units.metre',
      'new Named()',
      'arrow',
      'typeof limit',
      'first.limit',
      "first['limit']",
      'const { limit: most } = first',
      'Object.keys(first)',
      'const all = { ...first }',
      'export default limit',
      'export const short = { limit }',
      'enum Own { Most = limit }',
      'namespace Own { export const most = limit }',
      'class Child extends Base {}',
      'class Own { static most = limit }',
      'class Own { static { limit } }',
      'class Own { [limit]() {} }',
      '@arrow class Own {}',
      'const element = <Base />',
      'const element = <first.Base />',
      'const element = <p title={limit} />',
      'for (const each of [limit]);',
      'if (Math.random()) limit',
      'const { most = limit } = {} as any',
    ],
    [
      'plain',
      'Flag.On',
      'enum Own { One = Kind.One }',
      'const all = first',
      'export { limit }',
      'let base: Base; type Most = typeof limit',
      'class Own implements Base { most = limit; method() { limit } static get most() { return limit } }',
      'declare class Own extends Base {}',
      'const keys = { limit: 1 }; keys.limit',
      'const element = <limit />',
      '{ const limit = 2; limit }',
      ';(function () { limit; { var limit = 2 } })()',
      'for (const limit of []) limit',
      'try {} catch { limit }',
      'if (false) limit',
      'if (import.meta.main) limit',
    ],
  ))

describe('what runs', () =>
  expectEarlyReads(
    {},
    [
      'reads()',
      'first.reads()',
      'reads.call(null)',
      'reads.bind(null)()',
      'const alias = reads; alias()',
      'call(reads)',
      'call(() => limit)',
      'curried()()',
      'defaults()',
      'defaults(undefined)',
      ';(() => limit)()',
      ';(async () => { limit; await 0 })()',
      'class Own { most = limit }; new Own()',
      'class A { constructor() { this.start() } start() {} }; class B extends A { start() { limit } }; new B()',
      'class A { constructor() { limit } }; class B extends A { constructor() { super() } }; new B()',
      'class Own { static make() { return new this() } constructor() { limit } }; Own.make()',
      'class Own { static get most() { return limit } }; Own.most',
      'class A { run() { limit } }; class B { a = new A(); run() { this.a.run() } }; new B().run()',
      'const mix = (base: any) => class extends base {}; class A { most = limit }; new (mix(A))()',
      'const api = Object.freeze({ run() { limit } }); api.run()',
      'function Old() { this.start() }; Old.prototype.start = () => limit; new Old()',
      'const mark = () => () => limit; @mark() class Own {}',
      'function loop(n: number) { return n ? loop(n - 1) : limit }; loop(1)',
    ],
    [
      'plain()',
      'keep(reads)',
      'keep(() => limit)',
      'setTimeout(() => limit)',
      'curried()',
      'defaults(2)',
      'checks(true)',
      'waits()',
      'yields()',
      ';((reads) => reads())(plain)',
      'class A { start() { limit } constructor() { this.start() } }; class B extends A { start() {} }; new B()',
      'function grow(back: Function) { return grow(() => back()) }; grow(plain)',
    ],
  ))

describe('files that are compiled one by one', () =>
  expectEarlyReads({ isolatedModules: true }, ['Flag.On', 'enum Own { One = Kind.One }'], []))

describe('a JSX factory', () =>
  expectEarlyReads(
    { jsx: 'react', jsxFactory: 'arrow' },
    ['const element = <p />'],
    ['const View = () => <p />'],
  ))

const decorated = (member) => `declare const mark: any; @mark class Own { ${member} }`
const METADATA = { experimentalDecorators: true, emitDecoratorMetadata: true }
const FORWARDED = decorated('constructor(@mark(() => Base) base: Base) {}')
const NULLABLE = decorated('@mark base: Base | null')

describe('metadata', () =>
  expectEarlyReads(
    { ...METADATA, strict: true },
    [
      ...['constructor(base: Base) {}', '@mark base: Named', '@mark make(): first.Base {}'].map(decorated),
      FORWARDED,
    ],
    [
      ...['base: Base', '@mark shape: Shape', '@mark kind: Kind', '@mark all: Base[]'].map(decorated),
      `type Later<T> = T; ${decorated('@mark base: Later<Base>')}`,
      NULLABLE,
    ],
  ))

describe('metadata in CommonJS, without strict', () =>
  expectEarlyReads({ ...METADATA, module: 'commonjs', strict: false }, [NULLABLE], [FORWARDED]))

describe('decorators without metadata', () =>
  expectEarlyReads({ experimentalDecorators: true }, [], [decorated('constructor(base: Base) {}')]))
