// What the fast parse learns about one file. It depends on that file's text alone, so it can be cached
// by content. Lists refer to each other by index.
import type { Position } from '../support/text'
import type { DeclarationFact } from './declarations'
import type { EmitFacts } from './emit'
import type { LoadingFacts } from './loading'
import type { UseFact } from './uses'

/**
 * How a dependency is written. `type-import` is `import('…')` in a type or in JSDoc. An `auto-import` is not written:
 * it is the use of a name or a tag that Nuxt or an unplugin package imports.
 * @example file.dependencies.filter((dependency) => dependency.kind === 'dynamic-import')
 */
export type DependencyKind =
  'import' | 're-export' | 'dynamic-import' | 'require' | 'type-import' | 'auto-import'

export interface ImportedName extends Position {
  /** As the other module exports it; `*` for the whole module. */
  name: string
  /** The module-level variable that holds it. */
  local?: string
  typeOnly?: boolean
  /** Of a whole module in a function, a callback or a promise: the names that are taken from it, `*` if it is passed on. */
  usedNames?: string[]
}

/** How an import names its files, where that is not by one module's specifier. */
export interface FilePattern {
  /** `main` starts from the program's main module. An `augmentation` is a `declare module` that adds to a module. */
  via: 'url' | 'worker' | 'template' | 'glob' | 'context' | 'main' | 'augmentation'
  /** Globs. For an address or a template, the fixed parts, with something variable between each two. */
  patterns: string[]
  /** The folder that relative globs start from. */
  base?: string
  filter?: { source: string; flags: string }
  /** Its files load with the importer. */
  eager?: boolean
}

export interface ImportFact extends Position {
  specifier: string
  kind: DependencyKind
  typeOnly: boolean
  names: ImportedName[]
  /** The specifier is an expression, given here as written. */
  computed?: boolean
  /** The condition that its `resolution-mode` attribute asks for. */
  mode?: 'import' | 'require'
  filePattern?: FilePattern
  /** It takes the file's text or address, and runs none of its code. */
  asText?: boolean
  /** An auto-import that loads only when its component is shown. */
  lazy?: boolean
  /** The declaration that it is written in. */
  owner?: number
}

export interface ExportFact extends Position {
  name: string
  /** What it stands for: a declaration, a dotted module-level name, or a name out of an import. */
  declaration?: number
  local?: string
  from?: number
  imported?: string
  /** Nobody wrote it as an export: a JSDoc typedef, a component, `module.exports = { … }` as a default. */
  implied?: boolean
}

export interface ExportFacts {
  named: ExportFact[]
  /** The imports whose every name is passed on. */
  stars: number[]
  /** Where the file exports names that only running it would tell. */
  dynamicExportAt?: Position
}

export interface Facts {
  /** The line and the column of each import, one after the other: all that a cycle needs. */
  places: number[]
  imports: ImportFact[]
  emit: EmitFacts
  exports: ExportFacts
  declarations: DeclarationFact[]
  uses: UseFact[]
  loading: LoadingFacts
}

export type ParsedFacts = Omit<Facts, 'places'>

/** Why a file cannot be checked. */
export interface Fault extends Partial<Position> {
  message: string
}

/**
 * When an import runs: never, since compiling erases it; later, if at all; or while its file loads.
 * @example file.dependencies.filter((dependency) => dependency.timing === 'eager')
 */
export type Timing = 'erased' | 'lazy' | 'eager'
