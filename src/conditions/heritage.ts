import type { MorphNode } from '../checker/user-nodes'
import { rejectExtra } from '../language/arguments/checks'
import { isText, textInWords, toTextMatcher, type Text } from '../language/arguments/text'
import type { Condition } from '../language/define/condition'
import { defineCondition, predicate } from '../language/define/define'
import { verdict } from '../language/define/verdicts'
import { optionsInWords } from '../language/rules/wording'
import type { Declaration } from '../language/subjects/code'
import type { Selection } from '../language/subjects/selection'
import { bindTarget, describeTarget, fingerprintTarget } from '../language/subjects/target'
import { rejectUnknownOptions } from '../loader/options'
import type { Codebase } from '../model/codebase'
import type { DeclarationModel } from '../model/declaration'
import type { ElementModel } from '../model/element'
import { traceName, type Origin } from '../model/names/exports'
import { lineageOf, type Lineage } from '../model/names/heritage'
import { CannotCheckError } from '../support/errors'
import { isOneSlipFrom } from '../support/text'

/**
 * A class or interface to inherit from: its declaration, a selection, or its name as declared or as its package exports it.
 * @example extend(project.file('src/entity.ts').export('Entity'))
 */
// oxlint-disable-next-line no-explicit-any -- a selection of any kind of declaration
export type Base = Text | Declaration | Selection<Declaration<any>> | MorphNode

interface BaseTest {
  words: string
  fingerprint?: string
  /** The name that it asks for, if that is an exact text. */
  name?: string
  bind(codebase: Codebase): (origin: Origin) => boolean
}

function toBaseTest(base: Base, receiver: string): BaseTest {
  if (isText(base)) {
    // `Handler<T>` means `Handler`, whatever its arguments.
    const name = typeof base === 'string' ? base.replace(/<.*>$/s, '') : base
    const matcher = toTextMatcher(name, receiver)
    return {
      words: textInWords(name, matcher, 'a type with a name'),
      name: typeof name === 'string' ? name : undefined,
      bind: () => (origin) => matcher.matches(origin.name) || name === origin.dotted,
    }
  }
  return {
    words: describeTarget(base),
    fingerprint: fingerprintTarget(base),
    bind(codebase) {
      const target = bindTarget(base, codebase)
      if (!target.listsDeclarations)
        throw new CannotCheckError(
          `${receiver} takes a name, a declaration or a selection of declarations, and ${describeTarget(base)} is none.`,
        )
      return (origin) => origin.declarations.some(target.hasDeclaration)
    },
  }
}

/** A base that nothing has is a fine thing to forbid, unless it is one slip of the keys from a base that is in use. */
function refuseMisspelling(codebase: Codebase, name: string, verb: string): void {
  const known = codebase.derive(refuseMisspelling, () => {
    const files = codebase.files.filter((file) => !file.fault)
    const facts = files.flatMap((file) => file.facts('declarations'))
    const bases = facts.flatMap((fact) =>
      /^(?:class|interface)$/.test(fact.kind) ? [...(fact.extends ?? []), ...(fact.implements ?? [])] : [],
    )
    const imported = files.flatMap((file) =>
      file.imports.flatMap(({ names }) => names.map((each) => each.name)),
    )
    return { bases: new Set(bases), others: new Set([...facts.map((fact) => fact.name), ...imported]) }
  })
  if (known.bases.has(name) || known.others.has(name)) return
  const meant = [...known.bases].find((base) => isOneSlipFrom(name, base))
  if (meant === undefined) return
  throw new CannotCheckError(
    `${verb} was given ${name}, which the project knows nowhere. Did you mean ${meant}? If not, pass it as a RegExp.`,
  )
}

function inherit(verb: 'extend' | 'implement', via: keyof Lineage, base: Base): Condition<Declaration> {
  const test = toBaseTest(base, verb)
  const description = `${verb} ${test.words}`
  return defineCondition({
    description,
    kinds: verb === 'extend' ? ['class', 'interface'] : ['class'],
    fingerprint: test.fingerprint,
    prepare({ codebase, peers = [] }) {
      const matches = test.bind(codebase)
      const inherits = (peer: ElementModel): boolean =>
        peer.kind === 'class' && lineageOf(peer)[via].some(matches)
      if (test.name !== undefined && !peers.some(inherits)) refuseMisspelling(codebase, test.name, verb)
      return (declaration: DeclarationModel) => {
        const origins = lineageOf(declaration)[via]
        const met = origins.some(matches)
        const detail = (): string | undefined =>
          origins[0] && !matches(origins[0]) ? `it ${verb}s ${origins[0].name}` : undefined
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
 * It has a decorator, named as written or as declared. With `inherited`, one on a base class or its member counts.
 * @example expect(services).toHaveDecorator('Injectable', { inherited: true })
 */
export function haveDecorator(
  name: Text,
  options: { inherited?: boolean } = {},
): Condition<Declaration<'class' | 'method' | 'property' | 'parameter'>> {
  rejectExtra('haveDecorator', arguments, 2)
  rejectUnknownOptions('haveDecorator', options, [], ['inherited'])
  const plain = typeof name === 'string' ? name.replace(/^@|\(\)$/g, '') : name
  const { description, matches } = toTextMatcher(plain, 'haveDecorator')
  const isDecorated = ({ fact, file }: DeclarationModel): boolean =>
    fact.decorators?.some((written) => matches(written) || matches(traceName(file, written).name)) ?? false
  const words = typeof plain === 'string' ? `the decorator @${plain}` : `a decorator ${description}`
  return predicate<Declaration>(
    `have ${words}${optionsInWords({ 'own or inherited': options.inherited })}`,
    ['class', 'method', 'property', 'parameter'],
    (declaration) =>
      isDecorated(declaration) || (options.inherited && overridden(declaration).some(isDecorated)),
  )
}

/** A class's bases, or a member's namesakes in them. */
function overridden(declaration: DeclarationModel): DeclarationModel[] {
  const { kind, parent, name } = declaration
  if (kind === 'class') return lineageOf(declaration).extended.flatMap((base) => base.declarations)
  return parent
    ? overridden(parent).flatMap((base) =>
        base.children.filter((each) => each.name === name && each.kind === kind),
      )
    : []
}
