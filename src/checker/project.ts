// The parts of `FileModel` and `Codebase` that the checker needs. The model imports the checker, so the checker cannot
// import the model.
import type { SourceFile } from 'ts-morph'
import type { Facts } from '../facts/facts'
import type { FileRecord, ImportTarget } from '../facts/snapshot'
import type { Snapshot } from '../facts/tables/open-tables'
import type { Stored } from '../loader/stored'

export interface CheckedFile {
  readonly index: number
  readonly path: string
  readonly diskPath: string
  readonly configPath: string | undefined
  readonly fault: string | undefined
  readonly record: Pick<FileRecord, 'digest' | 'stamp' | 'global' | 'uncovered' | 'links'>
  readonly writtenDependencies: readonly { specifier: string; file?: string }[]
  targetOf(link: number): ImportTarget
  facts<S extends keyof Facts>(section: S): Facts[S]
  text(): string
}

export interface CheckedProject {
  readonly root: string
  readonly all: readonly CheckedFile[]
  readonly stored: Stored
  readonly snapshot: Pick<Snapshot, 'texts' | 'index'>
  /** Set if the project came from the user's own ts-morph project. Its files are keyed by absolute path. */
  readonly user?: { nodes: ReadonlyMap<string, SourceFile> }
  file(path: string | undefined): CheckedFile | undefined
  fileAt(diskPath: string): CheckedFile | undefined
}
