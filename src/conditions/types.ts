import type { Type } from 'ts-morph'
import type { TypeCategory, Typed } from '../checker/typed'
import { rejectExtra } from '../language/arguments/checks'
import { toTextMatcher, type Text } from '../language/arguments/text'
import type { Condition } from '../language/define/condition'
import { defineCondition, predicate } from '../language/define/define'
import { verdict } from '../language/define/verdicts'
import { withArticle } from '../language/rules/wording'
import type { Declaration } from '../language/subjects/code'
import type { DeclarationModel } from '../model/declaration'
import { DECLARATION_KINDS } from '../model/kinds'

/**
 * A category (`'object'`, `'array'`, `'function'`), the type as printed, a RegExp, or a function of the ts-morph `Type`.
 * @example haveType((type) => type.isStringLiteral())
 */
export type TypeTest = TypeCategory | (string & {}) | Exclude<Text, string> | ((type: Type) => boolean)

const TYPED = DECLARATION_KINDS.filter((kind) => kind !== 'constructor' && kind !== 'namespace')

const tidy = (text: string): string =>
  text
    .replaceAll("'", '"')
    .replace(/\s+|[;,](?=\s*\})/g, '')
    .replaceAll(';', ',')

function typeCondition(
  noun: string,
  test: TypeTest,
  kinds: typeof TYPED,
  typesOf: (typed: Typed) => Typed[],
  otherwise: string,
): Condition<Declaration> {
  const isCategory = test === 'object' || test === 'array' || test === 'function'
  let words: string
  let matches: (typed: Typed) => boolean
  if (isCategory) {
    words = `${withArticle(test)} as ${noun}`
    matches = (typed): boolean => typed.is(test as TypeCategory)
  } else if (typeof test === 'function') {
    words = `${withArticle(noun)} that passes ${test.name || 'a test'}`
    matches = (typed): boolean => Boolean(test(typed.type))
  } else {
    const matcher = toTextMatcher(test, 'A type')
    words = typeof test === 'string' ? `the ${noun} ${test}` : `${withArticle(noun)} ${matcher.description}`
    matches = (typed): boolean =>
      typed.spellings.some((text) =>
        typeof test === 'string' ? tidy(text) === tidy(test) : matcher.matches(text),
      )
  }
  const description = `have ${words}`
  return defineCondition<Declaration>({
    description,
    kinds,
    fingerprint: String(test),
    prepare: () => (declaration) => {
      const types = typesOf(declaration.resolved()).map((typed) => declaration.resolved(typed, !isCategory))
      const actual = (): string =>
        types.length > 0
          ? `it is ${[...new Set(types.map(({ text }) => text))].join(' or ').slice(0, 200)}`
          : otherwise
      return verdict(declaration, types.length > 0 && types.every(matches), description, actual)
    },
  })
}

/**
 * Its type, written, inferred or in JSDoc. Loads ts-morph.
 * @example expect(file.export('routes')).toHaveType('Route[]')
 */
export function haveType(type: TypeTest): Condition<Declaration> {
  rejectExtra('haveType', arguments)
  return typeCondition('type', type, TYPED, (typed) => [typed], '')
}

/**
 * What every one of its signatures returns. Loads ts-morph.
 * @example expect(repositories.methods()).toHaveReturnType(/^Promise</)
 */
export function haveReturnType(
  type: TypeTest,
): Condition<
  Declaration<'function' | 'method' | 'property' | 'variable' | 'parameter' | 'typeAlias' | 'interface'>
> {
  rejectExtra('haveReturnType', arguments)
  const kinds = TYPED.filter((kind) => kind !== 'class' && kind !== 'enum')
  return typeCondition('return type', type, kinds, (typed) => typed.returnTypes(), 'it cannot be called')
}

/**
 * It is an array of this type. Loads ts-morph.
 * @example expect(file.export('routes')).toHaveElementType('object')
 */
export function haveElementType(
  type: TypeTest,
): Condition<Declaration<'property' | 'variable' | 'parameter' | 'typeAlias'>> {
  rejectExtra('haveElementType', arguments)
  return typeCondition(
    'element type',
    type,
    ['property', 'variable', 'parameter', 'typeAlias'],
    (typed) => typed.elementTypes(),
    'it is no array',
  )
}

/**
 * Its type, or for a function what it returns, takes `null` or `undefined`. Loads ts-morph.
 * Its matcher is `toHaveNullableType`, because Vitest has a `toBeNullable` of its own.
 * @example entities.properties().shouldNot(beNullable())
 * @example expect(entities.properties()).not.toHaveNullableType()
 */
export function beNullable(): Condition<
  Declaration<'property' | 'variable' | 'parameter' | 'typeAlias' | 'function' | 'method'>
> {
  rejectExtra('beNullable', arguments, 0)
  const typesOf = (declaration: DeclarationModel): Typed[] => {
    const typed = declaration.resolved()
    const types =
      declaration.kind === 'function' || declaration.kind === 'method' ? typed.returnTypes() : [typed]
    return types.map((each) => declaration.resolved(each))
  }
  return predicate<Declaration>(
    'be nullable',
    ['property', 'variable', 'parameter', 'typeAlias', 'function', 'method'],
    (declaration) => typesOf(declaration).some((typed) => typed.isNullable),
    (declaration) => `its type is ${typesOf(declaration)[0]?.text}`,
  )
}
