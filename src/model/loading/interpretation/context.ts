// The data of the abstract interpreter: execution contexts, and what is known of the values in them.
import type { CallTerm, ClassTerm, FunctionTerm, Literal, ObjectTerm } from '../../../facts/loading'
import type { ModuleRecord } from '../linking/module-record'
import type { Namespace } from '../linking/resolve-export'

/** A function, class or object, with the context that created it. */
export interface Closure<T = FunctionTerm | ClassTerm | ObjectTerm> {
  kind: 'closure'
  id: number
  termIndex: number
  term: T
  context: ExecutionContext
  instance?: Instance
  contexts?: Map<string, ExecutionContext>
}

/** One value stands for all instances of a class, and for its prototype. */
export interface Instance {
  kind: 'instance'
  id: number
  of: Closure
  context: ExecutionContext
}

/** The best guess at a term's value, used to find the function that a call runs. `undefined` means unknown. */
export type Value = Closure | Instance | Namespace | undefined

export const NOT_CONSTANT: unique symbol = Symbol('not constant')

/** An object that is certain to exist. `members` has those of its members that are constants. */
export interface KnownObject {
  type: 'function' | 'object' | 'array'
  members?: Record<string, Constant>
}

/** A term's value where that is certain, used to decide tests. */
export type Constant = Literal | undefined | KnownObject | typeof NOT_CONSTANT

export interface Argument {
  value: Value
  constant: Constant
}

/** A call in the code, and the context that makes it. */
export interface CallSite {
  term?: CallTerm
  caller?: ExecutionContext
}

/** A file's top-level code, or a function with one set of arguments. Calls that differ in no used parameter share one. */
export interface ExecutionContext {
  module: ModuleRecord
  /** The index of the function's term, or `TOP_LEVEL`. */
  functionIndex: number
  /** The context that created the function. */
  outer?: ExecutionContext
  /** The first call that led to it. */
  callSite?: CallSite
  /** For top-level code: the program was started with this file, so `require.main === module` holds. */
  isMain?: boolean
  /** By the parameter's index. */
  args: Map<number, Argument>
  /** How many nested calls it took to create its function and its arguments. It grows without end in a recursion. */
  depth: number
  /** The values that have been worked out so far, by the term's index. */
  values: Map<number, Value>
}

/** The nearest context, from this one outwards, that runs the given function. */
export function enclosingContext(
  context: ExecutionContext | undefined,
  functionIndex: number,
): ExecutionContext | undefined {
  while (context && context.functionIndex !== functionIndex) context = context.outer
  return context
}
