// Decides when to write the stored answers. Each write is of the whole file, and a suite may have an `expect` for each
// of thousands of subjects, so writing after every change would take quadratic time.

/** This many changes are each written at once, which covers an ordinary suite. */
const IMMEDIATE_WRITES = 40
/**
 * After those, this share of all changes may stay unwritten until exit. A killed worker loses them, which only costs
 * time.
 */
const MAX_UNWRITTEN_SHARE = 1 / 8

export class WriteThrottle {
  #changes = 0
  #written = 0

  constructor(private readonly write: () => void) {}

  changed(): void {
    const unwritten = ++this.#changes - this.#written
    if (this.#changes <= IMMEDIATE_WRITES || unwritten >= this.#changes * MAX_UNWRITTEN_SHARE) this.#flush()
    else if (unwritten === 1) process.once('exit', this.#flush)
  }

  readonly #flush = (): void => {
    process.off('exit', this.#flush)
    this.#written = this.#changes
    this.write()
  }
}
