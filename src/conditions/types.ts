// Conditions on types. They ask the type checker (`src/checker`), which loads ts-morph unless its answers are cached.
import type { Type } from 'ts-morph'
import type { DeclarationSite } from '../checker/question'
import { inEachOrder } from '../checker/types/union-orders'
import type { TypeAspect } from '../checker/types/type-question'
import { canonicalType } from '../checker/types/canonical-text'
import type { TypeCategory } from '../checker/types/declaration-type'
import type { MorphNode } from '../checker/user-nodes'
import { rejectExtra } from '../language/arguments/checks'
import { toTextMatcher, type Text } from '../language/arguments/text'
import type { Condition } from '../language/define/condition'
import { defineCondition } from '../language/define/define'
import { verdict } from '../language/define/verdicts'
import { withArticle } from '../language/rules/wording'
import type { Declaration } from '../language/subjects/file-and-declaration'
import {
  refuseMisspelling,
  toDeclarationMatcher,
  type DeclarationMatcher,
} from '../language/subjects/declaration-matcher'
import type { Selection } from '../language/subjects/selection'
import type { Codebase } from '../model/codebase'
import type { DeclarationModel } from '../model/declaration'
import { DECLARATION_KINDS } from '../model/kinds'
import { declaredAndInherited } from '../model/names/members'
import { declarationAt } from '../model/names/declaration-at'
import { remember } from '../support/collections'

/**
 * A way to match a type: a category (`'object'`, `'array'` or `'function'`), the type as TypeScript prints it, a
 * RegExp, `mentioning(…)`, or a function that tests the ts-morph `Type`.
 * @example haveType((type) => type.isStringLiteral())
 */
export type TypeTest =
  TypeCategory | (string & {}) | Exclude<Text, string> | Mention | ((type: Type) => boolean)

/** A test for types, made by `mentioning`. @example const leak: Mention = mentioning('User') */
export interface Mention {
  /** The test in words. @example mentioning('User').description // 'mentioning User' */
  readonly description: string
  /** @internal */
  readonly mentioned: DeclarationMatcher
}

/**
 * Matches a type that contains the given type anywhere, as `Promise<User[]>` contains `User`.
 * @example controllers.methods().shouldNot(haveReturnType(mentioning(entities)))
 */
// oxlint-disable-next-line no-explicit-any -- a selection of any kind of declaration
export function mentioning(type: Text | Declaration | Selection<Declaration<any>> | MorphNode): Mention {
  rejectExtra('mentioning', arguments)
  const mentioned = toDeclarationMatcher(type, 'mentioning', 'a type with a name')
  return { description: `mentioning ${mentioned.words}`, mentioned }
}

const TYPED = DECLARATION_KINDS.filter((kind) => kind !== 'constructor' && kind !== 'namespace')

interface TypeMatcher {
  words: string
  fingerprint: string
  bind(codebase: Codebase): (declaration: DeclarationModel) => boolean
}

function toTypeMatcher(test: TypeTest, noun: string, aspect: TypeAspect): TypeMatcher {
  const every = (words: string, results: (declaration: DeclarationModel) => boolean[]): TypeMatcher => ({
    words,
    fingerprint: String(test),
    bind: () => (declaration) => {
      const all = results(declaration)
      return all.length > 0 && all.every(Boolean)
    },
  })
  if (test === 'object' || test === 'array' || test === 'function')
    return every(`${withArticle(test)} as ${noun}`, (each) =>
      each.readType('outline', aspect).map(({ category }) => category === test),
    )
  if (typeof test === 'function')
    return every(`${withArticle(noun)} that passes ${test.name || 'a test'}`, (each) =>
      each.types(aspect).map(({ type }) => Boolean(test(type))),
    )
  if (typeof test === 'object' && test !== null && 'mentioned' in test)
    return toMentionMatcher(test, noun, aspect)
  const matcher = toTextMatcher(test, `A condition on the ${noun}`)
  const matches = (text: string): boolean =>
    typeof test === 'string'
      ? canonicalType(text) === canonicalType(test)
      : inEachOrder(text).some((each) => matcher.matches(each))
  return every(
    typeof test === 'string' ? `the ${noun} ${test}` : `${withArticle(noun)} ${matcher.description}`,
    (each) => each.readType('spellings', aspect).map((spellings) => spellings.some(matches)),
  )
}

