import { describe, expect, test } from 'vitest'
import * as arch from 'expect-arch'
import { failure, namesOf, violationsOf } from '../support/project.js'
import { loadTyped as load } from '../support/samples/typed-project.js'

const { atLeast, atMost, beReadonly, haveMember, haveName, haveParameter, haveParameterCount } = arch
const { haveReturnType, haveType, mentioning, not } = arch

const project = load({
  'package.json': { dependencies: { kit: '*', absent: '*' } },
  'node_modules/kit/index.d.ts': `export declare class Model { static table: string; save(): void; dirty: boolean }
    export declare class Frozen { readonly id: string }
    export interface Page<T> { items: T[] }`,
  'user.ts': `export interface User { readonly id: string; name: string; password?: string }
    export type UserId = string
    export enum Role { Admin, Guest }
    export interface Open { readonly id: string }`,
  'more.d.ts': "export {}\ndeclare module './user' { interface Open { added: string } }",
  'members.ts': `import { Frozen, Model } from 'kit'
    import type { User } from './user'
    export interface Omitted extends Omit<User, 'password'> {}
    export interface Picked extends Pick<User, 'id'> {}
    export interface Loose extends Partial<User> {}
    export interface Fixed extends Readonly<User> {}
    export type Mapped = Readonly<User>
    export type Thawed = { -readonly [K in keyof Picked]: Picked[K] }
    export type Joined = Picked & { readonly password: string }
    export type Half = Mapped & { extra: 1 }
    export type Either = Picked | { name: string }
    export type Text = string
    export interface Indexed { [key: string]: 1 }
    export interface Sealed { readonly [key: string]: 1 }
    export interface Merged { readonly id: string }
    export interface Merged { password: string }
    export class Row extends Model {}
    export class Value extends Frozen {}`,
  'generic.ts': `import type { User } from './user'
    abstract class Crud<T, Id> { current!: T; list(): T[] { return [] }; remove(force: 1, id: Id) {} }
    export class Users extends Crud<User | null, string> {}
    export class Counts extends Crud<number, number> {}
    export declare const choice: { of: Set<'b' | 'a|c'>; run(): 2 | 1 } | null`,
  'late.js': 'export class Late { start() { this.timer = 1 } }',
  'gaps.ts': `import { Gone } from 'absent'
    export class Heir extends Gone { own = 1 }
    export class Deeper extends Heir {}
    export interface Cut extends Omit<Gone, 'id'> {}
    interface Based extends Gone {}
    export type Wrapped = Readonly<Based> & { readonly id: 1 }
    export const hidden = (): Promise<Gone[]> => null!`,
  'calls.ts': `export declare function open(a: string): void
    export declare function open(a: number, b: string, c: string): void
    export function spread(a: string): void
    export function spread(a: Date, b: string, c: string): void
    export function spread(...all: unknown[]) {}
    export declare const typed: typeof open
    export class Cart {
      constructor(private id: string) {}
      size = 0
      add = (item: string) => {}
      get total() { return 1 }
      clear({ all }: { all: boolean }) {}
    }
    export class Bare {}`,
  'mentions.ts': `import type { Page } from 'kit'
    import type { Role, User as Person, UserId } from './user'
    type Safe = Omit<Person, 'password'>
    type Tree<T> = { value: T; next: Tree<T[]> }
    interface Dto { user: Person }
    namespace other { export interface User { id: 1 } }
    declare const person: Person
    export interface Api {
      nested(): Promise<Person[] | null>
      paged(): Page<Person>
      literal(): { data: { of: (each: Person) => void } }
      aliased(): Safe
      keyed(): Record<string, [1, Person]>
      bounded<T extends Person>(): T
      preset<T = Person>(): T
      endless(): Tree<Person>
      overloaded(): void
      overloaded(id: 1): Person
      dto(): Dto
      namesake(): other.User
      id(id: UserId): Role.Admin
    }
    export const inferred = async () => ({ list: [person] })`,
})
const get = (file, name) => project.file(`${file}.ts`).export(name)

