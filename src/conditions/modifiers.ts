// Conditions on a declaration's kind and modifiers. Each is a `predicate`, which makes them good examples to copy.
import type { DeclarationKind, Visibility } from '../facts/declarations'
import { assertOneOf, rejectExtra } from '../language/arguments/checks'
import type { Condition } from '../language/define/condition'
import { predicate } from '../language/define/define'
import { kindInWords, withArticle } from '../language/rules/wording'
import type { Declaration } from '../language/subjects/file-and-declaration'
import type { DeclarationModel } from '../model/declaration'
import { DECLARATION_KINDS, TOP_KINDS } from '../model/kinds'
import { findSubtype } from '../model/names/heritage'
import { mutableMembers } from '../model/names/members'
import { listed } from '../support/text'

function hasFlag<K extends DeclarationKind>(
  name: 'abstract' | 'static' | 'async' | 'generic' | 'optional',
  kinds: readonly K[],
): Condition<Declaration<K>> {
  return predicate<Declaration>(`be ${name}`, kinds, ({ fact }) => fact[name])
}

/** The declaration is of this kind. @example expect(file.export('render')).toBeKind('function') */
export function beKind(kind: DeclarationKind): Condition<Declaration> {
  rejectExtra('beKind', arguments)
  assertOneOf(kind, DECLARATION_KINDS, 'beKind')
  return predicate<Declaration>(
    `be ${withArticle(kindInWords(kind))}`,
    DECLARATION_KINDS,
    (declaration) => declaration.kind === kind,
  )
}

/**
 * The class or member is marked `abstract`.
 * @example expect(project.classes().that(haveName(startingWith('Base')))).toBeAbstract()
 */
export function beAbstract(): Condition<Declaration<'class' | 'method' | 'property'>> {
  rejectExtra('beAbstract', arguments, 0)
  return hasFlag('abstract', ['class', 'method', 'property'])
}

/**
 * The member is marked `static`. For a class: it has members, and all of them are static.
 * @example expect(factories.methods()).toBeStatic()
 */
export function beStatic(): Condition<Declaration<'class' | 'method' | 'property'>> {
  rejectExtra('beStatic', arguments, 0)
  return predicate<Declaration>('be static', ['class', 'method', 'property'], ({ kind, fact, members }) => {
    const others = members.filter((member) => member.kind !== 'constructor')
    return kind === 'class' ? others.length > 0 && others.every((member) => member.fact.static) : fact.static
  })
}

/** The function or method is marked `async`. @example expect(handlers.methods()).toBeAsync() */
export function beAsync(): Condition<Declaration<'function' | 'method' | 'property'>> {
  rejectExtra('beAsync', arguments, 0)
  return hasFlag('async', ['function', 'method', 'property'])
}

/** The declaration has type parameters. @example expect(repositories).toBeGeneric() */
export function beGeneric(): Condition<
  Declaration<'class' | 'interface' | 'function' | 'typeAlias' | 'method' | 'property'>
> {
  rejectExtra('beGeneric', arguments, 0)
  return hasFlag('generic', ['class', 'interface', 'function', 'typeAlias', 'method', 'property'])
}

/**
 * The member or parameter has a `?`. A parameter also counts with a default value, `...` or JSDoc's `[name]`.
 * @example expect(render.parameter(0)).not.toBeOptional()
 */
export function beOptional(): Condition<Declaration<'method' | 'property' | 'parameter'>> {
  rejectExtra('beOptional', arguments, 0)
  return hasFlag('optional', ['method', 'property', 'parameter'])
}

/** The declaration is inside a namespace, a function or a class. @example expect(project.classes()).not.toBeNested() */
export function beNested(): Condition<Declaration> {
  rejectExtra('beNested', arguments, 0)
  return predicate<Declaration>('be nested', TOP_KINDS, ({ parent }) => parent !== undefined)
}

/**
 * The property is `readonly` or has no setter, or the variable is `const`. For a class or type: all its properties
 * are.
 * @example expect(valueObjects).toBeReadonly()
 */
export function beReadonly(): Condition<
  Declaration<'class' | 'interface' | 'typeAlias' | 'property' | 'variable'>
> {
  rejectExtra('beReadonly', arguments, 0)
  const isPropertyOrVariable = ({ kind }: DeclarationModel): boolean =>
    kind === 'property' || kind === 'variable'
  return predicate<Declaration>(
    'be readonly',
    ['class', 'interface', 'typeAlias', 'property', 'variable'],
    (each) => (isPropertyOrVariable(each) ? each.fact.readonly : mutableMembers(each)?.length === 0),
    (each) => {
      const mutable = isPropertyOrVariable(each) ? undefined : mutableMembers(each)
      return mutable?.length ? `${listed(mutable)} can change` : undefined
    },
  )
}

/**
 * Nothing in the project extends the class or interface.
 * @example expect(project.classes().that(implement('DomainEvent'))).toBeFinal()
 */
export function beFinal(): Condition<Declaration<'class' | 'interface'>> {
  rejectExtra('beFinal', arguments, 0)
  return predicate<Declaration>(
    'be final',
    ['class', 'interface'],
    (each) => !findSubtype(each),
    (each) => findSubtype(each) && `${findSubtype(each)!.labelWithPosition} extends it`,
  )
}

/**
 * The member has this visibility. A `#name` is private, and a member without a modifier is public.
 * @example expect(entities.constructors()).toHaveVisibility('private')
 */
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
