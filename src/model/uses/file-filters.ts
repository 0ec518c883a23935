// Which files could use something, told without the checker.
import type { Codebase } from '../codebase'
import type { FileModel } from '../file'
import { ImportGraph } from '../imports/import-graph'

export type FileTest = (file: FileModel) => boolean

/** `a[key]` and `{ [key]: b } = a`, which use a member without spelling it. */
const COMPUTED_KEY = /[\w$)\]!.]\[\s*[^\s\d\]'"]|\]\s*:/
const WORD = /[\w$]+/g

/** The files whose values can have a type out of one of the homes: through imports, or through a global. */
export function filesReaching(codebase: Codebase, homes: Iterable<FileModel>): FileTest {
  const starts = [...homes].map(({ index }) => index)
  const distances = ImportGraph.of(codebase).importers.distancesFrom(starts, codebase.all.length)
  const isGlobal = codebase.all.some(({ record, index }) => record.global && distances[index] !== -1)
  return ({ index }) => isGlobal || distances[index] !== -1
}

/** The files that spell one of the names, and those that pass `mayCompute` and have a computed key. */
export function filesMentioning(names: ReadonlySet<string>, mayCompute: FileTest = () => false): FileTest {
  const odd = [...names].filter((name) => !/^[\w$]+$/.test(name))
  // A loop uses `[Symbol.iterator]` without a sign of it.
  const hasUnspelt = odd.some((name) => name.startsWith('[Symbol.'))
  return (file) => {
    if (names.size === 0) return false
    if (hasUnspelt && mayCompute(file)) return true
    const text = file.text()
    return (
      odd.some((name) => text.includes(name)) ||
      (text.match(WORD) ?? []).some((word) => names.has(word)) ||
      (mayCompute(file) && COMPUTED_KEY.test(text))
    )
  }
}
