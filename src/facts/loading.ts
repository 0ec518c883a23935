// What a file's code does when it runs, as far as the order of loading goes: what it reads, calls and loads.
// Steps say what happens, in order. Terms say what a value is, and refer to each other by index.

export const Op = {
  name: 0,
  member: 1,
  parameter: 2,
  module: 3,
  function: 4,
  class: 5,
  object: 6,
  call: 7,
  construct: 8,
} as const

/** In place of a term. */
export const UNKNOWN = -1
/** In place of an argument: `undefined`, and `...rest`. */
export const ABSENT = -2
export const SPREAD = -3
/** In place of a function, for the code at the top of the file. */
export const TOP = -1
/** In place of a parameter's index. */
export const THIS = -1
/** In place of an import's index, for the file's own `exports`. */
export const SELF = -1

/** A getter's key starts with `get `. */
export type Members = [key: string, term: number][]

export type FunctionTerm = [
  op: typeof Op.function,
  within: number,
  steps: Steps,
  returns: number,
  /** The parameters that make a difference to it. */
  minds: number[],
]
export type ClassTerm = [
  op: typeof Op.class,
  within: number,
  statics: Members,
  base: number,
  members: Members,
  constructor: number,
  /** A function that stands for the initialisers of its fields. */
  fields: number,
]
/** What it lacks is looked up in `base`, which is also what a call of it runs. */
export type ObjectTerm = [op: typeof Op.object, within: number, members: Members, base: number]
export type CallTerm = [
  op: typeof Op.call | typeof Op.construct,
  callee: number,
  self: number,
  ...given: number[],
]

/** `within` is the function whose parameters a term can see. A `name` is one at the top of the file. */
export type Term =
  | [op: typeof Op.name, name: string]
  | [op: typeof Op.member, of: number, key: string]
  | [op: typeof Op.parameter, of: number, index: number]
  | [op: typeof Op.module, from: number]
  | FunctionTerm
  | ClassTerm
  | ObjectTerm
  | CallTerm

/** Four numbers for each: its `Step` flags, its term, and its line and column. A call is made, and all else is read. */
export type Steps = number[]
export const STEP_WIDTH = 4

export const Step = {
  /** It has the index of an import in place of a term, and loads that. */
  load: 1,
  /** It lies in a branch. */
  maybe: 2,
  /** The code is ready for `undefined` here: it tests the variable, or assigns to it. */
  tested: 4,
  /** It reads every member, as `Object.keys` does. */
  every: 8,
  /** In an enum's member, where the compiler may write the value in. */
  folded: 16,
  /** It has no term, and calls the JSX factory. */
  jsx: 32,
  /** Only with `emitDecoratorMetadata`. A `nullable` type counts only without `strictNullChecks`. */
  metadata: 64,
  nullable: 128,
  /** Of metadata: a decorator also names the class in a function, as `forwardRef(() => A)` does. */
  forwarded: 256,
} as const

/** Above the flags: one more than the index of the parameter whose default value the step works out. */
export const DEFAULT_SHIFT = 9

/** Too early, a `lexical` variable and a class throw, and the others are `undefined`. */
export const Binds = { lexical: 0, class: 1, var: 2, enum: 3, constEnum: 4 } as const

/** `readyAt` for what is hoisted with its value. */
export const ALWAYS = -1

/**
 * A variable at the top of the file, or `default`, `module.exports`, `exports.a` or a namespace's `n.a`. It is ready
 * after so many of the file's steps, and a class at `lowered` if the compiler moves its static initialisers behind it.
 */
export type Variable = [name: string, binds: number, readyAt: number, value: number, lowered?: number]

export type LoadingFacts = [steps?: Steps, terms?: Term[], variables?: Variable[]]
