// Everything known about a project at one moment, and its form on disk and between processes: a small
// index that every load reads, then each file's facts, which are decoded only when a rule asks.
import { zlib } from '../support/lazy'
import type { EmitConfig } from './emit'
import type { Fault } from './facts'
import type { Observation, Stamp } from './stamps'

/** Where an import leads. A workspace package has both; an unresolved import has neither. */
export interface Target {
  /** Stored path, of a source file or an asset. */
  file?: string
  package?: string
  /** The package that an unresolved specifier would name. */
  guess?: string
  /** What follows the package's name in the specifier: `/fp` of `lodash/fp`. */
  subpath?: string
  /** The package's name in the registry, where an alias installs it under another. */
  realName?: string
  /** For an unresolved import: the stored path at which its file was looked for first. */
  expected?: string
  /** The import takes the file's text or address: it uses no export, and no chain or cycle goes on. */
  asText?: boolean
  /** It rightly leads to no file: a glob that matches none, or the address of something other than source code. */
  empty?: boolean
}

export const leadsNowhere = (target: Target): boolean =>
  target.file === undefined && target.package === undefined && !target.empty

/** What reading a file yields, apart from its facts. */
export interface Reading {
  stamp: Stamp
  digest: string
  fault?: Fault
  /** Its facts hold only its imports so far. */
  skimmed?: boolean
  /** The modules that it declares with `declare module '…'`. */
  ambient?: string[]
  /** It adds to the global scope, so the type checker always needs it. */
  global?: boolean
  /** Nothing, for a file that could not be read. */
  lines?: number
  directives?: string[]
  /** Its text has `expect-arch-allow` in it. */
  allows?: boolean
  /** Its text has `const enum` in it. */
  constEnums?: boolean
}

export interface FileRecord extends Reading {
  path: string
  /** Absolute, when joining the root and `path` would not give it. */
  diskPath?: string
  /** Read only because something imports it. It is in no selection. */
  outside?: boolean
  /** The `exclude` option names it, so a check that only passes through it does not mind its fault. */
  excluded?: boolean
  /** It is outside only because git ignores it, as it does most generated code. */
  generated?: boolean
  /** Its imports are compiled to `require`, by its extension, its config or its package's `type`. */
  commonJs?: boolean
  /** Index into `configs`. */
  config?: number
  /** For each import, its index into `targets`, times two, plus one if it is type-only. */
  links: number[]
  /** An import with several files has a link for each, and the others come last. These are their imports. */
  repeats?: number[]
  start: number
  end: number
}

export interface ConfigRecord {
  path: string
  /** Why it cannot be used. The files that it owns cannot be checked. */
  fault?: string
  emit: EmitConfig
}

export interface SnapshotIndex {
  /** The request and the build of this library that it answers. */
  key: string
  root: string
  observations: Observation[]
  files: FileRecord[]
  /** Stored paths of the files that were seen and not read: assets, mostly. */
  others: string[]
  /** Stored paths of folders that could not be listed. */
  unlisted: string[]
  targets: Target[]
  configs: ConfigRecord[]
}

export interface Snapshot {
  index: SnapshotIndex
  facts: Buffer
}

const HEADER_BYTES = 8

export function encodeSnapshot({ index, facts }: Snapshot): Buffer {
  const json = Buffer.from(JSON.stringify(index))
  const bytes = Buffer.concat([Buffer.alloc(HEADER_BYTES), json, facts])
  bytes.writeUInt32LE(json.length, 4)
  bytes.writeUInt32LE(zlib().crc32(bytes.subarray(4)), 0)
  return bytes
}

export function checksumOf(bytes: Buffer): number {
  return bytes.readUInt32LE(0)
}

/** Nothing, if the bytes are cut short or damaged. */
export function decodeSnapshot(bytes: Buffer): Snapshot | undefined {
  if (bytes.length <= HEADER_BYTES || checksumOf(bytes) !== zlib().crc32(bytes.subarray(4))) return undefined
  const end = HEADER_BYTES + bytes.readUInt32LE(4)
  return { index: JSON.parse(bytes.toString('utf8', HEADER_BYTES, end)), facts: bytes.subarray(end) }
}

export function diskPathOf(root: string, record: FileRecord): string {
  return record.diskPath ?? (root.endsWith('/') ? root + record.path : `${root}/${record.path}`)
}
