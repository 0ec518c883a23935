// The layers of `project.slices('src/modules/*')`: one for each match of the wildcard, named by it.
import { compareText, groupBy } from '../../support/collections'
import { CannotCheckError } from '../../support/errors'
import { describePattern, escapeRegExp } from '../../support/pattern'
import { listed } from '../../support/text'
import { notifyOfEmptyAlternatives } from '../blind-spots/empty-alternatives'
import type { Codebase } from '../codebase'
import type { FileModel } from '../file'
import { LayerModel } from '../layer'
import { explainNoMatch, globWithMissingFolder } from '../no-match'
import { fixedFiles, type Selector } from '../selector'

const BRACES = /\{([^{}]*,[^{}]*)\}/

/** `a/{b,c}` is `a/b` and `a/c`. */
function expandBraces(glob: string): string[] {
  const match = BRACES.exec(glob)
  if (!match) return [glob]
  const [before, after] = [glob.slice(0, match.index), glob.slice(match.index + match[0].length)]
  return match[1]!.split(',').flatMap((choice) => expandBraces(before + choice + after))
}

/** A RegExp's source, with a group for each `*` and each pair of braces. */
function capturingRegExpOf(glob: string): string {
  return glob.replace(/\{[^/]*\}|./gs, (token) => {
    if (token === '*') return '([^/]+)'
    const choices = expandBraces(token).map((choice) => choice.split('*').map(escapeRegExp).join('[^/]*'))
    return choices.length > 1 ? `(${choices.join('|')})` : choices[0]!
  })
}

/** Barrels, entry files and typings. They lie beside folders everywhere, and nobody expects them to be slices. */
const BESIDE_FOLDERS = /(?:^|\/)(?:index|main)\.[^/]*$|\.d\.[cm]?ts$/

/** Where files were the slices, one new folder ends the check of them all. That is said while the files are more. */
function notifyOfUncheckedFiles(codebase: Codebase, pattern: string, matches: readonly string[]): void {
  const folders = matches.filter((path) => !codebase.file(path))
  const files = matches.filter((path) => codebase.file(path) && !BESIDE_FOLDERS.test(path))
  if (files.length < folders.length) return
  codebase.notify(
    `The slices of ${pattern} are its folders (${listed(folders, 3)}), so the files beside them are not checked: ${listed(files, 3)}.\n` +
      `For the files, write project.files('${pattern}'). For the folders alone, write project.folders('${pattern}').`,
  )
}

/**
 * One layer for each folder that the pattern's `*` or braces match. If they match no folder, each file is a slice.
 * `quiet` turns the notice off for a command, whose user has no spec to change.
 */
export function slicesOf(codebase: Codebase, pattern: string, { quiet = false } = {}): Selector<LayerModel> {
  const { base, rest } = codebase.splitGlob(pattern)
  const folderGlob = rest.replace(/\/\*\*(?:\/.*)?$/, '')
  const [, wildPart = '', tail = ''] =
    /^(.*(?<!\*)\*(?!\*)[^/]*)((?:\/.*)?)$/.exec(folderGlob) ??
    /^(.*\{.*,.*\}[^/]*)((?:\/.*)?)$/.exec(folderGlob) ??
    []
  if (!wildPart || wildPart.includes('**') || /\{[^}]*\//.test(wildPart)) {
    throw new CannotCheckError(
      `slices takes a pattern with a * for the slices' names, such as src/modules/*, and was given ${pattern}.`,
    )
  }
  const prefix = base ? `${base}/` : ''
  // With braces after the last `*`, a slice is made of several folders.
  const isSplit = BRACES.test(tail)
  const sliceRegExp = new RegExp(
    `^${escapeRegExp(prefix)}${capturingRegExpOf(wildPart)}${isSplit ? '' : escapeRegExp(tail)}(?=/|$)`,
  )
  const matchesRest = isSplit || /\/\*\*\/./.test(rest) ? codebase.compile(pattern) : (): boolean => true

  let slices: LayerModel[] | undefined
  const list = (): LayerModel[] => {
    if (slices) return slices
    const files = codebase.filesWhere((path) => sliceRegExp.test(path) && matchesRest(path))
    const groups = groupBy(files, ({ path }) => sliceRegExp.exec(path)![0])
    const matches = [...groups.keys()].sort(compareText)
    const folders = matches.filter((path) => !codebase.file(path))
    // With a slash after the wildcard, as in `src/*/**`, the pattern itself asks for folders.
    if (folders.length > 0 && !quiet && rest === wildPart && !pattern.endsWith('/'))
      notifyOfUncheckedFiles(codebase, pattern, matches)
    return (slices = (folders.length > 0 ? folders : matches).map((path) => slice(path, groups.get(path)!)))
  }
  const slice = (folder: string, members: FileModel[]): LayerModel => {
    const coversPath = (path: string): boolean =>
      (path === folder || path.startsWith(`${folder}/`)) && matchesRest(path)
    const files = fixedFiles(codebase, folder, members, coversPath)
    const name = sliceRegExp.exec(folder)!.slice(1).join('/')
    return new LayerModel(codebase, name, { files, folder, siblings: list })
  }
  return {
    label: `slices of ${describePattern(pattern)}`,
    fingerprint: `${codebase.root} slices ${describePattern(pattern)}`,
    kinds: ['layer'],
    list,
    whyPartIsEmpty() {
      const missing = globWithMissingFolder(codebase, expandBraces(prefix + wildPart))
      if (BRACES.test(wildPart) && missing) return explainNoMatch(codebase, missing)
      notifyOfEmptyAlternatives(codebase, pattern)
      return undefined
    },
    whyEmpty: () => ({ reason: explainNoMatch(codebase, pattern), mistake: true }),
  }
}
