// Matches the base class, decorator or type that a condition was given: a name, or declarations from the project.
import type { HeritageExpression } from '../../facts/declarations'
import type { Codebase } from '../../model/codebase'
import type { Origin } from '../../model/names/exports'
import { CannotCheckError } from '../../support/errors'
import { isTypoOf } from '../../support/text'
import { isText, textInWords, toTextMatcher, type Text } from '../arguments/text'
import { bindTarget, describeTarget, fingerprintTarget, type AnyPlace } from './target'

export interface DeclarationMatcher {
  /** The matcher as the condition's description words it. */
  words: string
  fingerprint?: string
  /** The name to match, if it was given as a plain string. */
  name?: string
  bind(codebase: Codebase): (origin: Origin) => boolean
}

/** `noun` introduces a text matcher in the description, as "a type with a name" does in "… ending with Entity". */
export function toDeclarationMatcher(
  given: Text | AnyPlace,
  apiName: string,
  noun: string,
): DeclarationMatcher {
  if (isText(given)) {
    // Type arguments are ignored: `Handler<T>` means `Handler`.
    const name = typeof given === 'string' ? given.replace(/<.*>$/s, '') : given
    const matcher = toTextMatcher(name, apiName)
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
          `${apiName}() needs a name, a declaration or a selection of declarations, but got ${describeTarget(given)}.`,
        )
      return (origin) => origin.declarations.some(target.hasDeclaration)
    },
  }
}

/** The names in a project: those used as bases, those declared as types, and all that are declared or imported. */
type KnownNames<List> = Record<'bases' | 'types' | 'others', List>

function namesIn(codebase: Codebase): KnownNames<Set<string>> {
  return codebase.memoize(namesIn, () => {
    const { bases, types, others } = codebase.stored.index('declared names', () => listNames(codebase))
    return { bases: new Set(bases), types: new Set(types), others: new Set(others) }
  })
}

function listNames(codebase: Codebase): KnownNames<string[]> {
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

function argumentsIn(expression: HeritageExpression | undefined): string[] {
  if (typeof expression === 'string') return [expression]
  return typeof expression === 'object' && expression && 'args' in expression
    ? expression.args.flatMap(argumentsIn)
    : []
}

export function declaresType(codebase: Codebase, name: string | undefined): boolean {
  return name !== undefined && namesIn(codebase).types.has(name)
}

/** Forbidding a name that occurs nowhere is fine, but this throws if it looks like a typo of one that does occur. */
export function refuseMisspelling(
  codebase: Codebase,
  name: string,
  apiName: string,
  candidates: 'bases' | 'types',
): void {
  const known = namesIn(codebase)
  if (known.bases.has(name) || known.others.has(name)) return
  const suggestion = [...known[candidates]].find((each) => isTypoOf(name, each))
  if (suggestion === undefined) return
  throw new CannotCheckError(
    `${apiName}() got the name ${name}, which occurs nowhere in the project. Did you mean ${suggestion}? If not, pass the name as a RegExp.`,
  )
}
