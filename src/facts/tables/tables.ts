// The form of a snapshot on disk and between processes. Each property of the files is one column, mostly a typed array
// indexed by file. So loading 100,000 files parses little JSON, and replacing one file copies few objects.
import type { AutoImportScope } from '../auto-imports'
import type { EntryPoint } from '../entry-points'
import type { FileRecord, FileSummary, SnapshotIndex, ImportTarget } from '../snapshot'
import type { Observation, Stamp } from '../stamps'

/** The properties of a file that have no column. Most files have equal traits, so each distinct set is stored once. */
export type FileTraits = Omit<FileRecord, 'path' | 'stamp' | 'digest' | 'lines' | 'links'>

export interface SnapshotHeader extends Omit<SnapshotIndex, 'files' | 'targets'> {
  /** Identifies the request, and the build of this library that made the snapshot. */
  key: string
  /** A digest of the files, configs and folder listings. New stamps and reading a file in full do not change it. */
  id: string
  observations: Observation[]
  /** The patterns of the files' `declare module` blocks, in the order in which they are tried. */
  ambient: string[]
  entries: EntryPoint[]
  autoImports: AutoImportScope[]
  /** The symlinks that lead outside the root: the real path, and the path of the symlink. */
  mounts: [real: string, name: string][]
}

export interface Tables {
  header: SnapshotHeader
  paths: string[]
  /** The files' digests in one string, each padded to `DIGEST_LENGTH`. */
  digests: string
  /** Four numbers for each file. The first is -1 if the file has no stamp. */
  stamps: Float64Array
  /** Each file's number of lines, or -1. */
  lines: Int32Array
  /** Each file's index into `traits`. */
  traitIndexes: Int32Array
  traits: FileTraits[]
  /** Offsets into `links` and `facts`. The part for file `i` runs from entry `i` up to entry `i + 1`. */
  linkStarts: Uint32Array
  factStarts: Uint32Array
  links: Int32Array
  facts: Uint8Array
  /** Most targets are just a source file, and are stored as its index. Any other is `~index` into `richTargets`. */
  targets: Int32Array
  richTargets: ImportTarget[]
}

/** A file's resolved imports. A target that is just a source file is given as that file's index. */
export interface FileLinks {
  targets: (number | ImportTarget)[]
  typeOnly: boolean[]
  repeats?: number[]
}

export const DIGEST_LENGTH = 16

export function digestAt({ digests }: Tables, at: number): string {
  return digests.slice(at * DIGEST_LENGTH, (at + 1) * DIGEST_LENGTH).trimEnd()
}

export function stampAt({ stamps }: Tables, at: number): Stamp {
  const start = at * 4
  return stamps[start] === -1
    ? null
    : [stamps[start]!, stamps[start + 1]!, stamps[start + 2]!, stamps[start + 3]!]
}

export function setStamp(stamps: Float64Array, at: number, stamp: Stamp): void {
  stamps.set(stamp ?? [-1], at * 4)
}

export function traitsAt({ traits, traitIndexes }: Tables, at: number): FileTraits {
  return traits[traitIndexes[at]!]!
}

/** A file's facts, still encoded. */
export function factsAt({ facts, factStarts }: Tables, at: number): Buffer {
  return Buffer.from(facts.buffer, facts.byteOffset + factStarts[at]!, factStarts[at + 1]! - factStarts[at]!)
}

export function summaryAt(tables: Tables, at: number): FileSummary & FileTraits {
  const lines = tables.lines[at]!
  const own = {
    stamp: stampAt(tables, at),
    digest: digestAt(tables, at),
    lines: lines < 0 ? undefined : lines,
  }
  return Object.assign(own, traitsAt(tables, at))
}

export function diskPathAt(tables: Tables, at: number): string {
  const { root } = tables.header
  return traitsAt(tables, at).diskPath ?? (root.endsWith('/') ? root : `${root}/`) + tables.paths[at]!
}
