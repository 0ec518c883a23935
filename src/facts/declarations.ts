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

export interface DeclarationFact extends Position {
  kind: DeclarationKind
  name: string
  /** -1 for what is no declaration after all: an overload's parameter, or a part of `declare global`. */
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
  /** All its own members are written here, as its children. */
  shaped?: boolean
  /** The constructor of a class that writes none. */
  implicit?: boolean
  /** No variable has its name: `exports.a = …`, `export default …`. */
  unbound?: boolean
  /** One of several variables out of one pattern: the index of the one that holds their uses. */
  usesAt?: number
  /** Marked `export` inside a namespace. */
  exported?: boolean
  /** Dotted names. For a variable or a type alias, `extends` is what it is another name for. */
  extends?: string[]
  implements?: string[]
  decorators?: string[]
}
