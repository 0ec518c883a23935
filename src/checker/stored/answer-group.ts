// The answers of one kind about one file. A rule needs few of a store's sheets, so each is decoded on first use.
type Answers = Record<string, unknown>

/** A question's name starts with its kind. */
export function kindOfQuestion(name: string): string {
  const end = name.indexOf(' ')
  return end === -1 ? name : name.slice(0, end)
}

export class AnswerGroup {
  #bytes: Buffer | undefined
  #answers: Answers | undefined

  constructor(bytes?: Buffer) {
    this.#bytes = bytes
  }

  get bytes(): Buffer {
    return (this.#bytes ??= Buffer.from(JSON.stringify(this.#decoded)))
  }

  get(question: string): unknown {
    return this.#decoded[question]
  }

  /** `undefined` takes the answer away. */
  set(question: string, answer: unknown): void {
    this.#decoded[question] = answer
    this.#bytes = undefined
  }

  /** Its own answers stay. */
  merge(other: AnswerGroup): void {
    if (this.#bytes?.equals(other.bytes)) return
    this.#answers = { ...other.#decoded, ...this.#decoded }
    this.#bytes = undefined
  }

  get #decoded(): Answers {
    return (this.#answers ??= this.#bytes ? (JSON.parse(this.#bytes.toString()) as Answers) : {})
  }
}
