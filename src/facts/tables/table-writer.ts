// Builds the columns of a snapshot, from scratch or from previous tables with some files replaced.
import type { ScannedFile } from '../scanned-file'
import type { ImportTarget } from '../snapshot'
import {
  DIGEST_LENGTH,
  setStamp,
  traitsAt,
  type SnapshotHeader,
  type FileLinks,
  type Tables,
  type FileTraits,
} from './tables'

/** Gives each distinct value a number. */
export class Numbering<T> {
  readonly values: T[] = []
  readonly #numbers = new Map<string, number>()

  of(key: string, value: T): number {
    let number = this.#numbers.get(key)
    if (number === undefined) this.#numbers.set(key, (number = this.values.push(value) - 1))
    return number
  }
}

/**
 * Add the files in the order of their paths. Targets are numbered in the order of first use, so that patched tables
 * equal those of a fresh scan.
 */
export class TableWriter {
  readonly #digests: string[] = []
  readonly #stamps: Float64Array
  readonly #lines: Int32Array
  readonly #traitIndexes: Int32Array
  readonly #traits = new Numbering<FileTraits>()
  readonly #linkStarts: Uint32Array
  readonly #factStarts: Uint32Array
  readonly #links: number[] = []
  readonly #facts: (string | Uint8Array)[] = []
  readonly #targets: number[] = []
  readonly #richTargets = new Numbering<ImportTarget>()
  /** Each target's new number: by file index, by index of the rich target, and by its number in the previous tables. */
  readonly #ofFile: Int32Array
  readonly #ofRich: number[] = []
  readonly #ofPrevious: Int32Array
  readonly #traitIndexOfPrevious: number[] = []
  #at = 0

  constructor(
    private readonly paths: string[],
    private readonly previous?: Tables,
  ) {
    const count = paths.length
    this.#stamps = new Float64Array(count * 4)
    this.#lines = new Int32Array(count)
    this.#traitIndexes = new Int32Array(count)
    this.#linkStarts = new Uint32Array(count + 1)
    this.#factStarts = new Uint32Array(count + 1)
    this.#ofFile = new Int32Array(count).fill(-1)
    this.#ofPrevious = new Int32Array(previous?.targets.length ?? 0).fill(-1)
  }

  /** Adds the next file. Without `linked`, it keeps the links that it has in the previous tables. */
  add({ summary, facts }: ScannedFile, locationTraits: FileTraits, linked?: FileLinks): void {
    const at = this.#at++
    const {
      stamp,
      digest,
      lines = -1,
      fault,
      skimmed,
      ambient,
      global,
      directives,
      allows,
      constEnums,
      autoImports,
    } = summary
    const { diskPath, outside, excluded, generated, seenThrough, imported, commonJs, uncovered, config } =
      locationTraits
    const { repeats } = linked ?? locationTraits
    // prettier-ignore
    const traits = {
      fault, skimmed, ambient, global, directives, allows, constEnums, autoImports,
      diskPath, outside, excluded, generated, seenThrough, imported, commonJs, uncovered, config, repeats,
    } satisfies Record<keyof FileTraits, unknown>
    this.#traitIndexes[at] = this.#traits.of(JSON.stringify(traits), traits)
    this.#digests.push(digest.padEnd(DIGEST_LENGTH))
    setStamp(this.#stamps, at, stamp)
    this.#lines[at] = lines
    if (linked)
      linked.targets.forEach((to, link) =>
        this.#links.push(this.#numberOf(to) * 2 + Number(linked.typeOnly[link])),
      )
    else this.#copyLinks(at)
    this.#linkStarts[at + 1] = this.#links.length
    this.#facts.push(facts)
    this.#factStarts[at + 1] = this.#factStarts[at]! + Buffer.byteLength(facts)
  }

  /** Copies the files up to this index from the previous tables. */
  keepUntil(end: number): void {
    const from = this.#at
    const { digests, stamps, lines, traitIndexes, facts, factStarts } = this.previous!
    this.#digests.push(digests.slice(from * DIGEST_LENGTH, end * DIGEST_LENGTH))
    this.#stamps.set(stamps.subarray(from * 4, end * 4), from * 4)
    this.#lines.set(lines.subarray(from, end), from)
    this.#facts.push(facts.subarray(factStarts[from], factStarts[end]))
    const shift = this.#factStarts[from]! - factStarts[from]!
    for (let at = from; at < end; at++) {
      const traits = traitsAt(this.previous!, at)
      this.#traitIndexes[at] = this.#traitIndexOfPrevious[traitIndexes[at]!] ??= this.#traits.of(
        JSON.stringify(traits),
        traits,
      )
      this.#copyLinks(at)
      this.#linkStarts[at + 1] = this.#links.length
      this.#factStarts[at + 1] = factStarts[at + 1]! + shift
    }
    this.#at = end
  }

  get richTargets(): readonly ImportTarget[] {
    return this.#richTargets.values
  }

  finish(header: SnapshotHeader): Tables {
    return {
      header,
      paths: this.paths,
      digests: this.#digests.join(''),
      stamps: this.#stamps,
      lines: this.#lines,
      traitIndexes: this.#traitIndexes,
      traits: this.#traits.values,
      linkStarts: this.#linkStarts,
      factStarts: this.#factStarts,
      links: new Int32Array(this.#links),
      facts: joinFacts(this.#facts, this.#factStarts.at(-1)!),
      targets: new Int32Array(this.#targets),
      richTargets: this.#richTargets.values,
    }
  }

  #copyLinks(at: number): void {
    const { links, linkStarts, targets, richTargets } = this.previous!
    for (let link = linkStarts[at]!; link < linkStarts[at + 1]!; link++) {
      const target = links[link]! >> 1
      const to = targets[target]!
      if (this.#ofPrevious[target] === -1)
        this.#ofPrevious[target] = this.#numberOf(to < 0 ? richTargets[~to]! : to)
      this.#links.push(this.#ofPrevious[target]! * 2 + (links[link]! & 1))
    }
  }

  #numberOf(to: number | ImportTarget): number {
    if (typeof to === 'number') {
      if (this.#ofFile[to] === -1) this.#ofFile[to] = this.#targets.push(to) - 1
      return this.#ofFile[to]!
    }
    const rich = this.#richTargets.of(JSON.stringify(to), to)
    return (this.#ofRich[rich] ??= this.#targets.push(~rich) - 1)
  }
}

export function joinFacts(pieces: readonly (string | Uint8Array)[], length: number): Buffer {
  const joined = Buffer.allocUnsafe(length)
  let offset = 0
  for (const piece of pieces) {
    if (typeof piece !== 'string') joined.set(piece, offset)
    offset += typeof piece === 'string' ? joined.write(piece, offset) : piece.length
  }
  return joined
}
