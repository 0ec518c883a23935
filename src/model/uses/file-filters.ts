// Cheap tests, without the type checker, for whether a file could use something. Only files that pass are type-checked.
import type { Codebase } from '../codebase'
import type { FileModel } from '../file'
import { ImportGraph } from '../imports/import-graph'

export type FileTest = (file: FileModel) => boolean

/** `a[key]` and `{ [key]: b } = a`, which use a member without writing its name. */
const COMPUTED_KEY = /[\w$)\]!.]\[\s*[^\s\d\]'"]|\]\s*:/
const WORD = /[\w$]+/g

/**
 * The files whose values can have a type that one of `declaring` declares: those that import it, directly or not.
 * If a file with global declarations is among them, that is every file.
 */
export function filesReaching(codebase: Codebase, declaring: Iterable<FileModel>): FileTest {
  const starts = [...declaring].map(({ index }) => index)
  const distances = ImportGraph.of(codebase).importers.distancesFrom(starts, codebase.all.length)
  const isGlobal = codebase.all.some(({ record, index }) => record.global && distances[index] !== -1)
  return ({ index }) => isGlobal || distances[index] !== -1
}

/** Returns a function that lists which of the names occur in a text, in sorted order. */
export function nameFinder(names: ReadonlySet<string>): (text: string) => string[] {
  // Such as `#secret` and `data-id`.
  const nonWords = [...names].filter((name) => !/^[\w$]+$/.test(name))
  return (text) => {
    const words = (text.match(WORD) ?? []).filter((word) => names.has(word))
    return [...new Set(words), ...nonWords.filter((name) => text.includes(name))].sort()
  }
}

/** The files that contain one of the names, and those that pass `mayCompute` and have a computed key. */
export function filesMentioning(names: ReadonlySet<string>, mayCompute: FileTest = () => false): FileTest {
  const namesIn = nameFinder(names)
  // A `for…of` loop uses `[Symbol.iterator]` without naming it.
  const hasImplicitUses = [...names].some((name) => name.startsWith('[Symbol.'))
  return (file) => {
    if (names.size === 0) return false
    if (hasImplicitUses && mayCompute(file)) return true
    const text = file.text()
    return namesIn(text).length > 0 || (mayCompute(file) && COMPUTED_KEY.test(text))
  }
}
