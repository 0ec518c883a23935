import type { DeclarationKind } from '../facts/declarations'

export type ElementKind = 'file' | 'layer' | DeclarationKind

/** The kinds that `.declarations()` selects: all but members and parameters. */
export type TopKind = Exclude<DeclarationKind, 'method' | 'property' | 'constructor' | 'parameter'>

export const TOP_KINDS: readonly TopKind[] = [
  'class',
  'interface',
  'function',
  'enum',
  'typeAlias',
  'variable',
  'namespace',
]

export const DECLARATION_KINDS: readonly DeclarationKind[] = [
  ...TOP_KINDS,
  'method',
  'property',
  'constructor',
  'parameter',
]
export const ALL_KINDS: readonly ElementKind[] = ['file', 'layer', ...DECLARATION_KINDS]
