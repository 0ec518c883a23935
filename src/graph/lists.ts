// Many short lists of numbers in two arrays, which cost next to nothing to make and to collect.

/** Calls `add` for every item. It is run twice, and must add the same both times. */
type Filler = (add: (list: number, item: number) => void) => void

export class Lists {
  readonly #starts: Uint32Array
  readonly #items: Int32Array

  constructor(count: number, fill: Filler) {
    const starts = new Uint32Array(count + 1)
    fill((list) => starts[list + 1]!++)
    for (let list = 0; list < count; list++) starts[list + 1]! += starts[list]!
    const items = new Int32Array(starts[count]!)
    const ends = starts.slice()
    fill((list, item) => (items[ends[list]!++] = item))
    this.#starts = starts
    this.#items = items
  }

  /** In the order in which they were added. A list that does not exist is empty. */
  at(list: number): number[] {
    const found: number[] = []
    if (list < 0) return found
    for (let at = this.#starts[list]!; at < this.#starts[list + 1]!; at++) found.push(this.#items[at]!)
    return found
  }
}
