// The facts about a file's declarations. They form a flat list, in which members and parameters point to their parent.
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
 * An expression, reduced to the parts that can lead to a class: a dotted name, the index of a class in the same file, a
 * call, a choice among several, or `null` for anything else.
 * `Timestamped(Base)` is `{ call: 'Timestamped', args: ['Base'] }`.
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
  /**
   * The index of the declaration that it lies in. -1 inside `declare global` or `declare module`: it is not this
   * file's.
   */
  parent?: number
  visibility?: Visibility
  abstract?: boolean
  static?: boolean
  async?: boolean
  generic?: boolean
  optional?: boolean
  readonly?: boolean
  initializer?: boolean
  /** It is a function whose parameters are listed as its children. */
  callable?: boolean
  /** How many signatures it has, if several. An implementation counts as the last. */
  signatures?: number
  /** It has overloads, and an implementation. */
  implemented?: boolean
  /** For a parameter: the index of the overload that it belongs to, if that is not the first. */
  signature?: number
  /** Its own members are listed as its children, as those of a class are. For `type A = Pick<B, 'c'>` they are not. */
  listsMembers?: boolean
  /** It has more members than those: through an index signature, or `this.a = …` in a method in JavaScript. */
  hasUnlistedMembers?: boolean
  /** A class without a name that a function returns. It is in no selection. */
  anonymous?: boolean
  /** The constructor of a class that writes none. */
  implicit?: boolean
  /** No variable has its name: `exports.a = …`, `export default …`. */
  unbound?: boolean
  /** In `const { a, b } = f()`, the use of `f` is recorded for only one of the variables. This is the index of that one. */
  usesOwner?: number
  /** Marked `export` inside a namespace. */
  exported?: boolean
  /** Dotted names. For `const A = b.C` or `type A = B`, `extends` holds the name on the right. */
  extends?: string[]
  implements?: string[]
  /** A class's base or a variable's value, if it is more than a name: `extends Timestamped(Base)`. */
  extendsExpression?: HeritageExpression
  /** The result of a function or a method, if that may be a class. */
  returns?: HeritageExpression
  decorators?: string[]
  /** For each decorator, the texts by which a rule can match its arguments. A string has double quotes. */
  decoratorArguments?: string[][]
  /** The string that a constant or an enum's member stands for. */
  value?: string
}
