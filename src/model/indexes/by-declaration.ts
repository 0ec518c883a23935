import { Lists } from '../../graph/lists'

/** The places in two columns, by the declaration that stands there. A negative index stands for none. */
export class ByDeclaration {
  /** Declarations are numbered through all files. Each file's numbers start here. */
  readonly #firsts: Uint32Array
  readonly #places: Lists

  constructor(fileCount: number, files: Int32Array, declarations: Int32Array) {
    const firsts = new Uint32Array(fileCount + 1)
    for (let at = 0; at < files.length; at++)
      firsts[files[at]! + 1] = Math.max(firsts[files[at]! + 1]!, declarations[at]! + 1)
    for (let file = 0; file < fileCount; file++) firsts[file + 1]! += firsts[file]!
    this.#firsts = firsts
    this.#places = new Lists(firsts[fileCount]!, (add) => {
      for (let at = 0; at < files.length; at++)
        if (declarations[at]! >= 0) add(firsts[files[at]!]! + declarations[at]!, at)
    })
  }

  /** One number for each declaration that has places, and perhaps -1 for one that has none. */
  numberOf(file: number, declaration: number): number {
    const number = this.#firsts[file]! + declaration
    return declaration >= 0 && number < this.#firsts[file + 1]! ? number : -1
  }

  at(file: number, declaration: number): number[] {
    return this.#places.at(this.numberOf(file, declaration))
  }
}
