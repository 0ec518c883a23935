// A file's facts are what the scanner learns by parsing it, without the type checker. They depend on that file's text
// alone, so they can be cached by content. One fact refers to another by its index in its list.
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

/** One name in an import. For `import { a as b } from 'm'`, `name` is `a` and `local` is `b`. */
export interface ImportedName extends Position {
  /** The name of the other module's export, or `*` for the whole module. */
  name: string
  /** The top-level variable that holds it. */
  local?: string
  typeOnly?: boolean
  /**
   * For a whole module that has no top-level variable: the exports that the code uses.
   * `import('m').then((m) => m.run())` gives `['run']`. The list has `*` if the module itself is passed on.
   */
  usedNames?: string[]
}

/** How an import names its files, if not by an ordinary specifier. */
export interface FilePattern {
  /**
   * - `url`: `new URL('./a.js', import.meta.url)`, or `new Worker('./a.js')`
   * - `worker`: `new Worker(new URL('./a.js', import.meta.url))`
   * - `template`: `import('./lang/' + name)`, or the same as a template literal
   * - `glob`, `context`: Vite's `import.meta.glob(…)` and webpack's `require.context(…)`
   * - `main`: `require.main.require('./a')`, which starts from the program's main module
   * - `augmentation`: a `declare module 'a'` that adds to a module
   */
  via: 'url' | 'worker' | 'template' | 'glob' | 'context' | 'main' | 'augmentation'
  /** Globs. For a URL or a template, the fixed parts around the unknown values: `['./lang/', '.js']`. */
  patterns: string[]
  /** The folder that relative globs start from. */
  base?: string
  /** The RegExp of a `context`. */
  filter?: { source: string; flags: string }
  /** The files load together with the importer, and not on demand. */
  eager?: boolean
}

export interface ImportFact extends Position {
  specifier: string
  kind: DependencyKind
  typeOnly: boolean
  names: ImportedName[]
  /** The specifier is an expression, and `specifier` holds its source text. */
  computed?: boolean
  /** The condition that its `resolution-mode` attribute asks for. */
  mode?: 'import' | 'require'
  filePattern?: FilePattern
  /** The import takes the file's text or URL, as `./a.js?raw` does, and runs none of its code. */
  asText?: boolean
  /** An auto-import that loads only when its component is shown. */
  lazy?: boolean
  /** The index of the declaration that it is written in. */
  owner?: number
}

/** One export. At most one of `declaration`, `local` and `from` says what it refers to. */
export interface ExportFact extends Position {
  name: string
  /** The index of its declaration, for `export class A {}`. */
  declaration?: number
  /** A dotted top-level name, for `export { a }` or `exports.b = a.b`. */
  local?: string
  /** The index of the import, for `export { a } from 'm'`. `imported` is then the name that it has in `m`. */
  from?: number
  imported?: string
  /** It is not written as an export: a JSDoc typedef, or the default of a component or of `module.exports = { … }`. */
  implied?: boolean
}

export interface ExportFacts {
  named: ExportFact[]
  /** The indexes of the imports that are `export *`, or the same in CommonJS. */
  stars: number[]
  /** Where the file exports names that are known only at run time, as in `exports[name] = …`. */
  dynamicExportAt?: Position
}

export interface Facts {
  /**
   * The line and the column of each import, in one flat list. Reporting a cycle needs no more, so this is decoded
   * apart.
   */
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
