import type { MorphNode } from '../checker/user-nodes'
import { rejectExtra } from '../language/arguments/checks'
import { isText, toTextMatcher, type Text } from '../language/arguments/text'
import type { Condition } from '../language/define/condition'
import { defineCondition } from '../language/define/define'
import { verdict } from '../language/define/verdicts'
import { optionsInWords } from '../language/rules/wording'
import type { Declaration } from '../language/subjects/code'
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
 * A class or interface to inherit from: its declaration, a selection, or its name as declared or as its package exports it.
 * @example extend(project.file('src/entity.ts').export('Entity'))
 */
// oxlint-disable-next-line no-explicit-any -- a selection of any kind of declaration
export type Base = Text | Declaration | Selection<Declaration<any>> | MorphNode

function inherit(verb: 'extend' | 'implement', via: HeritageKind, base: Base): Condition<Declaration> {
  const test = toDeclarationMatcher(base, verb, 'a type with a name')
  const description = `${verb} ${test.words}`
  return defineCondition({
    description,
    kinds: verb === 'extend' ? ['class', 'interface'] : ['class'],
    fingerprint: test.fingerprint,
    prepare({ codebase, peers = [] }) {
      const matches = test.bind(codebase)
      const isHeir = (peer: ElementModel): boolean =>
        peer.kind === 'class' && supertypesOf(peer)[via].some(matches)
      if (test.name !== undefined && !peers.some(isHeir))
        refuseMisspelling(codebase, test.name, verb, 'bases')
      return (declaration: DeclarationModel) => {
        const lineage = supertypesOf(declaration)
        const mayBeInstalled =
          lineage.uncertainBases.length > 0 && isText(base) && !declaresType(codebase, test.name)
        const met = inherits(declaration, via, matches, mayBeInstalled)
        const nearest = lineage[via].find((origin) => !origin.declarations[0]?.fact.anonymous)
        const detail = (): string | undefined =>
          nearest && !matches(nearest) ? `it ${verb}s ${nearest.name}` : undefined
        return verdict(declaration, met, description, detail)
      }
    },
  })
}

/**
 * It extends the base, directly or up the chain, through import aliases, barrels, generics and mixins.
 * @example expect(project.classes('src/entities')).toExtend('BaseEntity')
 */
export function extend(base: Base): Condition<Declaration<'class' | 'interface'>> {
  rejectExtra('extend', arguments)
  return inherit('extend', 'extended', base)
}

/**
 * It or a base class says `implements` of the contract, or of an interface that extends it.
 * @example project.classes().that(implement('CommandHandler'))
 * @example expect(handlers).toImplement('CommandHandler')
 */
export function implement(contract: Base): Condition<Declaration<'class'>> {
  rejectExtra('implement', arguments)
  return inherit('implement', 'implemented', contract)
}

/**
 * It has a decorator: a declaration, a selection, or a name as written or as declared. With `argument`, one of its
 * arguments is that string or is written so. With `inherited`, one on a base class or its member counts.
 * @example expect(services).toHaveDecorator('Injectable', { inherited: true })
 */
export function haveDecorator(
  decorator: Base,
  options: { inherited?: boolean; argument?: Text } = {},
): Condition<Declaration<'class' | 'method' | 'property' | 'parameter'>> {
  rejectExtra('haveDecorator', arguments, 2)
  rejectUnknownOptions('haveDecorator', options, ['argument'], ['inherited'])
  const plain = typeof decorator === 'string' ? decorator.replace(/^@|\(\)$/g, '') : decorator
  const test = toDeclarationMatcher(plain, 'haveDecorator', 'a decorator')
  const argument =
    'argument' in options ? toTextMatcher(options.argument!, "haveDecorator's argument") : undefined
  const which =
    typeof plain === 'string'
      ? `the decorator @${plain}`
      : isText(plain)
        ? test.words
        : `the decorator ${test.words}`
  const given = argument
    ? ` with ${typeof options.argument === 'string' ? 'the' : 'an'} argument ${argument.description}`
    : ''
  const description = `have ${which}${given}${optionsInWords({ 'own or inherited': options.inherited })}`
  return defineCondition<Declaration>({
    description,
    kinds: ['class', 'method', 'property', 'parameter'],
    fingerprint: test.fingerprint,
    prepare({ codebase }) {
      const matches = test.bind(codebase)
      const isDecorated = (declaration: DeclarationModel): boolean =>
        hasDecorator(declaration, matches, argument?.matches)
      return (declaration) =>
        verdict(
          declaration,
          isDecorated(declaration) || (options.inherited === true && inheritsOne(declaration, isDecorated)),
          description,
        )
    },
  })
}

/** Whether a class's base, or a member's namesake in one, passes a test. */
function inheritsOne(declaration: DeclarationModel, test: (each: DeclarationModel) => boolean): boolean {
  const { kind, parent, name } = declaration
  if (kind === 'class') return inherits(declaration, 'extended', (base) => base.declarations.some(test))
  const hasNamesake = ({ children }: DeclarationModel): boolean =>
    children.some((each) => each.name === name && each.kind === kind && test(each))
  return parent !== undefined && inheritsOne(parent, hasNamesake)
}
