// The kinds of element that a selection can hold, in the groups that conditions accept.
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

export type MemberKind = 'method' | 'property' | 'constructor'

export const MEMBER_KINDS: readonly MemberKind[] = ['method', 'property', 'constructor']

export const isMember = ({ kind }: { kind: string }): boolean =>
  (MEMBER_KINDS as readonly string[]).includes(kind)

/** The kinds that can have parameters. A class has its constructor's. */
export type CallableKind = Exclude<DeclarationKind, 'interface' | 'enum' | 'namespace'>

export const CALLABLE_KINDS: readonly CallableKind[] = [
  'class',
  'function',
  'method',
  'constructor',
  'property',
  'variable',
  'parameter',
  'typeAlias',
]

export const DECLARATION_KINDS: readonly DeclarationKind[] = [...TOP_KINDS, ...MEMBER_KINDS, 'parameter']
export const ALL_KINDS: readonly ElementKind[] = ['file', 'layer', ...DECLARATION_KINDS]
