// The answers about the files of one config, which share a program.
import { digestOf } from '../../facts/stamps'
import { firstOf, remember } from '../../support/collections'
import type { CheckedFile, CheckedProject } from '../project'
import type { FiledSheet, StoredConfig } from './contents'
import type { Influences, Reach } from './reach'
import { kindOfQuestion, Sheet } from './sheet'

/**
 * A program holds only the files that rules ask about, so it may lack some of the influences that the whole config has.
 * An answer serves wherever the program would now have no influence that it lacked then.
 */
export class ConfigAnswers {
  /** Files that the compiler came to by a way that no import of ours shows. Every answer rests on them. */
  readonly pinned: Set<string> = new Set()
  readonly #sheets = new Map<CheckedFile, FiledSheet[]>()
  readonly #possible: Influences = new Map()
  readonly #bits: Map<string, bigint>
  readonly #present: Influences = new Map()
  readonly #seen = new Set<number>()
  readonly #witnesses: CheckedFile[] = []
  #mask = 0n
  #maskText = '0x0'

  constructor(
    private readonly project: CheckedProject,
    private readonly reach: Reach,
    files: readonly CheckedFile[],
  ) {
    reach.collect(files, new Set(), this.#possible)
    this.#bits = new Map([...this.#possible.keys()].sort().map((name, at) => [name, 1n << BigInt(at)]))
    this.expect(files.filter((file) => file.record.global))
  }

  /** These files would now be in the program. */
  expect(files: Iterable<CheckedFile>): void {
    const before = this.#present.size
    this.reach.collect(files, this.#seen, this.#present)
    if (this.#present.size === before) return
    for (const [name, witness] of [...this.#present].slice(before)) {
      this.#mask |= this.#bits.get(name)!
      this.#witnesses.push(witness)
    }
    this.#maskText = `0x${this.#mask.toString(16)}`
  }

  /** With these added, a program has every influence of the files that were expected. Each is given once. */
  takeWitnesses(): CheckedFile[] {
    return this.#witnesses.splice(0)
  }

  /** Whether anything is known of the file as it is now. */
  knows(file: CheckedFile): boolean {
    return this.#sheetsOf(file).some(([, mask]) => this.#serves(mask))
  }

  get(file: CheckedFile, question: string): unknown {
    const wanted = kindOfQuestion(question)
    return firstOf(this.#sheetsOf(file), ([kind, mask, sheet]) =>
      kind === wanted && this.#serves(mask) ? sheet.get(question) : undefined,
    )
  }

  set(file: CheckedFile, question: string, answer: unknown): void {
    const wanted = kindOfQuestion(question)
    for (const [kind, mask, sheet] of this.#sheetsOf(file))
      if (kind === wanted && (BigInt(mask) & ~this.#mask) === 0n) sheet.set(question, undefined)
    this.#sheet(file, [wanted, this.#maskText, new Sheet()]).set(question, answer)
  }

  /** Takes in what an earlier run or another worker stored, as far as it still holds. */
  adopt({ digest, pinned, files }: StoredConfig): void {
    if (digest !== this.#digestWith(pinned)) return
    for (const path of pinned) this.pinned.add(path)
    this.#witnesses.push(...pinned.flatMap((path) => this.project.file(path) ?? []))
    for (const [path, fileDigest, sheets] of files) {
      const file = this.project.file(path)
      if (!file || this.reach.digestOf(file) !== fileDigest) continue
      for (const filed of sheets) {
        const own = this.#sheet(file, filed)
        if (own !== filed[2]) own.takeIn(filed[2])
      }
    }
  }

  toStored(): StoredConfig {
    const filled = [...this.#sheets].filter(([, sheets]) => sheets.length > 0)
    return {
      digest: this.#digestWith(this.pinned),
      pinned: [...this.pinned],
      files: filled.map(([file, sheets]) => [file.path, this.reach.digestOf(file), sheets]),
    }
  }

  #serves(mask: string): boolean {
    return mask === this.#maskText || (this.#mask & ~BigInt(mask)) === 0n
  }

  #sheetsOf(file: CheckedFile): FiledSheet[] {
    return remember(this.#sheets, file, () => [])
  }

  /** The one of that kind and mask, or else the one given. */
  #sheet(file: CheckedFile, filed: FiledSheet): Sheet {
    const sheets = this.#sheetsOf(file)
    const known = sheets.find(([kind, mask]) => kind === filed[0] && mask === filed[1])
    if (!known) sheets.push(filed)
    return (known ?? filed)[2]
  }

  #digestWith(pinned: Iterable<string>): string {
    const lines = [...this.#bits.keys(), ...[...pinned].sort()].map((name) => {
      const file = this.project.file(name)
      return file ? `${name} ${this.reach.digestOf(file)}` : name
    })
    return digestOf(lines.join('\n'))
  }
}
