// The answers about the files of one config, which share a program.
import { digestOf } from '../../facts/stamps'
import { remember } from '../../support/collections'
import type { CheckedFile, CheckedProject } from '../project'
import type { Influences, Reach } from './reach'

/** By the influences that their program had, as a hexadecimal mask, and then by question. */
type Groups = Record<string, Record<string, unknown>>

export interface StoredConfig {
  /** Of all that every answer rests on. */
  digest: string
  pinned: string[]
  files: [path: string, digest: string, answers: Groups][]
}

/**
 * A program holds only the files that rules ask about, so it may lack some of the influences that the whole config has.
 * An answer serves wherever the program would now have no influence that it lacked then.
 */
export class ConfigAnswers {
  /** Files that the compiler came to by a way that no import of ours shows. Every answer rests on them. */
  readonly pinned: Set<string> = new Set()
  readonly #answers = new Map<string, { digest: string; groups: Groups }>()
  readonly #possible: Influences = new Map()
  readonly #bits: Map<string, bigint>
  readonly #present: Influences = new Map()
  readonly #seen = new Set<number>()
  readonly #witnesses: CheckedFile[] = []
  #mask = 0n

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
  }

  /** With these added, a program has every influence of the files that were expected. Each is given once. */
  takeWitnesses(): CheckedFile[] {
    return this.#witnesses.splice(0)
  }

  /** Whether anything is known of the file as it is now. */
  knows(file: CheckedFile): boolean {
    return Object.keys(this.#groupsOf(file)).some((mask) => this.#serves(mask))
  }

  get(file: CheckedFile, question: string): unknown {
    const groups = this.#groupsOf(file)
    for (const mask in groups)
      if (Object.hasOwn(groups[mask]!, question) && this.#serves(mask)) return groups[mask]![question]
    return undefined
  }

  set(file: CheckedFile, question: string, answer: unknown): void {
    const groups = this.#groupsOf(file)
    for (const mask in groups) if ((BigInt(mask) & ~this.#mask) === 0n) delete groups[mask]![question]
    ;(groups[`0x${this.#mask.toString(16)}`] ??= {})[question] = answer
  }

  /** Takes in what an earlier run or another worker stored, as far as it still holds. */
  adopt({ digest, pinned, files }: StoredConfig): void {
    if (digest !== this.#digestWith(pinned)) return
    for (const path of pinned) this.pinned.add(path)
    this.#witnesses.push(...pinned.flatMap((path) => this.project.file(path) ?? []))
    for (const [path, fileDigest, groups] of files) {
      const file = this.project.file(path)
      if (!file || this.reach.digestOf(file) !== fileDigest) continue
      const own = this.#groupsOf(file)
      for (const mask in groups) own[mask] = own[mask] ? { ...groups[mask], ...own[mask] } : groups[mask]!
    }
  }

  toStored(): StoredConfig {
    const files: StoredConfig['files'] = []
    for (const [path, { digest, groups }] of this.#answers) {
      const filled = Object.entries(groups).filter(([, answers]) => Object.keys(answers).length > 0)
      if (filled.length > 0) files.push([path, digest, Object.fromEntries(filled)])
    }
    return { digest: this.#digestWith(this.pinned), pinned: [...this.pinned], files }
  }

  #serves(mask: string): boolean {
    return (this.#mask & ~BigInt(mask)) === 0n
  }

  #groupsOf(file: CheckedFile): Groups {
    return remember(this.#answers, file.path, () => ({ digest: this.reach.digestOf(file), groups: {} }))
      .groups
  }

  #digestWith(pinned: Iterable<string>): string {
    const lines = [...this.#bits.keys(), ...[...pinned].sort()].map((name) => {
      const file = this.project.file(name)
      return file ? `${name} ${this.reach.digestOf(file)}` : name
    })
    return digestOf(lines.join('\n'))
  }
}
