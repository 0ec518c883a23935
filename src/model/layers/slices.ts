import { compareText, groupBy } from '../../support/collections'
import { CannotCheckError } from '../../support/errors'
import { describePattern, escapeRegExp } from '../../support/pattern'
import { listed } from '../../support/text'
import { notifyOfEmptyAlternatives } from '../blind-spots/empty-alternatives'
import type { Codebase } from '../codebase'
import type { FileModel } from '../file'
import { LayerModel } from '../layer'
import { explainNoMatch } from '../no-match'
import { allFiles, type Selector } from '../selector'

const BRACES = /\{([^{}]*,[^{}]*)\}/

/** `a/{b,c}` is `a/b` and `a/c`. */
function expandBraces(glob: string): string[] {
  const match = BRACES.exec(glob)
  if (!match) return [glob]
  const [before, after] = [glob.slice(0, match.index), glob.slice(match.index + match[0].length)]
  return match[1]!.split(',').flatMap((choice) => expandBraces(before + choice + after))
}

/** A RegExp's source, with a group for each `*` and each pair of braces. */
function capturing(glob: string): string {
  return glob.replace(/\{[^/]*\}|./gs, (token) => {
    if (token === '*') return '([^/]+)'
    const choices = expandBraces(token).map((choice) => choice.split('*').map(escapeRegExp).join('[^/]*'))
    return choices.length > 1 ? `(${choices.join('|')})` : choices[0]!
  })
}

/** A barrel, an entry or typings. They stand beside folders everywhere, and nobody takes them for slices. */
const BESIDE_FOLDERS = /(?:^|\/)(?:index|main)\.[^/]*$|\.d\.[cm]?ts$/

/** One new folder among files that were slices ends the check of them all, so that is said while files prevail. */
function noticeLeftOut(codebase: Codebase, pattern: string, folders: string[], loose: string[]): void {
  const files = loose.filter((path) => !BESIDE_FOLDERS.test(path))
  if (files.length < folders.length) return
  codebase.notify(
    `The slices of ${pattern} are its folders (${listed(folders, 3)}), so the files beside them are not checked: ${listed(files, 3)}.\n` +
      `For the files, write project.files('${pattern}'). For the folders alone, write project.folders('${pattern}').`,
  )
}

/**
 * One layer for each folder that the pattern's `*` or braces match. Files count where they match no folder.
 * `quiet` is for a command, whose user has no spec to change.
 */
export function slicesOf(codebase: Codebase, pattern: string, { quiet = false } = {}): Selector<LayerModel> {
  const { base, rest } = codebase.splitGlob(pattern)
  const folders = rest.replace(/\/\*\*(?:\/.*)?$/, '')
  const [, wild = '', tail = ''] =
    /^(.*(?<!\*)\*(?!\*)[^/]*)((?:\/.*)?)$/.exec(folders) ??
    /^(.*\{.*,.*\}[^/]*)((?:\/.*)?)$/.exec(folders) ??
    []
  if (!wild || wild.includes('**') || /\{[^}]*\//.test(wild)) {
    throw new CannotCheckError(
      `slices takes a pattern with a * for the slices' names, such as src/modules/*, and was given ${pattern}.`,
    )
  }
  const prefix = base ? `${base}/` : ''
  // With braces after the last `*`, a slice is made of several folders.
  const isSplit = BRACES.test(tail)
  const shape = new RegExp(
    `^${escapeRegExp(prefix)}${capturing(wild)}${isSplit ? '' : escapeRegExp(tail)}(?=/|$)`,
  )
  const narrows = isSplit || /\/\*\*\/./.test(rest) ? codebase.compile(pattern) : (): boolean => true

  let slices: LayerModel[] | undefined
  const list = (): LayerModel[] => {
    if (slices) return slices
    const files = codebase.filesWhere((path) => shape.test(path) && narrows(path))
    const groups = [...groupBy(files, ({ path }) => shape.exec(path)![0])].sort(([a], [b]) =>
      compareText(a, b),
    )
    const whole = groups.filter(([place]) => !codebase.file(place))
    // With a slash after the wildcard, as in `src/*/**`, the pattern itself asks for folders.
    if (whole.length > 0 && !quiet && rest === wild && !pattern.endsWith('/')) {
      const loose = groups.map(([place]) => place).filter((place) => codebase.file(place))
      noticeLeftOut(
        codebase,
        pattern,
        whole.map(([place]) => place),
        loose,
      )
    }
    return (slices = (whole.length > 0 ? whole : groups).map(([place, members]) => slice(place, members)))
  }
  const slice = (folder: string, members: FileModel[]): LayerModel => {
    const coversPath = (path: string): boolean =>
      (path === folder || path.startsWith(`${folder}/`)) && narrows(path)
    const files = {
      ...allFiles(codebase),
      fingerprint: `${codebase.root} ${folder}`,
      coversPath,
      list: (): FileModel[] => members,
    }
    return new LayerModel(codebase, shape.exec(folder)!.slice(1).join('/'), { files, folder, siblings: list })
  }
  return {
    label: `slices of ${describePattern(pattern)}`,
    fingerprint: `${codebase.root} slices ${describePattern(pattern)}`,
    kinds: ['layer'],
    list,
    whyPartIsEmpty() {
      const lost = expandBraces(prefix + wild).find((glob) => !codebase.has(codebase.splitGlob(glob).base))
      if (BRACES.test(wild) && lost) return explainNoMatch(codebase, lost)
      notifyOfEmptyAlternatives(codebase, pattern)
      return undefined
    },
    whyEmpty: () => ({ reason: explainNoMatch(codebase, pattern), mistake: true }),
  }
}
