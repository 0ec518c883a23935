import { PackedLists } from '../../graph/packed-lists'

/** A `ByDeclaration` as it is stored. */
export interface DeclarationOrder {
  /** Declarations are numbered through all files. Each file's numbers start here. */
  firsts: Uint32Array
  starts: Uint32Array
  places: Int32Array
}

/** A negative index stands for no declaration. */
export function orderOf(fileCount: number, files: Int32Array, declarations: Int32Array): DeclarationOrder {
  const firsts = new Uint32Array(fileCount + 1)
  for (let at = 0; at < files.length; at++)
    firsts[files[at]! + 1] = Math.max(firsts[files[at]! + 1]!, declarations[at]! + 1)
  for (let file = 0; file < fileCount; file++) firsts[file + 1]! += firsts[file]!
  const { starts, items } = PackedLists.of(firsts[fileCount]!, (add) => {
    for (let at = 0; at < files.length; at++)
      if (declarations[at]! >= 0) add(firsts[files[at]!]! + declarations[at]!, at)
  })
  return { firsts, starts, places: items }
}

/** The places in two columns, by the declaration that stands there. */
export class ByDeclaration {
  readonly #firsts: Uint32Array
  readonly #places: PackedLists

  constructor({ firsts, starts, places }: DeclarationOrder) {
    this.#firsts = firsts
    this.#places = new PackedLists(starts, places)
  }

  /** One number for each declaration that has places, and perhaps -1 for one that has none. */
  numberOf(file: number, declaration: number): number {
    const number = this.#firsts[file]! + declaration
    return declaration >= 0 && number < this.#firsts[file + 1]! ? number : -1
  }

  at(file: number, declaration: number): number[] {
    return this.#places.at(this.numberOf(file, declaration))
  }

  some(file: number, declaration: number, test: (place: number) => boolean): boolean {
    const number = this.numberOf(file, declaration)
    if (number === -1) return false
    const { starts, items } = this.#places
    for (let at = starts[number]!; at < starts[number + 1]!; at++) if (test(items[at]!)) return true
    return false
  }

  /** In the order of its declarations. */
  inFile(file: number): number[] {
    return this.#places.at(this.#firsts[file]!, this.#firsts[file + 1]!)
  }
}
