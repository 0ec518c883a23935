import { HintedError } from '../support/errors'
import { describePattern, globsOf, type PathTest, type Pattern } from '../support/pattern'
import { notifyOfEmptyAlternatives } from './blind-spots/empty-alternatives'
import type { Codebase } from './codebase'
import type { FileModel } from './file'
import type { ElementKind } from './kinds'
import { explainNoMatch, notifyOfNodeModules } from './no-match'

/** How a selection finds its elements, and what it says of itself. */
export interface Selector<E> {
  label: string
  fingerprint: string
  kinds: readonly ElementKind[]
  list(): readonly E[]
  /** Asked only if the list is empty. `mistake` is true if a pattern matched nothing, false if a filter did. */
  whyEmpty(): { reason: string; mistake: boolean }
  /** Why one of several patterns can select nothing: its folder does not exist. One in braces gets a notice. */
  whyPartIsEmpty?(): string | undefined
  mayBeEmpty?: boolean
  /** Takes the place of `list` once it may be empty: the list without its layers that have no files. */
  listIfMayBeEmpty?(): readonly E[]
  /** Its label ends in a `that` clause, which another filter continues. */
  filtered?: boolean
  /** For a selection of files by pattern alone: it takes in the assets that match, too. */
  coversPath?: PathTest
  /** The last pattern that its files were selected by. */
  pattern?: Pattern
}

export function allFiles(codebase: Codebase): Selector<FileModel> {
  const coversPath = (): boolean => true
  const reason = `The project at ${codebase.root} has no source files.`
  return {
    label: 'files',
    fingerprint: codebase.root,
    kinds: ['file'],
    coversPath,
    list: () => codebase.filesWhere(coversPath),
    whyEmpty: () => ({ reason, mistake: true }),
  }
}

/** Those of a recipe's files that match a pattern. */
export function narrowToPattern(
  codebase: Codebase,
  outer: Selector<FileModel>,
  pattern: Pattern,
  label: string,
): Selector<FileModel> {
  const test = codebase.compile(pattern)
  const coversPath = outer.coversPath && ((path: string): boolean => test(path) && outer.coversPath!(path))
  return {
    ...outer,
    label,
    coversPath,
    pattern,
    fingerprint: `${outer.fingerprint} ${describePattern(pattern)}`,
    list() {
      notifyOfNodeModules(codebase, pattern)
      return coversPath ? codebase.filesWhere(coversPath) : outer.list().filter(({ path }) => test(path))
    },
    whyPartIsEmpty() {
      const globs = globsOf(pattern)
      const lost =
        globs.length > 1 ? globs.find((glob) => !codebase.has(codebase.splitGlob(glob).base)) : undefined
      if (lost !== undefined) return explainNoMatch(codebase, lost)
      notifyOfEmptyAlternatives(codebase, pattern)
      return outer.whyPartIsEmpty?.()
    },
    whyEmpty() {
      if (codebase.filesWhere(test).length === 0)
        return { reason: explainNoMatch(codebase, pattern), mistake: true }
      if (outer.list().length === 0) return outer.whyEmpty()
      return {
        reason: `The files that match ${describePattern(pattern)} lie outside ${outer.label}.`,
        mistake: true,
      }
    },
  }
}

/** A recipe that takes its elements from another's. */
export function deriveSelector<From, To>(
  source: Selector<From>,
  own: {
    label: string
    kinds: readonly ElementKind[]
    fingerprint?: string
    coversPath?: PathTest
    filtered?: boolean
  },
  sourceName: string,
  transform: (list: readonly From[]) => readonly To[],
): Selector<To> {
  return {
    ...own,
    fingerprint: `${source.fingerprint} > ${own.fingerprint ?? own.label}`,
    mayBeEmpty: source.mayBeEmpty,
    whyPartIsEmpty: source.whyPartIsEmpty,
    pattern: source.pattern,
    list: () => transform(source.list()),
    listIfMayBeEmpty: source.listIfMayBeEmpty && ((): readonly To[] => transform(source.listIfMayBeEmpty!())),
    whyEmpty() {
      const count = source.list().length
      return count === 0
        ? source.whyEmpty()
        : { reason: `There are none among the ${count} ${sourceName}.`, mistake: false }
    },
  }
}

export function withCachedList<E>(recipe: Selector<E>): Selector<E> {
  let list: readonly E[] | undefined
  return { ...recipe, list: () => (list ??= recipe.list()) }
}

/** The paths that lie in a recipe's files. */
export function pathTestOf({ coversPath, list }: Selector<FileModel>): PathTest {
  let paths: Set<string> | undefined
  return coversPath ?? ((path) => (paths ??= new Set(list().map((file) => file.path))).has(path))
}

export const ALLOW_EMPTY = 'If that is expected, add .allowEmpty().'

export function listOrThrow<E>(recipe: Selector<E>): readonly E[] {
  const list = recipe.list()
  if (recipe.mayBeEmpty) return list
  const misspelt = list.length > 0 ? recipe.whyPartIsEmpty?.() : undefined
  if (misspelt)
    throw new HintedError(
      `A part of "${recipe.label}" selects nothing, so it was not checked.\n${misspelt}`,
      ALLOW_EMPTY,
    )
  if (list.length > 0) return list
  throw new HintedError(
    `Nothing is selected by "${recipe.label}", so nothing was checked.\n${recipe.whyEmpty().reason}`,
    ALLOW_EMPTY,
  )
}
