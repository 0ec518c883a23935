// Whether a change made an import count, as far as its added and removed lines tell.
import type { ImportedName } from '../../facts/facts'
import { remember } from '../../support/collections'
import { attempt } from '../../support/errors'
import type { RecentChange, ChangedLines } from '../../support/git/recent-lines'
import { isJavaScript } from '../../support/paths'
import type { FileModel } from '../file'
import { emitOptionsOf } from '../imports/emit-options'
import { keepsName } from '../imports/timing'
import type { ImportEdge } from './import-edge'

/** An import that is written so may have counted for nothing until its line changed. */
const IS_WEAK = /\btype\b|\bimport\s*\(/
/** Any quote may open one, since an apostrophe in a comment does not. */
const STRING = /(['"`])(?=(.*?)\1)/g
const WORD = /[\p{ID_Continue}$]+/gu

/** A barrel has thousands of imports, and each asks about the same lines. */
interface LineIndex {
  trimmed: Set<string>
  words: Set<string>
  /** The lines, by the content of each string in them. */
  byString: Map<string, string[]>
}

const indexes = new WeakMap<readonly string[], LineIndex>()
const linesByFile = new WeakMap<FileModel, string[]>()

function indexOf(lines: readonly string[]): LineIndex {
  return remember(indexes, lines, () => {
    const byString = new Map<string, string[]>()
    for (const line of lines)
      for (const [, , content] of line.matchAll(STRING)) remember(byString, content!, () => []).push(line)
    const words = new Set(lines.flatMap((line) => line.match(WORD) ?? []))
    return { trimmed: new Set(lines.map((line) => line.trimEnd())), words, byString }
  })
}

/** The change wrote the import, or what makes it count. One that only moved, or gained a further name, is not new. */
export function brings({ edits, untracked }: RecentChange, arc: ImportEdge): boolean {
  if (untracked?.has(arc.file.path)) return true
  const edit = edits.get(arc.file.path)
  return edit !== undefined && (addsSpecifier(edit, arc) || addsFirstValue(edit, arc))
}

/** The change uses each of its values. The compiler may have erased it before, when they served only as types. */
export function mayWake({ edits }: RecentChange, arc: ImportEdge): boolean {
  const { file, filter } = arc
  const edit = edits.get(file.path)
  if (!edit || !filter.imports || isJavaScript(file.path) || emitOptionsOf(file).verbatimModuleSyntax)
    return false
  const values = valuesOf(arc)
  return values.length > 0 && values.every((name) => mentions(edit.added, name))
}

function addsSpecifier({ added, removed }: ChangedLines, { file, links }: ImportEdge): boolean {
  const isStrong = (line: string): boolean => !IS_WEAK.test(line)
  const [now, before] = [added, removed].map((lines) =>
    links.flatMap((link) => indexOf(lines).byString.get(file.imports[link]!.specifier) ?? []),
  ) as [string[], string[]]
  return now.length > 0 && (before.length === 0 || (now.some(isStrong) && !before.some(isStrong)))
}

/** As from `import { Row }` to `import { Row, save }`, where types do not count. */
function addsFirstValue({ added, removed }: ChangedLines, arc: ImportEdge): boolean {
  const values = arc.filter.imports || arc.filter.ignoreTypes ? valuesOf(arc) : []
  if (values.length === 0 || values.some((name) => mentions(removed, name))) return false
  const lines = remember(linesByFile, arc.file, (file) => attempt(() => file.text().split(/\r?\n/)) ?? [])
  const written = indexOf(added).trimmed
  return values.every(({ line }) => line <= lines.length && written.has(lines[line - 1]!.trimEnd()))
}

/** The imported names that are no types, as the rule tells them apart. */
function valuesOf({ file, links, filter }: ImportEdge): ImportedName[] {
  const valuesAt = (link: number): ImportedName[] =>
    file.imports[link]!.names.filter(({ typeOnly }, at) =>
      filter.imports ? keepsName(file, link, at) : !typeOnly,
    )
  return attempt(() => links.flatMap(valuesAt)) ?? []
}

function mentions(lines: readonly string[], { name, local = name }: ImportedName): boolean {
  return indexOf(lines).words.has(local)
}
