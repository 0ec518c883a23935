// A summary of what a file's code reads, calls and loads when it runs. docs/load-check.md follows an example through it.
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
  /** A call that is awaited or iterated, so that its function runs to the end. */
  awaitedCall: 9,
  literal: 10,
  /** An array that has items. */
  list: 11,
  /** A variable that starts as another term, and may have been assigned since. */
  mutable: 12,
  choice: 13,
  equals: 14,
  typeOf: 15,
  isList: 16,
  /** `import.meta.main` or `require.main === module`: whether the file is the one that the program was started with. */
  isMain: 17,
} as const

/** In place of a term. */
export const UNKNOWN = -1
/** In place of a term: `undefined`. */
export const ABSENT = -2
/** In place of an argument: `...rest`. */
export const SPREAD = -3
/** In place of a function, for the code at the top of the file. */
export const TOP = -1
/** In place of a parameter's index: `this`, and whether the caller awaits or iterates the result. */
export const THIS = -1
export const IS_AWAITED = -2
/** In place of an import's index, for the file's own `exports`. */
export const SELF = -1

export type Literal = string | number | boolean | null

/** A getter's key starts with `get `, and a setter's with `set `. */
export type Members = [key: string, term: number][]

export type FunctionTerm = [
  op: typeof Op.function,
  within: number,
  steps: Steps,
  returns: number,
  /** The parameters that make a difference to it. */
  usedParameters: number[],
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
/** What it lacks is looked up in `base`, which is also what a call of it runs. A fresh one is made for one use. */
export type ObjectTerm = [
  op: typeof Op.object,
  within: number,
  members: Members,
  base: number,
  isFresh?: true,
]
export type CallTerm = [
  op: typeof Op.call | typeof Op.construct | typeof Op.awaitedCall,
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
  | [op: typeof Op.literal, value: Literal]
  | [op: typeof Op.list | typeof Op.isMain]
  | [op: typeof Op.mutable | typeof Op.typeOf | typeof Op.isList, of: number]
  | [op: typeof Op.choice, test: number, ifTrue: number, ifFalse: number, ifUnsure: number]
  | [op: typeof Op.equals, a: number, b: number, isStrict: boolean]
  | FunctionTerm
  | ClassTerm
  | ObjectTerm
  | CallTerm

/** Four numbers for each: its `Step` flags, its term, and its line and column. A call is made, and all else is read. */
export type Steps = number[]
export const STEP_WIDTH = 4

export const StepFlag = {
  /** It has the index of an import in place of a term, and loads that. */
  load: 1,
  /** It lies in a branch that may or may not be taken. That depends on the caller, so no file's facts have it. */
  conditional: 2,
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
  /** What follows runs only if its term is truthy. In place of a line, it has the offset of the first step after that. */
  branch: 512,
  /** Of a branch: it is taken only if the test is known to hold. */
  unlikely: 1024,
  /** It has no term, and leaves the function. A `break` or `continue` has, in place of a line, the offset where it lands. */
  exit: 2048,
  /** It has no term, and is an `await`. In a function it is an `exit` too, because the caller goes on meanwhile. */
  wait: 4096,
  /** It assigns to a member, which may run a setter. */
  assigns: 8192,
  /** A class extends it. */
  baseClass: 16384,
  /** It happens in a later job, after all static imports have run: an `import()`, or a callback of `then` or a timer. */
  later: 32768,
  /** It reads the computed key of a field without a value, which is left only under `useDefineForClassFields`. */
  fieldKey: 65536,
  /** Of a branch: it is the `else` of the one before. */
  otherwise: 131072,
} as const

/** Too early, a constant, a `lexical` variable and a class throw, and the others are `undefined`. */
export const BindingKind = { constant: 0, lexical: 1, class: 2, var: 3, enum: 4, constEnum: 5 } as const

/** In place of a step: before all of them. A function declaration has its value from then on. */
export const HOISTED = -1

/**
 * A variable at the top of the file, or `default`, `module.exports`, `exports.a` or a namespace's `n.a`. It is
 * initialised after so many of the file's steps. `lowered` is the step that counts for an older compiler or target: a
 * class then comes before its static initialisers, and a function is exported only where it is written.
 */
export type BindingFact = [
  name: string,
  bindingKind: number,
  initialisedAt: number,
  value: number,
  lowered?: number,
]

/** `mocks` are the specifiers for which a test gives `vi.mock` or `jest.mock` a replacement that needs no original. */
export type LoadingFacts = [steps?: Steps, terms?: Term[], bindings?: BindingFact[], mocks?: string[]]
