// What the fast parse learns about a file's declarations.
import type { Position } from '../support/text'

/**
 * What a declaration is. `const f = () => …` is a function; a getter or an enum's member is a property.
 * @example expect(file.export('render')).toBeKind('function')
 */
export type DeclarationKind =
  | 'class'
  | 'interface'
  | 'function'
  | 'enum'
  | 'typeAlias'
  | 'variable'
  | 'namespace'
  | 'method'
  | 'property'
  | 'constructor'
  | 'parameter'

/**
 * Who may use a member. `#x` is private.
 * @example haveVisibility('private')
 */
export type Visibility = 'public' | 'protected' | 'private'

/**
 * What an expression gives, as far as classes go: a dotted name, the index of a class in the same file, the result
 * of a call, one of several, or `null` for anything else.
 */
export type HeritageExpression =
  | string
  | number
  | { call: HeritageExpression; args: HeritageExpression[] }
  | { either: HeritageExpression[] }
  | null

export interface DeclarationFact extends Position {
  kind: DeclarationKind
  name: string
  /** -1 for what is no declaration after all: a part of `declare global`. */
  parent?: number
  visibility?: Visibility
  abstract?: boolean
  static?: boolean
  async?: boolean
  generic?: boolean
  optional?: boolean
  readonly?: boolean
  initializer?: boolean
  /** Its parameters are written here, as its children. */
  callable?: boolean
  /** How many signatures it has, if several. An implementation counts as the last. */
  signatures?: number
  /** It has overloads, and an implementation. */
  implemented?: boolean
  /** Which of them a parameter belongs to, if not the first. */
  signature?: number
  /** All its own members are written here, as its children. */
  listsMembers?: boolean
  /** It has more than its children show: an index signature, or what JavaScript assigns to `this` in a method. */
  hasUnlistedMembers?: boolean
  /** A class without a name that a function returns. It is in no selection. */
  anonymous?: boolean
  /** The constructor of a class that writes none. */
  implicit?: boolean
  /** No variable has its name: `exports.a = …`, `export default …`. */
  unbound?: boolean
  /** One of several variables out of one pattern: the index of the one that holds their uses. */
  usesOwner?: number
  /** Marked `export` inside a namespace. */
  exported?: boolean
  /** Dotted names. For a variable or a type alias, `extends` is what it is another name for. */
  extends?: string[]
  implements?: string[]
  /** A class's base or a variable's value, where that is no plain name. */
  extendsExpression?: HeritageExpression
  /** What a function or a method returns, where that may be a class. */
  returns?: HeritageExpression
  decorators?: string[]
  /** For each decorator, the ways to write its arguments. */
  decoratorArguments?: string[][]
  /** The string that a constant or an enum's member stands for. */
  value?: string
}
