import { describe, expect, test } from 'vitest'
import { beFinal, beReadonly, extend, haveDecorator, haveMember, haveName, implement } from 'expect-arch'
import { failure, namesOf, violationsOf } from '../support/project.js'
import { loadTyped as load } from '../support/samples/typed-project.js'

describe('mixins and factories', () => {
  const project = load({
    'package.json': { dependencies: { kit: '*', untyped: '*' } },
    'node_modules/kit/index.d.ts': `type Ctor<T = {}> = new (...args: any[]) => T
      export declare class Guard { allow(): boolean }
      export declare function GuardFor(name: string): Ctor<Guard>
      export declare function Traced<T extends Ctor>(Base: T): T & Ctor<{ trace(): void }>
      export declare function PartialOf<T>(Base: Ctor<T>): Ctor<Partial<T>>`,
    'base.ts': `export type Ctor = new (...args: any[]) => {}
      export interface Closable { close(): void }
      @Table export class User { id = 1 }
      export class Root { root = 1 }
      export class Spare { spare = 1 }
      export const Stamped = <T extends Ctor>(Base: T) => class extends Base { at = 0 }
      export function Closing<T extends Ctor>(Base: T): Ctor {
        abstract class Closer extends Base implements Closable { close() {} }
        return Closer as any
      }
      export const Both = <T extends Ctor>(Base: T) => Closing(Stamped(Base))
      export function Second(Entity: Ctor, Base: Ctor) {
        const Parent = Stamped(Base)
        const Made = class extends Parent { make() { return new Entity() } }
        return Made
      }
      export const Shadowing = (Root: Ctor) => class extends Root {}
      export const Curried = (n: number) => <T extends Ctor>(Base: T) => class extends Base implements Closable { close() {} }
      export const Either = (on: boolean, Base: Ctor) => (on ? Stamped(Base) : Base)
      export class Kit { static rooted() { return class extends Root {} } }
      export const Renamed = Stamped
      export const StampedUser = Stamped(User)`,
    'plain.js': 'export const Loose = (base) => class extends base {}',
    'app.ts': `import * as base from './base'
      import { Both, Curried, Either, Kit, Renamed, Root, Second, Shadowing, Spare, Stamped, StampedUser, User } from './base'
      import { Loose } from './plain'
      import { GuardFor, PartialOf, Traced } from 'kit'
      export class Twice extends Stamped(base.Stamped(User)) {}
      export class Composed extends Both(User) {}
      export class ByPosition extends Second(User, Root) {}
      export class Shadowed extends Shadowing(User) {}
      export class Late extends Curried(1)(User) {}
      export class Branching extends Either(true, User) {}
      export class Static extends Kit.rooted() {}
      export class Aliased extends Renamed(Root) {}
      export class Held extends StampedUser {}
      export class Untyped extends Loose(User) {}
      export class Wrapped extends Traced(User) {}
      export class Copied extends PartialOf(Spare) {}
      export class Guarded extends GuardFor('jwt') {}`,
  })
  const get = (name) => project.file('base.ts').export(name)
  const that = (condition) => namesOf(project.classes('app.ts').that(condition))
  const users = ['Twice', 'Composed', 'Shadowed', 'Late', 'Branching', 'Held', 'Untyped', 'Wrapped']

  test('a class extends what the returned class does, and no other argument', () => {
    expect(that(extend(get('User')))).toEqual(users)
    expect(that(extend('Root'))).toEqual(['ByPosition', 'Static', 'Aliased'])
    expect(that(extend('Spare'))).toEqual([])
    expect(that(extend('Guard'))).toEqual(['Guarded'])
    expect(that(haveDecorator('Table', { inherited: true }))).toEqual(users)
    expect(
      namesOf(
        project
          .classes()
          .that(haveName(/^(User|Root|Spare)$/))
          .that(beFinal()),
      ),
    ).toEqual(['Spare'])
  })

  test('it implements what that class does, and has its members', () => {
    expect(that(implement(get('Closable')))).toEqual(['Composed', 'Late'])
    expect(that(haveMember('close'))).toEqual(['Composed', 'Late'])
    expect(that(haveMember(/^(trace|allow|make|spare)$/))).toEqual([
      'ByPosition',
      'Wrapped',
      'Copied',
      'Guarded',
    ])
  })

  test('a class without a name is in no selection and in no message', () => {
    expect(namesOf(project.classes('base.ts'))).toEqual(['User', 'Root', 'Spare', 'Closing.Closer', 'Kit'])
    expect(violationsOf(project.file('app.ts').export('Twice').should(extend('Root')))).toEqual([
      'app.ts:5:20 class Twice does not extend Root; it extends User',
    ])
  })

  test('what neither the code nor the type shows is refused', () => {
    const file = load({
      'package.json': { dependencies: { untyped: '*' } },
      'a.ts': `import { mix } from 'untyped'
        export class User {}
        export class Other {}
        const pick = (name: string): any => (globalThis as any)[name]
        const choose = (on: boolean) => (on ? class extends User {} : class {})
        export class Mixed extends mix(User) {}
        export class Picked extends pick('User') {}
        export class Chosen extends choose(true) {}`,
    }).file('a.ts')
    for (const name of ['Mixed', 'Picked', 'Chosen'])
      expect(() => expect(file.export(name)).not.toExtend('User')).toThrow(`Cannot tell what class ${name}`)
    expect(file.export('Mixed')).not.toExtend('Other')
  })

  test('factories that call each other come to an end', () => {
    const file = load({
      'a.js': `export class Root {}
        const A = (Base) => B(class extends Base {})
        const B = (Base) => A(Base)
        const Loop = Loop(Loop)
        export class Endless extends A(Root) {}
        export class Looped extends Loop {}`,
    }).file('a.js')
    for (const name of ['Endless', 'Looped'])
      expect(() => expect(file.export(name)).not.toExtend('Root')).toThrow('Cannot tell')
  })
})

