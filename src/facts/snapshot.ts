// This folder holds the data that the scanner process passes to the test workers, and its encoding.
//
// A snapshot is everything known about a project at one moment. Its index, in this file, lists the files and what each
// import resolves to, and every load reads it. Each file's facts (facts.ts) are decoded only when a rule asks for
// them. tables/ has the form in which both are stored.
import type { Allowance } from './allowances'
import type { AutoImportScope } from './auto-imports'
import type { EmitConfig } from './emit'
import type { Fault } from './facts'
import type { Stamp } from './stamps'

/** What an import resolves to. A workspace package has both `file` and `package`; an unresolved import has neither. */
export interface ImportTarget {
  /** The path of a source file or an asset, from the root. */
  file?: string
  package?: string
  /** For an unresolved import, the package name that its specifier starts with. */
  guess?: string
  /** What follows the package's name in the specifier: `/fp` of `lodash/fp`. */
  subpath?: string
  /** The package's name in the registry, where an alias installs it under another. */
  realName?: string
  /** The specifier, if it looks like a package's name but an alias or a tsconfig maps it to `file`. */
  mapped?: string
  /** For an unresolved import, the first path at which its file was looked for. */
  expected?: string
  /** The import takes the file's text or URL, as `./a.ts?raw` does. It uses no export, and closes no cycle. */
  asText?: boolean
  /**
   * The import has no target, and that is no mistake: a glob that matches nothing, or a URL of something other than
   * source code.
   */
  empty?: boolean
  /**
   * The import is of a generated file, which re-exports these names from `file`. Each imported name maps to its name in
   * `file`.
   */
  passes?: Record<string, string>
  /** A framework's build resolves the package, so it need not be declared or installed. */
  isSupplied?: boolean
  /** The file that a `declare module` adds to. That is no dependency, but it can use the file's exports. */
  augments?: string
}

export const leadsNowhere = (target: ImportTarget): boolean =>
  target.file === undefined && target.package === undefined && !target.empty

/** The few things that every load needs to know about a file's text. The rest is in its facts. */
export interface FileSummary {
  stamp: Stamp
  digest: string
  fault?: Fault
  /** The file's facts hold only its imports so far. See loader/deferred-facts.ts. */
  skimmed?: boolean
  /** The modules that it declares with `declare module '…'`. */
  ambient?: string[]
  /** The file declares globals or augments a module, so the type checker always needs it. */
  global?: boolean
  /** The number of lines. It is missing for a file that could not be read. */
  lines?: number
  directives?: string[]
  /** Its `expect-arch-allow` comments, if it has any. */
  allows?: Allowance[]
  /** Its text has `const enum` in it. */
  constEnums?: boolean
  /** The lists of auto-imports that it was read with. */
  autoImports?: AutoImportScope[]
}

export interface FileRecord extends FileSummary {
  path: string
  /** Absolute, when joining the root and `path` would not give it. */
  diskPath?: string
  /** The file is not part of the project, and was read only because something imports it. It is in no selection. */
  outside?: boolean
  /** The `exclude` option matches the file, so a check that only follows imports through it ignores its fault. */
  excluded?: boolean
  /** The file is `outside` only because git ignores it, as is usual for generated code. */
  generated?: boolean
  /** An import of this file counts against the files that it re-exports. See model/imports/generated.ts. */
  seenThrough?: boolean
  /** The file was found by following an import, and not by listing `loadProject`'s location. */
  imported?: boolean
  /** Its imports are compiled to `require`, by its extension, its config or its package's `type`. */
  commonJs?: boolean
  /** No tsconfig includes the file, so `config` is only the nearest one. */
  uncovered?: boolean
  /** Index into `configs`. */
  config?: number
  /** One link for each import: its index into `targets` times two, plus one if the import is type-only. */
  links: number[]
  /**
   * An import can have several targets, as a glob does. The extra links come last in `links`; this gives the index of
   * each one's import.
   */
  repeats?: number[]
}

export interface ConfigRecord {
  path: string
  /** Why the tsconfig cannot be used. Its files then cannot be checked. */
  fault?: string
  emit: EmitConfig
  /** The real paths of the declaration files that the tsconfig includes and the scan did not read. */
  unreadTypings: string[]
}

export interface SnapshotIndex {
  root: string
  files: FileRecord[]
  /** The paths of the files that were listed but not parsed, which are mostly assets. */
  others: string[]
  /** The paths of the folders that could not be listed. */
  unlisted: string[]
  targets: ImportTarget[]
  configs: ConfigRecord[]
}

export function diskPathOf(root: string, record: FileRecord): string {
  return record.diskPath ?? (root.endsWith('/') ? root + record.path : `${root}/${record.path}`)
}
