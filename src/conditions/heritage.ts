// Conditions on what a class extends or implements, and on decorators.
import type { MorphNode } from '../checker/user-nodes'
import { rejectExtra } from '../language/arguments/checks'
import { isText, toTextMatcher, type Text } from '../language/arguments/text'
import type { Condition } from '../language/define/condition'
import { defineCondition } from '../language/define/define'
import { verdict } from '../language/define/verdicts'
import { optionsInWords } from '../language/rules/wording'
import type { Declaration } from '../language/subjects/file-and-declaration'
import {
  declaresType,
  refuseMisspelling,
  toDeclarationMatcher,
} from '../language/subjects/declaration-matcher'
import type { Selection } from '../language/subjects/selection'
import { rejectUnknownOptions } from '../loader/options'
import type { DeclarationModel } from '../model/declaration'
import type { ElementModel } from '../model/element'
import { hasDecorator } from '../model/names/decorators'
import { inherits } from '../model/names/heritage'
import { supertypesOf, type HeritageKind } from '../model/names/supertypes'

/**
 * A base class, interface or decorator: its declaration, a selection, or the name that it is declared or exported
 * with.
 * @example extend(project.file('src/entity.ts').export('Entity'))
 */
// oxlint-disable-next-line no-explicit-any -- a selection of any kind of declaration
export type Base = Text | Declaration | Selection<Declaration<any>> | MorphNode

function inherit(verb: 'extend' | 'implement', via: HeritageKind, base: Base): Condition<Declaration> {
  const matcher = toDeclarationMatcher(base, verb, 'a type with a name')
  const description = `${verb} ${matcher.words}`
  return defineCondition({
    description,
    kinds: verb === 'extend' ? ['class', 'interface'] : ['class'],
    fingerprint: matcher.fingerprint,
    prepare({ codebase, peers = [] }) {
      const matches = matcher.bind(codebase)
      const inheritsBase = (peer: ElementModel): boolean =>
        peer.kind === 'class' && supertypesOf(peer)[via].some(matches)
      if (matcher.name !== undefined && !peers.some(inheritsBase))
        refuseMisspelling(codebase, matcher.name, verb, 'bases')
      return (declaration: DeclarationModel) => {
        const supertypes = supertypesOf(declaration)
        const mayBeInstalled =
          supertypes.uncertainBases.length > 0 && isText(base) && !declaresType(codebase, matcher.name)
        const met = inherits(declaration, via, matches, mayBeInstalled)
        const nearest = supertypes[via].find((origin) => !origin.declarations[0]?.fact.anonymous)
        const detail = (): string | undefined =>
          nearest && !matches(nearest) ? `it ${verb}s ${nearest.name}` : undefined
        return verdict(declaration, met, description, detail)
      }
    },
  })
}

/**
 * The class or interface extends the base, directly or indirectly. Import aliases, barrels and mixins are followed.
 * @example expect(project.classes('src/entities')).toExtend('BaseEntity')
 */
export function extend(base: Base): Condition<Declaration<'class' | 'interface'>> {
  rejectExtra('extend', arguments)
  return inherit('extend', 'extended', base)
}

/**
 * The class, or one of its base classes, `implements` this interface or one that extends it.
 * @example project.classes().that(implement('CommandHandler'))
 * @example expect(handlers).toImplement('CommandHandler')
 */
export function implement(contract: Base): Condition<Declaration<'class'>> {
  rejectExtra('implement', arguments)
  return inherit('implement', 'implemented', contract)
}

/**
 * The declaration has this decorator, given as a declaration, a selection, or a name as written or declared.
 * @example expect(services).toHaveDecorator('Injectable', { inherited: true })
 */
export function haveDecorator(
  decorator: Base,
  options: {
    /** A decorator on a base class, or on its member, counts too. @example haveDecorator('Get', { inherited: true }) */
    inherited?: boolean
    /** One argument is this string, or has this source text. @example haveDecorator('Inject', { argument: 'DB' }) */
    argument?: Text
  } = {},
): Condition<Declaration<'class' | 'method' | 'property' | 'parameter'>> {
  rejectExtra('haveDecorator', arguments, 2)
  rejectUnknownOptions('haveDecorator', options, ['argument'], ['inherited'])
  const plain = typeof decorator === 'string' ? decorator.replace(/^@|\(\)$/g, '') : decorator
  const matcher = toDeclarationMatcher(plain, 'haveDecorator', 'a decorator')
  const argument =
    'argument' in options
      ? toTextMatcher(options.argument!, 'The option argument of haveDecorator()')
      : undefined
  const which =
    typeof plain === 'string'
      ? `the decorator @${plain}`
      : isText(plain)
        ? matcher.words
        : `the decorator ${matcher.words}`
  const given = argument
    ? ` with ${typeof options.argument === 'string' ? 'the' : 'an'} argument ${argument.description}`
    : ''
  const description = `have ${which}${given}${optionsInWords({ 'own or inherited': options.inherited })}`
  return defineCondition<Declaration>({
    description,
    kinds: ['class', 'method', 'property', 'parameter'],
    fingerprint: matcher.fingerprint,
    prepare({ codebase }) {
      const matches = matcher.bind(codebase)
      const isDecorated = (declaration: DeclarationModel): boolean =>
        hasDecorator(declaration, matches, argument?.matches)
      return (declaration) =>
        verdict(
          declaration,
          isDecorated(declaration) ||
            (options.inherited === true && someBasePasses(declaration, isDecorated)),
          description,
        )
    },
  })
}

/** Whether any base of a class passes a test. For a member: whether the same member of any base does. */
function someBasePasses(declaration: DeclarationModel, test: (each: DeclarationModel) => boolean): boolean {
  const { kind, parent, name } = declaration
  if (kind === 'class') return inherits(declaration, 'extended', (base) => base.declarations.some(test))
  const hasSameMember = ({ children }: DeclarationModel): boolean =>
    children.some((each) => each.name === name && each.kind === kind && test(each))
  return parent !== undefined && someBasePasses(parent, hasSameMember)
}
