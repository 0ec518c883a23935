// The compiler erases an import that is used only as a type. Two things decide which imports are left in the emitted
// code: the file's config (`EmitConfig`), and its own text (`EmitFacts`).

/** The compiler options that shape the emitted code, as a config writes them. */
export interface EmitConfig {
  verbatimModuleSyntax?: boolean
  preserveValueImports?: boolean
  importsNotUsedAsValues?: string
  isolatedModules?: boolean
  preserveConstEnums?: boolean
  experimentalDecorators?: boolean
  emitDecoratorMetadata?: boolean
  useDefineForClassFields?: boolean
  strict?: boolean
  strictNullChecks?: boolean
  jsx?: string
  jsxFactory?: string
  jsxFragmentFactory?: string
  jsxImportSource?: string
  reactNamespace?: string
  module?: string
  target?: string
  /** No tsconfig has this option or the next. If tsc does not build the code: ES modules, or SWC's or Babel's output. */
  format?: 'esm' | 'swc' | 'babel'
  /** TypeScript before 5.5 builds the code. It emits `exports.f = f` where the function stands, and not at the top. */
  exportsFunctionsLate?: boolean
}

/** The options of `EmitConfig` that are booleans. */
export const EMIT_SWITCHES = [
  'verbatimModuleSyntax',
  'preserveValueImports',
  'isolatedModules',
  'preserveConstEnums',
  'experimentalDecorators',
  'emitDecoratorMetadata',
  'useDefineForClassFields',
  'strict',
  'strictNullChecks',
] as const
/** The options that take one of a few words, whose case the compiler ignores. */
export const EMIT_MODES = ['importsNotUsedAsValues', 'jsx', 'module', 'target'] as const
/** The options that take a name. */
export const EMIT_NAMES = ['jsxFactory', 'jsxFragmentFactory', 'jsxImportSource', 'reactNamespace'] as const

/** Bit flags for the reasons why an imported name may be needed at run time. */
export const RuntimeUse = {
  /** The code reads it as a value. */
  value: 1,
  /** The file exports it again. */
  exported: 2,
  /** It is the type of a decorated member, which `emitDecoratorMetadata` emits as a value. */
  metadata: 4,
  /** The same for a type such as `A | null`, which is emitted as `A` only without `strictNullChecks`. */
  looseMetadata: 8,
} as const

/** What an import's form and position say about when it runs. */
export const ImportPlacement = {
  /** It is erased unless one of its names is needed at run time. */
  elidable: 0,
  /** It is kept however its names are used: `import 'a'`, `export * from 'a'`, a top-level `require`. */
  kept: 1,
  /** It is a `require` that does not run while the file loads, such as one in a function. */
  deferred: 2,
  /** It stands inside a `declare` block, and never runs. */
  ambient: 3,
} as const

export interface JsxFact {
  fragments?: boolean
  /** This and the next two come from the file's `@jsx…` comments. */
  runtime?: string
  factory?: string
  fragmentFactory?: string
}

export interface EmitFacts {
  /** For each import, its `ImportPlacement`, followed by the `RuntimeUse` flags of each of its names. */
  imports: number[][]
  /** The exports that are only types, by this file's own text. */
  typeExports?: string[]
  /** The exports that are `const enum`s, or namespaces of nothing else. */
  constEnums?: string[]
  /** The file is a Vue or Svelte component without `lang="ts"`, so none of its imports is erased. */
  isJavaScriptComponent?: boolean
  jsx?: JsxFact
}