describe('a base that is no plain name', () => {
  const project = load({
    'package.json': { dependencies: { kit: '*', untyped: '*' } },
    'node_modules/kit/index.d.ts': `export interface Type<T = any> extends Function { new (...args: any[]): T }
      export declare function mixin<T>(made: Type<T>): Type<T>
      export declare function PartialType<T>(from: Type<T>): Type<Partial<T>>
      export declare function OmitType<T, K extends keyof T>(from: Type<T>, keys: K[]): Type<Omit<T, K>>
      export declare function IntersectionType<A, B>(a: Type<A>, b: Type<B>): Type<Pick<A, keyof A> & Pick<B, keyof B>>`,
    'base.ts': 'export class Root { readonly id = 1 }\nexport class Login { name = 1; readonly code = 1 }',
    'found.ts': `import { mixin } from 'kit'
      import * as base from './base'
      import { Root } from './base'
      const table = { Root }
      const { Root: Taken } = base
      const { 0: First } = [Root] as const
      class Kit { static Inner = Root }
      export class Inline extends (class extends Root {}) {}
      export class AtOnce extends (() => class extends Root {})() {}
      export class Listed extends table.Root {}
      export class Destructured extends Taken {}
      export class Indexed extends First {}
      export class Held extends Kit.Inner {}
      export class Passed extends mixin(class extends Root {}) {}`,
    'found.js': "exports.Required = class extends require('./base').Root {}",
    'foreign.js': `const db = require('untyped')('url')
      exports.Emitter = class extends require('untyped').Emitter {}
      exports.Row = class extends db.Model {}`,
    'hidden.ts': `import { mixin, type Type } from 'kit'
      import { Root } from './base'
      type Ctor = new (...args: any[]) => {}
      const Preset = <T extends Ctor>(Base: T = Root as any) => class extends Base {}
      const Optioned = ({ base }: { base: Ctor }) => class extends base {}
      const Guard = (): Type<{ allow(): void }> => { class Made extends Root { allow() {} }; return mixin(Made) }
      export class ByDefault extends Preset() {}
      export class ByOption extends Optioned({ base: Root }) {}
      export class Guarded extends Guard() {}
      export class Reduced extends [Preset].reduce((made, apply) => apply(made), Root as any) {}`,
    'mapped.ts': `import { IntersectionType, OmitType as Without, PartialType } from 'kit'
      import { Login, Root } from './base'
      export class Update extends PartialType(Login) {}
      export class Nameless extends PartialType(Without(Login, ['name'])) {}
      export class Bare extends Without(Root, ['id']) {}
      export class Both extends IntersectionType(Root, Nameless) {}`,
  })
  const root = project.file('base.ts').export('Root')

  test('is followed by its type', () => {
    const subclasses = project.classes('found.*').except(haveName('Kit'))
    expect([...subclasses]).toHaveLength(8)
    expect(subclasses).toExtend(root)
    expect(subclasses).not.toExtend('Kit')
  })

  test("a package's class is none of the project's, with or without types", () => {
    expect(project.classes('foreign.js')).not.toExtend(root)
    expect(namesOf(project.classes('foreign.js').that(extend('db.Model')))).toEqual(['Row'])
  })

  test.each(['ByDefault', 'ByOption', 'Guarded', 'Reduced'])('%s hides it, and is refused', (name) => {
    const subclass = project.file('hidden.ts').export(name)
    for (const condition of [extend(root), haveMember('id')])
      expect(() => subclass.shouldNot(condition).evaluate()).toThrow(/^Cannot tell|cannot be resolved/)
    if (name !== 'Guarded') expect(() => subclass.shouldNot(beReadonly()).evaluate()).toThrow(`class ${name}`)
  })

  test('a mapped class has the members of its type, and not those of every function', () => {
    const that = (condition) => namesOf(project.classes('mapped.ts').that(condition))
    expect(that(haveMember('name'))).toEqual(['Update'])
    expect(that(haveMember('code'))).toEqual(['Update', 'Nameless', 'Both'])
    expect(that(beReadonly())).toEqual(['Nameless', 'Bare', 'Both'])
    expect(that(extend(project.classes('base.ts')))).toEqual([])
  })
})

