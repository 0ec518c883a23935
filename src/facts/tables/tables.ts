// A snapshot on disk and between processes. What each file has of its own lies in columns, which cost nothing to
// read, and little to copy when one file changes.
import type { AutoImportScope } from '../auto-imports'
import type { EntryPoint } from '../entry-points'
import type { FileRecord, Reading, SnapshotIndex, Target } from '../snapshot'
import type { Observation, Stamp } from '../stamps'

/** What is true of a file apart from its columns. Many files have the same. */
export type Traits = Omit<FileRecord, 'path' | 'stamp' | 'digest' | 'lines' | 'links'>

export interface Header extends Omit<SnapshotIndex, 'files' | 'targets'> {
  /** The request and the build of this library that it answers. */
  key: string
  /** The same only where the files, their configs and their layout are. Stamps and skims do not change it. */
  id: string
  observations: Observation[]
  /** The modules that the files declare, in the order in which they are tried. */
  ambient: string[]
  entries: EntryPoint[]
  autoImports: AutoImportScope[]
  /** What links bring in from outside the root: its real path, and the name that it has inside. */
  mounts: [real: string, name: string][]
}

export interface Tables {
  header: Header
  paths: string[]
  /** Each is padded to `DIGEST_LENGTH`. */
  digests: string
  /** Four numbers a file. The first is -1 where there is no stamp. */
  stamps: Float64Array
  /** -1 where there is no count. */
  lines: Int32Array
  /** Indexes into `traits`. */
  kinds: Int32Array
  traits: Traits[]
  /** A file's links and facts start at its own entry here, and end at the next. */
  linkStarts: Uint32Array
  factStarts: Uint32Array
  links: Int32Array
  facts: Uint8Array
  /** A file's index for a target that is only that file, and else `~index` into `richTargets`. */
  targets: Int32Array
  richTargets: Target[]
}

/** A file's imports, resolved. A number stands for the target that is only the file with that index. */
export interface Linked {
  targets: (number | Target)[]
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

export function traitsAt({ traits, kinds }: Tables, at: number): Traits {
  return traits[kinds[at]!]!
}

/** Encoded. */
export function factsAt({ facts, factStarts }: Tables, at: number): Buffer {
  return Buffer.from(facts.buffer, facts.byteOffset + factStarts[at]!, factStarts[at + 1]! - factStarts[at]!)
}

export function readingAt(tables: Tables, at: number): Reading & Traits {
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