describe('members that only a type shows', () => {
  const that = (condition) => [...new Set(namesOf(project.declarations('members.ts').that(condition)))]

  test('are found', () => {
    expect(that(haveMember('password'))).toEqual(['Loose', 'Fixed', 'Mapped', 'Joined', 'Half', 'Merged'])
    expect(that(haveMember('name', beReadonly()))).toEqual(['Fixed', 'Mapped', 'Half'])
    expect(get('members', 'Loose').member('id')).toBeOptional()
    expect(get('members', 'Omitted').member('name')).toHaveType('string')
    expect(get('members', 'Row')).toHaveMember('table', arch.beStatic().and(haveType('string')))
    expect(get('members', 'Row')).toHaveMember(/^sa/, haveParameterCount(0))
    expect(get('members', 'Row')).not.toHaveMember('prototype')
    expect(get('user', 'Open')).toHaveMember('added')
  })

  test('count for beReadonly', () => {
    expect(that(beReadonly())).toEqual(['Picked', 'Fixed', 'Mapped', 'Joined', 'Sealed', 'Value'])
    const some = project.declarations().that(haveName(/^(Late|Row|Indexed|Omitted)$/))
    expect(violationsOf(some.should(beReadonly()))).toEqual([
      'late.js:1:14 class Late is not readonly; timer can change',
      'members.ts:3:22 interface Omitted is not readonly; name can change',
      'members.ts:13:22 interface Indexed is not readonly; [string] can change',
      'members.ts:17:18 class Row is not readonly; dirty, table can change',
    ])
  })

  test('no absence is claimed behind a base that cannot be found', () => {
    for (const name of ['Heir', 'Deeper', 'Cut', 'Wrapped'])
      expect(() => expect(get('gaps', name)).not.toHaveMember('secret')).toThrow('cannot be resolved (Gone)')
    expect(() => expect(get('gaps', 'Wrapped')).toBeReadonly()).toThrow('cannot be resolved (Gone)')
    expect(get('gaps', 'Deeper')).toHaveMember('own')
    expect(get('gaps', 'Deeper')).not.toBeReadonly()
  })
})

test("an inherited member has the subclass's type arguments", () => {
  const that = (...given) => namesOf(project.classes('generic.ts').that(haveMember(...given)))
  expect(that('list', haveReturnType(mentioning('User')))).toEqual(['Users'])
  expect(that('list', haveReturnType('number[]'))).toEqual(['Counts'])
  expect(that('list', haveReturnType('T[]'))).toEqual(['Crud', 'Users', 'Counts'])
  expect(that('current', not(arch.beNullable()))).toEqual(['Crud', 'Counts'])
  const leaks = arch.haveVisibility('public').and(haveType(mentioning('User')))
  expect(that(/^(?!constructor$)/, leaks)).toEqual(['Users'])
  expect(that('remove', haveParameter(1, haveType('string')))).toEqual(['Users'])
})

test("a union's order does not matter, and its grouping does", () => {
  const choice = get('generic', 'choice')
  expect(choice).toHaveType("null | { of: Set<'a|c' | 'b'>; run(): 1 | 2 }")
  expect(choice).not.toHaveType("null | { of: Set<'c|a' | 'b'>; run(): 1 | 2 }")
  expect(choice).not.toHaveType("{ of: Set<'a|c' | 'b'>; run(): 1 | 2 | null }")
})

describe('every overload counts', () => {
  const holds = (rule) => rule.evaluate().passed

  test.each(['open', 'spread', 'typed'])('%s', (name) => {
    const callable = get('calls', name)
    expect(holds(callable.should(haveParameterCount(atMost(2))))).toBe(false)
    expect(holds(callable.shouldNot(haveParameterCount(atLeast(3))))).toBe(false)
    expect(callable).toHaveParameterCount(atMost(3))
    expect(callable).toHaveParameter(2, haveType('string'))
    expect(callable.parameter(2).name).toBe('c')
    const text = haveParameter(0, haveType('string'))
    const never = haveName('never')
    const rules = [text, not(text), text.or(never), text.and(not(never))].flatMap((each) => [
      callable.should(each),
      callable.shouldNot(each),
    ])
    expect(rules.filter(holds)).toEqual([])
    expect(callable).not.toMeet(text.and(never))
  })

  test('a failure names the overload that causes it', () => {
    const text = haveParameter(0, haveType('string'))
    expect(
      [get('calls', 'open').should(text), get('calls', 'open').shouldNot(text)].flatMap(violationsOf),
    ).toEqual([
      'calls.ts:2:34 parameter open(a) does not have the type string; it is number',
      'calls.ts:1:30 parameter open(a) has the type string; it is string',
    ])
  })
})

