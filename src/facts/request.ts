// The jobs that a test worker sends to the scanner process. They are plain JSON.

import type { AutoImportScope } from './auto-imports'

import type { EmitConfig } from './emit'

/** A pattern as JSON: globs, and the parts of RegExps. */
export type PatternData = (string | { source: string; flags: string })[]

export interface AliasData {
  find: PatternData[number]
  replacements: string[]
  /** The alias may point at a mock, so it applies only to an import that does not resolve without it. */
  lastResort?: boolean
}

/** The compiler options that decide where an import leads, with absolute paths. */
export interface ResolutionOptions {
  baseUrl?: string
  paths?: Record<string, string[]>
  /** The folder of the config that wrote `paths`. */
  pathsBasePath?: string
  rootDirs?: string[]
  customConditions?: string[]
  moduleSuffixes?: string[]
  moduleResolution?: string
  module?: string
}

/** The arguments of `loadProject`, validated and with absolute paths. */
export interface LoadRequest {
  /** What `location` is. `texts` is for a user's own ts-morph project. */
  from: 'folder' | 'config' | 'entry' | 'texts'
  location: string
  root: string
  include?: PatternData
  exclude?: PatternData
  aliases: AliasData[]
  /** These override every tsconfig's options. */
  compilerOptions?: EmitConfig
  /** Texts that replace files on disk, by real path: the files of a ts-morph project, or an editor's unsaved text. */
  texts?: Readonly<Record<string, string>>
  inMemory?: boolean
  options?: ResolutionOptions
}

export interface FileToRead {
  /** Its index in the snapshot. */
  at: number
  path: string
}

/** The outdated snapshot that a job starts from, and what has changed since. */
export interface PreviousSnapshot {
  id: string
  /** A folder listing or a config has changed, so every import must be resolved again. */
  layout: boolean
  /** The edited files. `linkInputs` is from before the edit, and shows whether their imports changed. */
  edited: (FileToRead & { linkInputs: string })[]
  /** The path of the cache file that holds the snapshot. Without it, the snapshot follows the job in the same frame. */
  stored?: string
  /**
   * The snapshot was sent without its facts, or not at all. If the scanner needs more, it replies with an empty patch.
   */
  isPartial?: boolean
}

export interface ScanTask {
  request: LoadRequest
  /** Identifies the request and this build of the library. It is stored in the snapshot. */
  key: string
  previous?: PreviousSnapshot
  /** The snapshot's lists of auto-imports, for a job that only parses files again. */
  autoImports?: AutoImportScope[]
  /** Only read these skimmed files of the snapshot `id` in full, and reply with a patch. */
  readInFull?: { id: string; files: FileToRead[] }
  /** The lock file. The scanner touches it every `HEARTBEAT_MS`, for the workers that wait for this scan. */
  lock?: string
  /** The scanner does not exit when it is idle after this job, because an editor will send more. */
  keepAlive?: boolean
}

export const HEARTBEAT_MS = 1000

export interface ScanJob extends ScanTask {
  /** After a crash: parse on one thread with a very large stack, and write each path to file descriptor 3 first. */
  safeMode: boolean
  /** The files that crashed the parser in safe mode, by path, with the fault to report for each. */
  crashingFiles: Record<string, string>
}

export function toPatternData(part: string | RegExp): PatternData[number] {
  return typeof part === 'string' ? part : { source: part.source, flags: part.flags }
}

export function fromPatternData(part: PatternData[number]): string | RegExp {
  return typeof part === 'string' ? part : new RegExp(part.source, part.flags)
}
