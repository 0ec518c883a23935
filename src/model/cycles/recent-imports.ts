// Tells from a git diff whether a change added an import, or made an existing one count for a rule.
import type { ImportedName } from '../../facts/facts'
import { remember } from '../../support/collections'
import { attempt } from '../../support/errors'
import type { RecentChange, ChangedLines } from '../../support/git/recent-lines'
import { isJavaScript } from '../../support/paths'
import type { FileModel } from '../file'
import { emitOptionsOf } from '../imports/emit-options'
import { keepsName } from '../imports/timing'
import type { ImportEdge } from './import-edge'

/** A type-only or dynamic import may not have counted for the rule until its line changed. */
const TYPE_OR_DYNAMIC = /\btype\b|\bimport\s*\(/
/** Tries every quote as the start of a string, since an earlier one may be an apostrophe in a comment. */
const STRING = /(['"`])(?=(.*?)\1)/g
const WORD = /[\p{ID_Continue}$]+/gu

/** An index of a diff's lines. A barrel has thousands of imports, and each asks about the same lines. */
interface LineIndex {
  trimmed: Set<string>
  words: Set<string>
  /** The lines, by the content of each string in them. */
  byString: Map<string, string[]>
}

const indexes = new WeakMap<readonly string[], LineIndex>()
const linesByFile = new WeakMap<FileModel, string[]>()

function lineIndexOf(lines: readonly string[]): LineIndex {
  return remember(indexes, lines, () => {
    const byString = new Map<string, string[]>()
    for (const line of lines)
      for (const [, , content] of line.matchAll(STRING)) remember(byString, content!, () => []).push(line)
    const words = new Set(lines.flatMap((line) => line.match(WORD) ?? []))
    return { trimmed: new Set(lines.map((line) => line.trimEnd())), words, byString }
  })
}

/** Whether a change wrote the import, or what makes it count. One that only moved, or gained a further name, is not new. */
export function addsImport({ edits, untracked }: RecentChange, edge: ImportEdge): boolean {
  if (untracked?.has(edge.file.path)) return true
  const edit = edits.get(edge.file.path)
  return edit !== undefined && (addsSpecifier(edit, edge) || addsFirstValue(edit, edge))
}

/** Whether a change uses each of an import's values. While they served only as types, the compiler may have erased it. */
export function mayActivateImport({ edits }: RecentChange, edge: ImportEdge): boolean {
  const { file, filter } = edge
  const edit = edits.get(file.path)
  if (!edit || !filter.imports || isJavaScript(file.path) || emitOptionsOf(file).verbatimModuleSyntax)
    return false
  const values = valueNamesOf(edge)
  return values.length > 0 && values.every((name) => mentions(edit.added, name))
}

function addsSpecifier({ added, removed }: ChangedLines, { file, links }: ImportEdge): boolean {
  const isPlainImport = (line: string): boolean => !TYPE_OR_DYNAMIC.test(line)
  const [now, before] = [added, removed].map((lines) =>
    links.flatMap((link) => lineIndexOf(lines).byString.get(file.imports[link]!.specifier) ?? []),
  ) as [string[], string[]]
  return now.length > 0 && (before.length === 0 || (now.some(isPlainImport) && !before.some(isPlainImport)))
}

/** For a rule that ignores types: a change such as from `import { Row }` to `import { Row, save }`. */
function addsFirstValue({ added, removed }: ChangedLines, edge: ImportEdge): boolean {
  const values = edge.filter.imports || edge.filter.ignoreTypes ? valueNamesOf(edge) : []
  if (values.length === 0 || values.some((name) => mentions(removed, name))) return false
  const lines = remember(linesByFile, edge.file, (file) => attempt(() => file.text().split(/\r?\n/)) ?? [])
  const written = lineIndexOf(added).trimmed
  return values.every(({ line }) => line <= lines.length && written.has(lines[line - 1]!.trimEnd()))
}

/** The imported names that are no types, as the rule tells them apart. */
function valueNamesOf({ file, links, filter }: ImportEdge): ImportedName[] {
  const valuesAt = (link: number): ImportedName[] =>
    file.imports[link]!.names.filter(({ typeOnly }, at) =>
      filter.imports ? keepsName(file, link, at) : !typeOnly,
    )
  return attempt(() => links.flatMap(valuesAt)) ?? []
}

function mentions(lines: readonly string[], { name, local = name }: ImportedName): boolean {
  return lineIndexOf(lines).words.has(local)
}
