// Finds the rows of an index that are about a declaration. A declaration is given as two numbers: the index of its
// file, and its index within that file.
import { PackedLists } from '../../graph/packed-lists'

/** A `ByDeclaration` as it is stored. */
export interface DeclarationOrder {
  /** The declarations of all files are numbered in one sequence. This is each file's first number. */
  firsts: Uint32Array
  /** For each of those numbers, where its rows start in `rows`. */
  starts: Uint32Array
  rows: Int32Array
}

/** Groups the rows of two columns by declaration. A row with a negative declaration index is left out. */
export function orderOf(fileCount: number, files: Int32Array, declarations: Int32Array): DeclarationOrder {
  const firsts = new Uint32Array(fileCount + 1)
  for (let at = 0; at < files.length; at++)
    firsts[files[at]! + 1] = Math.max(firsts[files[at]! + 1]!, declarations[at]! + 1)
  for (let file = 0; file < fileCount; file++) firsts[file + 1]! += firsts[file]!
  const { starts, items } = PackedLists.of(firsts[fileCount]!, (add) => {
    for (let at = 0; at < files.length; at++)
      if (declarations[at]! >= 0) add(firsts[files[at]!]! + declarations[at]!, at)
  })
  return { firsts, starts, rows: items }
}

export class RowsByDeclaration {
  readonly #firsts: Uint32Array
  readonly #rows: PackedLists

  constructor({ firsts, starts, rows }: DeclarationOrder) {
    this.#firsts = firsts
    this.#rows = new PackedLists(starts, rows)
  }

  /** A number that is unique to the declaration. It may be -1 for one that has no rows. */
  numberOf(file: number, declaration: number): number {
    const number = this.#firsts[file]! + declaration
    return declaration >= 0 && number < this.#firsts[file + 1]! ? number : -1
  }

  at(file: number, declaration: number): number[] {
    return this.#rows.at(this.numberOf(file, declaration))
  }

  some(file: number, declaration: number, test: (row: number) => boolean): boolean {
    const number = this.numberOf(file, declaration)
    if (number === -1) return false
    const { starts, items } = this.#rows
    for (let at = starts[number]!; at < starts[number + 1]!; at++) if (test(items[at]!)) return true
    return false
  }
}
