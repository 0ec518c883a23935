// Turns the columns of a stored snapshot into the objects that the model reads.
import type { Facts } from '../facts'
import type { FileRecord, SnapshotIndex } from '../snapshot'
import type { Stamp } from '../stamps'
import { digestAt, stampAt, traitsAt, type Tables } from './tables'

export interface Snapshot {
  readonly index: SnapshotIndex
  /** This is replaced when skimmed files are read in full. `index` stays valid. */
  tables: Tables
  /** The sections of facts that have been asked for so far, by the file's index. */
  readonly decoded: Map<number, Partial<Facts>>
  /** The texts that were read in place of files on disk, by real path. */
  readonly texts?: Readonly<Record<string, string>>
}

/** A `FileRecord` that reads its rarely needed fields from the columns on demand. */
class StoredFileRecord {
  readonly path: string
  readonly #snapshot: Snapshot
  readonly #at: number
  #links: number[] | undefined

  constructor(snapshot: Snapshot, at: number) {
    this.#snapshot = snapshot
    this.#at = at
    this.path = snapshot.tables.paths[at]!
  }

  get links(): number[] {
    if (this.#links) return this.#links
    const { links, linkStarts } = this.#snapshot.tables
    const start = linkStarts[this.#at]!
    // oxlint-disable-next-line no-new-array -- An array that grows by `push` reserves room for 17.
    const own = new Array<number>(linkStarts[this.#at + 1]! - start)
    for (let at = 0; at < own.length; at++) own[at] = links[start + at]!
    return (this.#links = own)
  }

  get stamp(): Stamp {
    return stampAt(this.#snapshot.tables, this.#at)
  }

  get digest(): string {
    return digestAt(this.#snapshot.tables, this.#at)
  }

  get lines(): number | undefined {
    const lines = this.#snapshot.tables.lines[this.#at]!
    return lines < 0 ? undefined : lines
  }
}

export function openTables(tables: Tables, texts?: Snapshot['texts']): Snapshot {
  const { paths, targets, richTargets } = tables
  const { root, others, unlisted, configs } = tables.header
  const index: SnapshotIndex = { root, others, unlisted, configs, files: [], targets: [] }
  const snapshot: Snapshot = { index, tables, texts, decoded: new Map() }
  for (let at = 0; at < paths.length; at++)
    index.files.push(
      Object.assign(new StoredFileRecord(snapshot, at), traitsAt(tables, at)) satisfies FileRecord,
    )
  for (let at = 0; at < targets.length; at++)
    index.targets.push(targets[at]! < 0 ? richTargets[~targets[at]!]! : { file: paths[targets[at]!] })
  return snapshot
}