describe('members() and parameters()', () => {
  const classes = project.classes('calls.ts')
  const names = (selection) => [...selection].map(({ name }) => name).join(' ')

  test('select what is written', () => {
    expect(names(classes.members())).toBe('constructor size add total clear id')
    expect(names(classes.members().parameters())).toBe('id item #0')
    expect(names(classes.parameters())).toBe('id')
    expect(names(project.functions('calls.ts').parameters())).toBe('a a b c a a b c all')
    expect(names(project.variables('calls.ts').parameters())).toBe('a a b c')
    expect(names(project.typeAliases('members.ts').members())).toBe('password extra')
    expect(classes.methods().parameters().description).toBe('parameters of methods of classes in calls.ts')
  })

  test('refuse what has none', () => {
    expect(failure(() => project.files().members())).toMatch('files have no members')
    expect(failure(() => project.enums().parameters())).toMatch('enums have no parameters')
    expect(failure(() => classes.parameters(0))).toMatch('takes no argument')
  })
})

describe('mentioning', () => {
  const methods = project.interfaces('mentions.ts').methods()
  const that = (condition) => [...methods.that(condition)].map(({ name }) => name)
  const user = get('user', 'User')
  const leaks = [
    'nested',
    'paged',
    'literal',
    'aliased',
    'keyed',
    'bounded',
    'preset',
    'endless',
    'overloaded',
  ]

  test('finds a type anywhere inside, but not in the members of a named one', () => {
    expect(that(haveReturnType(mentioning(user)))).toEqual(leaks)
    expect(that(haveReturnType(mentioning('User')))).toEqual([...leaks, 'namesake'])
    expect(that(haveReturnType(mentioning(/^Page$/)))).toEqual(['paged'])
    expect(that(haveReturnType(mentioning(project.enums())))).toEqual(['id'])
    expect(that(haveType(mentioning(get('user', 'UserId'))))).toEqual(['id'])
    expect(that(haveParameter(0, haveType(mentioning('UserId'))))).toEqual(['id'])
    expect(get('mentions', 'inferred')).toHaveReturnType(mentioning(user))
  })

  test('messages and refusals', () => {
    expect(violationsOf(methods.that(haveName('paged')).shouldNot(haveReturnType(mentioning(user))))).toEqual(
      ['mentions.ts:10:7 method Api.paged has a return type mentioning interface User; it is Page<Person>'],
    )
    expect(() => expect(get('gaps', 'hidden')).not.toHaveReturnType(mentioning(user))).toThrow('(Gone)')
    expect(failure(() => that(haveType(mentioning('UsrId'))))).toMatch('Did you mean UserId?')
    expect(failure(() => that(haveType(mentioning(project.files()))))).toMatch(
      'a selection of declarations, but got files',
    )
  })
})

test('unknown and any are nullable', () => {
  expect(get('calls', 'spread').parameter(0)).toHaveElementType('unknown')
  const row = load({ 'a.ts': 'export interface Row { a: unknown; b: string; c(): unknown; d: any }' })
  expect(namesOf(row.interfaces().members().that(arch.beNullable()))).toEqual(['Row.a', 'Row.c', 'Row.d'])
})

test('every kind of subject has its node, whatever its name', () => {
  const all = load({
    'a.ts': `export default class { constructor(readonly valueOf: 1, { a }: any, ...rest: 1[]) {} toString() {} get __proto__() { return 1 } static #x = 1 }
      interface constructor { new (a: 1): 1; hasOwnProperty(): 1; 'a b': 1; [Symbol.iterator](): 1 }
      enum E { constructor } type T = 1; namespace N.M {} const { v } = { v: 1 }, f = () => 1, K = class {}
      function g() {}`,
  })
  const members = all.declarations().members()
  const kinds = (selection) => [...selection].map((each) => `${each.kind} ${each.node.getKindName()}`)
  expect(kinds(all.files())).toEqual(['file SourceFile'])
  expect(kinds(all.declarations())).toEqual([
    'class ClassDeclaration',
    'interface InterfaceDeclaration',
    'enum EnumDeclaration',
    'typeAlias TypeAliasDeclaration',
    'namespace ModuleDeclaration',
    'namespace ModuleDeclaration',
    'variable BindingElement',
    'function VariableDeclaration',
    'class VariableDeclaration',
    'function FunctionDeclaration',
  ])
  expect(kinds(members)).toEqual([
    'constructor Constructor',
    'method MethodDeclaration',
    'property GetAccessor',
    'property PropertyDeclaration',
    'property Parameter',
    'constructor ConstructSignature',
    'method MethodSignature',
    'property PropertySignature',
    'method MethodSignature',
    'property EnumMember',
  ])
  expect(new Set(kinds(members.parameters()))).toEqual(new Set(['parameter Parameter']))
  expect(kinds(all.classes().constructors())).toEqual([
    'constructor Constructor',
    'constructor VariableDeclaration',
  ])
  expect(get('members', 'Omitted').member('name').node.getText()).toBe('name: string;')
})
