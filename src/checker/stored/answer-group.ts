// The answers to one kind of question about one file, such as all its return types. A rule needs few of the stored
// groups, so each stays JSON text until it is first used.
type Answers = Record<string, unknown>

/** The first word of a question's name: `text` for `text returned method 3:5`. */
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

  set(question: string, answer: unknown): void {
    this.#decoded[question] = answer
    this.#bytes = undefined
  }

  /** Where both groups answer a question, this group's answer stays. */
  merge(other: AnswerGroup): void {
    if (this.#bytes?.equals(other.bytes)) return
    this.#answers = { ...other.#decoded, ...this.#decoded }
    this.#bytes = undefined
  }

  get #decoded(): Answers {
    return (this.#answers ??= this.#bytes ? (JSON.parse(this.#bytes.toString()) as Answers) : {})
  }
}