describe('decorators', () => {
  const project = load({
    'auth.ts': `export const Guard = (...guards: unknown[]) => () => {}
      export class Jwt {}
      export const ADMIN = 'admin'
      export enum Role { Admin = 'admin', Guest = 'guest' }`,
    'other.ts': 'export const Guard = (...guards: unknown[]) => () => {}',
    'a.ts': `import { Guard as G, Jwt as Token, ADMIN, Role } from './auth'
      import { Guard } from './other'
      export class A {
        @G(Token) renamed() {}
        @Guard('admin') namesake() {}
        @G(1, ADMIN) constant() {}
        @G([Role.Admin]) listed() {}
        @G(Role.Guest) @Guard(Token) apart() {}
        @G(make('jwt')) made() {}
        bare(@G('id') id: string) {}
      }`,
    'aliases.ts': `import * as auth from './auth'
      const Same = auth.Guard, { Guard: Taken } = auth, Applied = Same(auth.Jwt), Fixed = Same('admin')
      export abstract class B {
        @Same(auth.Jwt) alias() {}
        @Taken(auth.Jwt) taken = 1
        get applied() { return 1 }
        @Applied set applied(value) {}
        @Fixed fixed() {}
        constructor(@Same(make("jwt")) private quoted: 1) {}
      }`,
  })
  const guard = project.file('auth.ts').export('Guard')
  const methods = project.classes('a.ts').methods()
  const that = (...given) => [...methods.that(haveDecorator(...given))].map(({ name }) => name)

  test('a declaration matches by identity', () => {
    expect(that(guard)).toEqual(['renamed', 'constant', 'listed', 'apart', 'made'])
    expect(that(project.functions('other.ts'))).toEqual(['namesake', 'apart'])
  })

  test('an argument matches as a string, as written and as declared, and only on that decorator', () => {
    expect(that('Guard', { argument: 'admin' })).toEqual(['namesake', 'constant', 'listed'])
    expect(that(guard, { argument: 'Jwt' })).toEqual(['renamed'])
    expect(that(guard, { argument: 'Role.Guest' })).toEqual(['apart'])
    expect(that(guard, { argument: 'make' })).toEqual(['made'])
    expect(that(guard, { argument: /^make\('jwt'\)$/ })).toEqual(['made'])
    expect(methods.parameters()).toHaveDecorator(guard, { argument: 'id' })
  })

  test('a constant is the decorator that it renames or calls', () => {
    const members = project.classes('aliases.ts').members().except(haveName('constructor'))
    expect(members).toHaveDecorator(guard)
    const known = members.except(haveName('fixed'))
    const having = (argument) => namesOf(known.that(haveDecorator('Guard', { argument })))
    expect(having('Jwt')).toEqual(['B.alias', 'B.taken', 'B.applied'])
    expect(having("make('jwt')")).toEqual(['B.quoted'])
    expect(failure(() => expect(members).not.toHaveDecorator(guard, { argument: 'admin' }))).toMatch(
      'Cannot tell what variable Fixed (aliases.ts:2:83) passes to the decorator of method B.fixed',
    )
  })

  test('messages and refusals', () => {
    expect(
      violationsOf(methods.that(haveName('made')).should(haveDecorator('Guard', { argument: 'Jwt' }))),
    ).toEqual(['a.ts:9:25 method A.made does not have the decorator @Guard with the argument Jwt'])
    expect(failure(() => haveDecorator('Guard', { argument: 1 }))).toMatch(
      'The option argument of haveDecorator() needs a string',
    )
    expect(failure(() => that(project.file('auth.ts')))).toMatch('but got auth.ts')
  })
})
