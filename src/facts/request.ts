// What the scanning process is asked to do. All of it is plain JSON.

import type { AutoImportScope } from './auto-imports'

import type { EmitConfig } from './emit'

export type PatternData = (string | { source: string; flags: string })[]

export interface AliasData {
  find: PatternData[number]
  replacements: string[]
  /** It may stand for a mock, so it counts only for an import that leads nowhere without it. */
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

export interface LoadRequest {
  from: 'folder' | 'config' | 'entry' | 'texts'
  location: string
  root: string
  include?: PatternData
  exclude?: PatternData
  aliases: AliasData[]
  /** They count over every config's own. */
  compilerOptions?: EmitConfig
  /** Stand in for the files on disk, by real path: the files of a ts-morph project, or an editor's unsaved text. */
  texts?: Readonly<Record<string, string>>
  inMemory?: boolean
  options?: ResolutionOptions
}

export interface FileToRead {
  /** Its index in the snapshot. */
  at: number
  path: string
}

/** How the disk differs from an earlier snapshot. */
export interface Earlier {
  id: string
  /** Any import may now lead elsewhere. */
  layout: boolean
  /** With the link inputs that each file had. */
  edited: (FileToRead & { linkInputs: string })[]
  /** Where the snapshot lies. Otherwise it follows the job on standard input. */
  stored?: string
  /** It follows without its facts, or not at all. If that is not enough for a patch, the answer patches no file. */
  isPartial?: boolean
}

export interface ScanTask {
  request: LoadRequest
  key: string
  earlier?: Earlier
  /** Those of the files that are to be read. */
  autoImports?: AutoImportScope[]
  /** Only read these files of a snapshot in full, and answer with a patch. */
  details?: { id: string; files: FileToRead[] }
  /** A file to touch every `SIGN_OF_LIFE_MS`, for the workers that wait for this scan. */
  lock?: string
  /** Afterwards the scanner waits for each further job, however long that takes. */
  stays?: boolean
}

export const SIGN_OF_LIFE_MS = 1000

export interface ScanJob extends ScanTask {
  /** Parse on one thread with a very large stack, and name each file on descriptor 3 first. */
  careful: boolean
  /** Files that took the parser down, and how. */
  refused: Record<string, string>
}

export function toPatternData(part: string | RegExp): PatternData[number] {
  return typeof part === 'string' ? part : { source: part.source, flags: part.flags }
}

export function fromPatternData(part: PatternData[number]): string | RegExp {
  return typeof part === 'string' ? part : new RegExp(part.source, part.flags)
}
