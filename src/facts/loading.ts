// A summary of what a file's code reads, calls and loads when it runs, for `loadSafely`. It has three parts:
// - Steps say what happens, in order: "load import 0, then call term 2".
// - Terms say what a value is, like a tiny syntax tree: "member `b` of term 1". They refer to each other by index.
// - Bindings say after which step each top-level variable has its value.
// docs/load-check.md follows an example through them.

/** The kinds of term. Each term is a tuple that starts with one of these. */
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
  /** A call whose result is awaited or iterated, so that its async function or generator runs to the end. */
  awaitedCall: 9,
  literal: 10,
  /** A non-empty array. */
  array: 11,
  /** A variable that starts as another term, and may have been assigned since. */
  mutable: 12,
  choice: 13,
  equals: 14,
  typeOf: 15,
  isArray: 16,
  /** `import.meta.main` or `require.main === module`: whether the file is the one that the program was started with. */
  isMain: 17,
} as const

/** In place of a term: a value about which nothing is known. */
export const UNKNOWN = -1
/** In place of a term: `undefined`. */
export const UNDEFINED = -2
/** In place of an argument: `...rest`. */
export const SPREAD = -3
/** In place of a function's term: the top-level code of the file. */
export const TOP_LEVEL = -1
/** In place of a parameter's index: `this`, and whether the caller awaits or iterates the result. */
export const THIS = -1
export const IS_AWAITED = -2
/** In place of an import's index: the file's own `exports` object. */
export const OWN_EXPORTS = -1

export type Literal = string | number | boolean | null

/** The members of a class or an object. A getter's key starts with `get `, and a setter's with `set `. */
export type MemberTerms = [key: string, term: number][]

export type FunctionTerm = [
  op: typeof Op.function,
  enclosingFunction: number,
  steps: Steps,
  returns: number,
  /** The indexes of the parameters that its steps or its result depend on. */
  usedParameters: number[],
]
export type ClassTerm = [
  op: typeof Op.class,
  enclosingFunction: number,
  statics: MemberTerms,
  base: number,
  members: MemberTerms,
  constructor: number,
  /** A synthetic function that runs the initialisers of its instance fields. */
  fields: number,
]
/**
 * An object literal, a namespace, or a function with properties. A member that is not in `members` is looked up in
 * `base`, and a call of the object runs `base`. A fresh object has no other holder, as in `run({ quiet: true })`, so
 * its members are constants.
 */
export type ObjectTerm = [
  op: typeof Op.object,
  enclosingFunction: number,
  members: MemberTerms,
  base: number,
  isFresh?: true,
]
export type CallTerm = [
  op: typeof Op.call | typeof Op.construct | typeof Op.awaitedCall,
  callee: number,
  thisArgument: number,
  ...args: number[],
]

/**
 * `enclosingFunction` is the term of the function that a term is written in. A `name` is a top-level variable or an
 * import. A `choice` is `test ? ifTrue : ifFalse`, with `ifUnsure` as the best guess where the test cannot be decided.
 */
export type Term =
  | [op: typeof Op.name, name: string]
  | [op: typeof Op.member, of: number, key: string]
  | [op: typeof Op.parameter, of: number, index: number]
  | [op: typeof Op.module, importIndex: number]
  | [op: typeof Op.literal, value: Literal]
  | [op: typeof Op.array | typeof Op.isMain]
  | [op: typeof Op.mutable | typeof Op.typeOf | typeof Op.isArray, of: number]
  | [op: typeof Op.choice, test: number, ifTrue: number, ifFalse: number, ifUnsure: number]
  | [op: typeof Op.equals, a: number, b: number, isStrict: boolean]
  | FunctionTerm
  | ClassTerm
  | ObjectTerm
  | CallTerm

/** Names for the positions in function, class and object terms: `term[Slot.base]`. */
export const Slot = {
  enclosingFunction: 1,
  steps: 2,
  /** The members of an object, or the static members of a class. */
  ownMembers: 2,
  returns: 3,
  base: 3,
  usedParameters: 4,
  instanceMembers: 4,
  isFresh: 4,
  constructor: 5,
  fields: 6,
} as const

export const isCallTerm = (term: Term | undefined): term is CallTerm =>
  term?.[0] === Op.call || term?.[0] === Op.construct || term?.[0] === Op.awaitedCall

/** A flat list with four numbers for each step. A step with a call term makes that call, and any other reads its term. */
export type Steps = number[]
export const STEP_WIDTH = 4
/** The offsets of a step's numbers, after its `StepFlag`s. A branch or an exit has a `jump` offset in place of a line. */
export const StepField = { term: 1, line: 2, jump: 2, column: 3 } as const

export const StepFlag = {
  /** Loads an import, whose index it has in place of a term. */
  load: 1,
  /** In a branch that may or may not be taken. That depends on the caller, so the model sets it, and not the scanner. */
  conditional: 2,
  /** The code is ready for `undefined` here: it tests the variable, or assigns to it. */
  tested: 4,
  /** Reads every member, as `Object.keys` and spreading do. */
  allMembers: 8,
  /** In the initialiser of an enum's member, where the compiler may inline the value. */
  inEnum: 16,
  /** Calls the JSX factory. It has no term. */
  jsx: 32,
  /** A read by `emitDecoratorMetadata`. A `nullable` type, `A | null`, is read only without `strictNullChecks`. */
  metadata: 64,
  nullable: 128,
  /** With `metadata`: a decorator also names the class in a function, as `forwardRef(() => A)` does. */
  forwardRef: 256,
  /** Starts a branch, which runs only if the term is truthy. Otherwise evaluation goes on at the `jump` offset. */
  branch: 512,
  /** With `branch`: counts as not taken, unless the test is known to hold. */
  unlikely: 1024,
  /** Leaves the function or, for a `break` or `continue`, goes on at the `jump` offset. It has no term. */
  exit: 2048,
  /** An `await`. In a function it is an `exit` too, because the caller goes on meanwhile. It has no term. */
  await: 4096,
  /** Assigns to a member, which may run a setter. */
  assigns: 8192,
  /** Reads the class after `extends`. */
  baseClass: 16384,
  /** Happens in a later job, after all static imports have run: an `import()`, or a callback of `then` or a timer. */
  deferred: 32768,
  /** Reads the key of `class { [key]: T }`, which the compiler keeps only under `useDefineForClassFields`. */
  fieldKey: 65536,
  /** With `branch`: the `else` of the branch before it. */
  else: 131072,
} as const

/** Read too early, a `constant`, a `lexical` variable (`let`) and a `class` throw. The others are `undefined`. */
export const BindingKind = { constant: 0, lexical: 1, class: 2, var: 3, enum: 4, constEnum: 5 } as const

/** In place of a step: before all of them. A function declaration has its value from then on. */
export const HOISTED = -1

/** The name of the binding that `module.exports = …` and `export = …` assign. */
export const MODULE_EXPORTS = 'module.exports'

/**
 * A top-level variable, or `default`, `module.exports`, `exports.a` or a namespace's `n.a`. It has the term `value`
 * once `initialisedAt` of the file's steps have run. `downlevelAt` replaces that number under an older compiler or
 * target, which assigns a class before its static initialisers, and exports a function only where it is written.
 */
export type BindingFact = [
  name: string,
  bindingKind: number,
  initialisedAt: number,
  value: number,
  downlevelAt?: number,
]

/** `mocks` lists the specifiers that a test replaces with `vi.mock` or `jest.mock`, without loading the original. */
export type LoadingFacts = [steps?: Steps, terms?: Term[], bindings?: BindingFact[], mocks?: string[]]
