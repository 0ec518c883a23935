// What decides which of a file's imports are left after compiling: the file's own text, and its config.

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
  /** No config writes the last two. Where another compiler than tsc builds, this is what it makes of modules. */
  format?: 'esm' | 'swc' | 'babel'
  /** TypeScript before 5.5 builds it, and exports a function to CommonJS only where that is written. */
  exportsFunctionsLate?: boolean
}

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
/** The compiler ignores their case. */
export const EMIT_MODES = ['importsNotUsedAsValues', 'jsx', 'module', 'target'] as const
export const EMIT_NAMES = ['jsxFactory', 'jsxFragmentFactory', 'jsxImportSource', 'reactNamespace'] as const

/**
 * Why an imported name may be needed at run time. It is read as a `value`, `passed` on as an export, or is the type
 * of something decorated, which for `looseMetadata` holds only where `null` and `undefined` drop out of a union.
 */
export const RuntimeUse = { value: 1, exported: 2, metadata: 4, looseMetadata: 8 } as const

/** Where an import stands, if that settles it: `always` is `import 'a'` or `export import a = …`. */
export const ImportPlacement = { elidable: 0, kept: 1, deferred: 2, ambient: 3 } as const

export interface JsxFact {
  fragments?: boolean
  /** From the file's `@jsx…` comments. */
  runtime?: string
  factory?: string
  fragmentFactory?: string
}

export interface EmitFacts {
  /** For each import, its `Standing`, and then the `Need` flags of each name. */
  imports: number[][]
  /** The exports that are only types, by this file's own text. */
  typeExports?: string[]
  /** The exports that are `const enum`s, or namespaces of nothing else. */
  constEnums?: string[]
  /** It is a component whose scripts are JavaScript. */
  isJavaScriptComponent?: boolean
  jsx?: JsxFact
}
