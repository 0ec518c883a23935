import { HintedError } from '../support/errors'
import { describePattern, globsOf, type PathTest, type Pattern } from '../support/pattern'
import { notifyOfEmptyAlternatives } from './blind-spots/empty-alternatives'
import type { Codebase } from './codebase'
import type { FileModel } from './file'
import type { ElementKind } from './kinds'
import { explainNoMatch, notifyOfNodeModules, globWithMissingFolder } from './no-match'

/**
 * The model behind a selection such as `project.files('src')`. It lists the elements on demand, and can explain why
 * there are none, since a rule about nothing is refused.
 */
export interface Selector<E> {
  label: string
  fingerprint: string
  kinds: readonly ElementKind[]
  list(): readonly E[]
  /** Asked only if the list is empty. `mistake` is true if a pattern matched nothing, and false if a filter did. */
  whyEmpty(): { reason: string; mistake: boolean }
  /** Why one of several patterns selects nothing, if its folder is missing. An alternative in braces only gets a notice. */
  whyPartIsEmpty?(): string | undefined
  mayBeEmpty?: boolean
  /** Replaces `list` after `.allowEmpty()`: the list without the layers that have no files. */
  listIfMayBeEmpty?(): readonly E[]
  /** Its label ends in a `that` clause, which another filter continues. */
  filtered?: boolean
  /** For files that are selected by patterns alone: whether a path matches. Unlike `list`, it takes in assets. */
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

/** The files of one folder, slice or workspace. `id` tells it from all others of the project. */
export function fixedFiles(
  codebase: Codebase,
  id: string,
  files: readonly FileModel[],
  coversPath: PathTest,
): Selector<FileModel> {
  return { ...allFiles(codebase), fingerprint: `${codebase.root} ${id}`, coversPath, list: () => files }
}

/** The files of `outer` that match a pattern. */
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
      const missing = globs.length > 1 ? globWithMissingFolder(codebase, globs) : undefined
      if (missing !== undefined) return explainNoMatch(codebase, missing)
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

/** A selector whose elements are computed from those of another. */
export function deriveSelector<From, To>(
  source: Selector<From>,
  own: Pick<Selector<To>, 'label' | 'kinds' | 'coversPath' | 'filtered'> & { fingerprint?: string },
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

export function withCachedList<E>(selector: Selector<E>): Selector<E> {
  let list: readonly E[] | undefined
  return { ...selector, list: () => (list ??= selector.list()) }
}

/** A test of whether a path is among a selector's files. */
export function pathTestOf({ coversPath, list }: Selector<FileModel>): PathTest {
  let paths: Set<string> | undefined
  return coversPath ?? ((path) => (paths ??= new Set(list().map((file) => file.path))).has(path))
}

export const ALLOW_EMPTY = 'If that is expected, add .allowEmpty().'

/** Lists the elements. Throws if there are none, or if one of several patterns selects none, unless that is allowed. */
export function listOrThrow<E>(selector: Selector<E>): readonly E[] {
  const list = selector.list()
  if (selector.mayBeEmpty) return list
  const whyPartIsEmpty = list.length > 0 ? selector.whyPartIsEmpty?.() : undefined
  if (whyPartIsEmpty)
    throw new HintedError(
      `A part of "${selector.label}" selects nothing, so it was not checked.\n${whyPartIsEmpty}`,
      ALLOW_EMPTY,
    )
  if (list.length > 0) return list
  throw new HintedError(
    `Nothing is selected by "${selector.label}", so nothing was checked.\n${selector.whyEmpty().reason}`,
    ALLOW_EMPTY,
  )
}
