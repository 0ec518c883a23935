// Everything known about a project at one moment: an index that every load reads, and each file's facts, which are
// decoded only when a rule asks. tables/ has the form in which it is stored.
import type { Allowance } from './allowances'
import type { AutoImportScope } from './auto-imports'
import type { EmitConfig } from './emit'
import type { Fault } from './facts'
import type { Stamp } from './stamps'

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
  /** A specifier that reads like a package's and is none: an alias or a config maps it to `file`. */
  mapped?: string
  /** For an unresolved import: the stored path at which its file was looked for first. */
  expected?: string
  /** The import takes the file's text or address: it uses no export, and no chain or cycle goes on. */
  asText?: boolean
  /** It rightly leads to no file: a glob that matches none, or the address of something other than source code. */
  empty?: boolean
  /** The import names a generated file, which passes these names on from here. Each maps to the name that it has here. */
  passes?: Record<string, string>
  /** A framework's build resolves the package, so it need not be declared or installed. */
  isSupplied?: boolean
  /** The file that a `declare module` adds to. That is no dependency, but it can use the file's exports. */
  augments?: string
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
  /** Its `expect-arch-allow` comments, if it has any. */
  allows?: Allowance[]
  /** Its text has `const enum` in it. */
  constEnums?: boolean
  /** The lists of auto-imports that it was read with. */
  autoImports?: AutoImportScope[]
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
  /** Git ignores it, or it is a list of auto-imports. See model/imports/generated.ts. */
  seenThrough?: boolean
  /** The location does not stand for it: it is here only as long as something imports it. */
  imported?: boolean
  /** Its imports are compiled to `require`, by its extension, its config or its package's `type`. */
  commonJs?: boolean
  /** Its config is only the nearest one, whose `include` does not take it in. */
  uncovered?: boolean
  /** Index into `configs`. */
  config?: number
  /** For each import, its index into `targets`, times two, plus one if it is type-only. */
  links: number[]
  /** An import with several files has a link for each, and the others come last. These are their imports. */
  repeats?: number[]
}

export interface ConfigRecord {
  path: string
  /** Why it cannot be used. The files that it owns cannot be checked. */
  fault?: string
  emit: EmitConfig
  /** Real paths of the declaration files that it covers, and that were not read. */
  unreadTypings: string[]
}

export interface SnapshotIndex {
  root: string
  files: FileRecord[]
  /** Stored paths of the files that were seen and not read: assets, mostly. */
  others: string[]
  /** Stored paths of folders that could not be listed. */
  unlisted: string[]
  targets: Target[]
  configs: ConfigRecord[]
}

export function diskPathOf(root: string, record: FileRecord): string {
  return record.diskPath ?? (root.endsWith('/') ? root + record.path : `${root}/${record.path}`)
}
