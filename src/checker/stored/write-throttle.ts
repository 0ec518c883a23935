// When to write. Each write is of the whole store, and a suite may have an `expect` for each of thousands of subjects.
const ALWAYS_WRITTEN = 40
/** After those, the share of all changes that may wait. A worker that is killed loses them, which costs time only. */
const MOST_WAITING = 1 / 8

export class WriteThrottle {
  #changes = 0
  #written = 0

  constructor(private readonly write: () => void) {}

  changed(): void {
    const waiting = ++this.#changes - this.#written
    if (this.#changes <= ALWAYS_WRITTEN || waiting >= this.#changes * MOST_WAITING) this.#flush()
    else if (waiting === 1) process.once('exit', this.#flush)
  }

  readonly #flush = (): void => {
    process.off('exit', this.#flush)
    this.#written = this.#changes
    this.write()
  }
}