/** Unlike other type tests, a mention needs to be in only one overload or element. */
function toMentionMatcher(
  { description, mentioned }: Mention,
  noun: string,
  aspect: TypeAspect,
): TypeMatcher {
  return {
    words: `${withArticle(noun)} ${description}`,
    fingerprint: mentioned.fingerprint ?? '',
    bind(codebase) {
      const matches = mentioned.bind(codebase)
      if (mentioned.name !== undefined) refuseMisspelling(codebase, mentioned.name, 'mentioning', 'types')
      const cache = new Map<string, boolean>()
      const matchesSite = (site: DeclarationSite): boolean =>
        remember(cache, site.join(), () =>
          matches({ name: site[3], declarations: [declarationAt(codebase, site) ?? []].flat() }),
        )
      return (declaration) => {
        const all = declaration.readType('mentions', aspect)
        const isFound = all.some(
          ({ names, sites }) =>
            names.some((name) => matches({ name, declarations: [] })) || sites.some(matchesSite),
        )
        const unresolvedName = isFound
          ? undefined
          : all.find((each) => each.unresolvedName !== undefined)?.unresolvedName
        if (unresolvedName !== undefined) throw declaration.cannotResolve(unresolvedName)
        return isFound
      }
    },
  }
}

function typeCondition(
  noun: string,
  test: TypeTest,
  kinds: typeof TYPED,
  aspect: TypeAspect,
  detailIfNoType: string,
): Condition<Declaration> {
  const { words, fingerprint, bind } = toTypeMatcher(test, noun, aspect)
  const description = `have ${words}`
  return defineCondition<Declaration>({
    description,
    kinds,
    fingerprint,
    prepare({ codebase, heir }) {
      const isMet = bind(codebase)
      return (declaration) => {
        const forms = declaredAndInherited(declaration, heir)
        return verdict(declaration, forms.some(isMet), description, () => {
          const texts = [...new Set(forms.at(-1)!.readType('text', aspect))]
          return texts.length > 0 ? `it is ${texts.join(' or ').slice(0, 200)}` : detailIfNoType
        })
      }
    },
  })
}

/**
 * The declaration has this type, whether written, inferred or in JSDoc. Uses the type checker.
 * @example expect(file.export('routes')).toHaveType('Route[]')
 */
export function haveType(type: TypeTest): Condition<Declaration> {
  rejectExtra('haveType', arguments)
  return typeCondition('type', type, TYPED, 'itself', '')
}

/**
 * Every signature of the function returns this type. Uses the type checker.
 * @example expect(repositories.methods()).toHaveReturnType(/^Promise</)
 */
export function haveReturnType(
  type: TypeTest,
): Condition<
  Declaration<'function' | 'method' | 'property' | 'variable' | 'parameter' | 'typeAlias' | 'interface'>
> {
  rejectExtra('haveReturnType', arguments)
  const kinds = TYPED.filter((kind) => kind !== 'class' && kind !== 'enum')
  return typeCondition('return type', type, kinds, 'returned', 'it cannot be called')
}

/**
 * The declaration is an array whose elements have this type. Uses the type checker.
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
    'elements',
    'it is not an array',
  )
}

/**
 * The type, or a function's return type, accepts `null` or `undefined`, as `unknown` and `any` do. Uses the type
 * checker. The matcher is called `toHaveNullableType`, because Vitest has its own `toBeNullable`.
 * @example entities.properties().shouldNot(beNullable())
 * @example expect(entities.properties()).not.toHaveNullableType()
 */
export function beNullable(): Condition<
  Declaration<'property' | 'variable' | 'parameter' | 'typeAlias' | 'function' | 'method'>
> {
  rejectExtra('beNullable', arguments, 0)
  const aspectOf = ({ kind }: DeclarationModel): TypeAspect =>
    kind === 'function' || kind === 'method' ? 'returned' : 'itself'
  const isNullable = (each: DeclarationModel): boolean =>
    each.readType('outline', aspectOf(each)).some((outline) => outline.isNullable)
  const description = 'be nullable'
  return defineCondition<Declaration>({
    description,
    kinds: ['property', 'variable', 'parameter', 'typeAlias', 'function', 'method'],
    prepare:
      ({ heir }) =>
      (declaration) => {
        const forms = declaredAndInherited(declaration, heir)
        const detail = (): string => `its type is ${forms.at(-1)!.readType('text', aspectOf(declaration))[0]}`
        return verdict(declaration, forms.some(isNullable), description, detail)
      },
  })
}
