// A base, a decorator or a type that a condition asks for: by identity, or by name.
import type { HeritageExpression } from '../../facts/declarations'
import type { Codebase } from '../../model/codebase'
import type { Origin } from '../../model/names/exports'
import { CannotCheckError } from '../../support/errors'
import { isTypoOf } from '../../support/text'
import { isText, textInWords, toTextMatcher, type Text } from '../arguments/text'
import { bindTarget, describeTarget, fingerprintTarget, type AnyPlace } from './target'

export interface DeclarationMatcher {
  words: string
  fingerprint?: string
  /** The name that it asks for, if that is an exact text. */
  name?: string
  bind(codebase: Codebase): (origin: Origin) => boolean
}

/** `noun` stands before a text that is not exact: "a type with a name" ending with Entity. */
export function toDeclarationMatcher(
  given: Text | AnyPlace,
  receiver: string,
  noun: string,
): DeclarationMatcher {
  if (isText(given)) {
    // `Handler<T>` means `Handler`, whatever its arguments.
    const name = typeof given === 'string' ? given.replace(/<.*>$/s, '') : given
    const matcher = toTextMatcher(name, receiver)
    return {
      words: textInWords(name, matcher, noun),
      name: typeof name === 'string' ? name : undefined,
      bind: () => (origin) =>
        !origin.declarations[0]?.fact.anonymous && (matcher.matches(origin.name) || name === origin.dotted),
    }
  }
  return {
    words: describeTarget(given),
    fingerprint: fingerprintTarget(given),
    bind(codebase) {
      const target = bindTarget(given, codebase)
      if (!target.listsDeclarations)
        throw new CannotCheckError(
          `${receiver} takes a name, a declaration or a selection of declarations, and ${describeTarget(given)} is none.`,
        )
      return (origin) => origin.declarations.some(target.hasDeclaration)
    },
  }
}

type Names<List> = Record<'bases' | 'types' | 'others', List>

function namesIn(codebase: Codebase): Names<Set<string>> {
  return codebase.memoize(namesIn, () => {
    const { bases, types, others } = codebase.stored.index('declared names', () => listNames(codebase))
    return { bases: new Set(bases), types: new Set(types), others: new Set(others) }
  })
}

function listNames(codebase: Codebase): Names<string[]> {
  const files = codebase.files.filter((file) => !file.fault)
  const facts = files.flatMap((file) => file.facts('declarations'))
  const bases = facts.flatMap((fact) =>
    /^(?:class|interface)$/.test(fact.kind)
      ? [...(fact.extends ?? []), ...(fact.implements ?? []), ...argumentsIn(fact.extendsExpression)]
      : [],
  )
  const types = facts.filter(({ kind }) => /^(?:class|interface|typeAlias|enum)$/.test(kind))
  const imported = files.flatMap((file) =>
    file.imports.flatMap(({ names }) => names.map((each) => each.name)),
  )
  return {
    bases: [...new Set(bases)],
    types: [...new Set(types.map(({ name }) => name))],
    others: [...new Set([...facts.map((fact) => fact.name), ...imported])],
  }
}

function argumentsIn(made: HeritageExpression | undefined): string[] {
  if (typeof made === 'string') return [made]
  return typeof made === 'object' && made && 'args' in made ? made.args.flatMap(argumentsIn) : []
}

export function declaresType(codebase: Codebase, name: string | undefined): boolean {
  return name !== undefined && namesIn(codebase).types.has(name)
}

/** A name that nothing has is a fine thing to forbid, unless it is one slip of the keys from one that is in use. */
export function refuseMisspelling(
  codebase: Codebase,
  name: string,
  receiver: string,
  among: 'bases' | 'types',
): void {
  const known = namesIn(codebase)
  if (known.bases.has(name) || known.others.has(name)) return
  const meant = [...known[among]].find((each) => isTypoOf(name, each))
  if (meant === undefined) return
  throw new CannotCheckError(
    `${receiver} was given ${name}, which the project knows nowhere. Did you mean ${meant}? If not, pass it as a RegExp.`,
  )
}
