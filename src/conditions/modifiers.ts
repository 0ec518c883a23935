import type { DeclarationKind, Visibility } from '../facts/declarations'
import { describeValue } from '../language/arguments/brand'
import { rejectExtra } from '../language/arguments/checks'
import type { Condition } from '../language/define/condition'
import { predicate } from '../language/define/define'
import { kindInWords, withArticle } from '../language/rules/wording'
import type { Declaration } from '../language/subjects/code'
import type { DeclarationModel } from '../model/declaration'
import { DECLARATION_KINDS, TOP_KINDS } from '../model/kinds'
import { findSubtype } from '../model/names/heritage'
import { mutableMembers } from '../model/names/members'
import { CannotCheckError } from '../support/errors'
import { listed } from '../support/text'

function flag<K extends DeclarationKind>(
  name: 'abstract' | 'static' | 'async' | 'generic' | 'optional',
  kinds: readonly K[],
): Condition<Declaration<K>> {
  return predicate<Declaration>(`be ${name}`, kinds, ({ fact }) => fact[name])
}

function assertOneOf(value: unknown, allowed: readonly string[], receiver: string): void {
  if (!allowed.includes(value as string))
    throw new CannotCheckError(
      `${receiver} takes one of ${allowed.join(', ')}, and was given ${describeValue(value)}.`,
    )
}

/** @example expect(file.export('render')).toBeKind('function') */
export function beKind(kind: DeclarationKind): Condition<Declaration> {
  rejectExtra('beKind', arguments)
  assertOneOf(kind, DECLARATION_KINDS, 'beKind')
  return predicate<Declaration>(
    `be ${withArticle(kindInWords(kind))}`,
    DECLARATION_KINDS,
    (declaration) => declaration.kind === kind,
  )
}

/** @example expect(project.classes().that(haveName(startingWith('Base')))).toBeAbstract() */
export function beAbstract(): Condition<Declaration<'class' | 'method' | 'property'>> {
  rejectExtra('beAbstract', arguments, 0)
  return flag('abstract', ['class', 'method', 'property'])
}

/**
 * A member is marked `static`. A class has members, and all of them are.
 * @example expect(factories.methods()).toBeStatic()
 */
export function beStatic(): Condition<Declaration<'class' | 'method' | 'property'>> {
  rejectExtra('beStatic', arguments, 0)
  return predicate<Declaration>('be static', ['class', 'method', 'property'], ({ kind, fact, members }) => {
    const others = members.filter((member) => member.kind !== 'constructor')
    return kind === 'class' ? others.length > 0 && others.every((member) => member.fact.static) : fact.static
  })
}

/** It is marked `async`. @example expect(handlers.methods()).toBeAsync() */
export function beAsync(): Condition<Declaration<'function' | 'method' | 'property'>> {
  rejectExtra('beAsync', arguments, 0)
  return flag('async', ['function', 'method', 'property'])
}

/** It has type parameters. @example expect(repositories).toBeGeneric() */
export function beGeneric(): Condition<
  Declaration<'class' | 'interface' | 'function' | 'typeAlias' | 'method' | 'property'>
> {
  rejectExtra('beGeneric', arguments, 0)
  return flag('generic', ['class', 'interface', 'function', 'typeAlias', 'method', 'property'])
}

/** It has a `?` or, for a parameter, a default, `...` or JSDoc's `[name]`. @example expect(render.parameter(0)).not.toBeOptional() */
export function beOptional(): Condition<Declaration<'method' | 'property' | 'parameter'>> {
  rejectExtra('beOptional', arguments, 0)
  return flag('optional', ['method', 'property', 'parameter'])
}

/** It is declared inside a namespace, a function or a class. @example expect(project.classes()).not.toBeNested() */
export function beNested(): Condition<Declaration> {
  rejectExtra('beNested', arguments, 0)
  return predicate<Declaration>('be nested', TOP_KINDS, ({ parent }) => parent !== undefined)
}

/**
 * A property is `readonly` or has no setter, a variable is `const`, and of a class or interface every property is.
 * @example expect(valueObjects).toBeReadonly()
 */
export function beReadonly(): Condition<
  Declaration<'class' | 'interface' | 'typeAlias' | 'property' | 'variable'>
> {
  rejectExtra('beReadonly', arguments, 0)
  const isSingle = ({ kind }: DeclarationModel): boolean => kind === 'property' || kind === 'variable'
  return predicate<Declaration>(
    'be readonly',
    ['class', 'interface', 'typeAlias', 'property', 'variable'],
    (each) => (isSingle(each) ? each.fact.readonly : mutableMembers(each)?.length === 0),
    (each) => {
      const mutable = isSingle(each) ? undefined : mutableMembers(each)
      return mutable?.length ? `${listed(mutable)} can change` : undefined
    },
  )
}

/** Nothing in the project extends it. @example expect(project.classes().that(implement('DomainEvent'))).toBeFinal() */
export function beFinal(): Condition<Declaration<'class' | 'interface'>> {
  rejectExtra('beFinal', arguments, 0)
  return predicate<Declaration>(
    'be final',
    ['class', 'interface'],
    (each) => !findSubtype(each),
    (each) => findSubtype(each) && `${findSubtype(each)!.labelWithPosition} extends it`,
  )
}

/** `#x` is private. @example expect(entities.constructors()).toHaveVisibility('private') */
export function haveVisibility(
  visibility: Visibility,
): Condition<Declaration<'method' | 'property' | 'constructor'>> {
  rejectExtra('haveVisibility', arguments)
  assertOneOf(visibility, ['public', 'protected', 'private'], 'haveVisibility')
  const actual = ({ fact }: DeclarationModel): Visibility => fact.visibility ?? 'public'
  return predicate<Declaration>(
    `be ${visibility}`,
    ['method', 'property', 'constructor'],
    (member) => actual(member) === visibility,
    (member) =>
      member.fact.implicit
        ? 'it is implicit, and so public'
        : actual(member) === visibility
          ? undefined
          : `it is ${actual(member)}`,
  )
}
