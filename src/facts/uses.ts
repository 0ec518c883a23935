// The facts about the names that a file's code uses.

/** Bit flags that describe one use of a name. */
export const UseFlag = {
  /** The file does not declare the name. An auto-import is both this and `module`. */
  global: 1,
  /** The name is one of the file's imports or declarations. */
  module: 2,
  call: 4,
  type: 8,
  /** With `new`. It is a `call` too. */
  construct: 16,
  /** A method of a result, as in `db.table().remove`. That is no variable, so it is neither `global` nor `module`. */
  chained: 32,
  /** A `chained` name starts at a global, as `fetch().then` does. */
  fromGlobal: 64,
  /** The variable is assigned to. */
  write: 128,
} as const

/**
 * A summary of a call's arguments. With a spread, `count` is `~n` for `n` other arguments. `first` is the first
 * argument if it is a string, or the fixed start of a template. `second` is the same for the `'text'` of
 * `f.call(self, 'text')`.
 */
export type CallArguments = [count: number, first?: string | null, second?: string]

export const UNKNOWN_ARGUMENTS: CallArguments = [~0]

/** One use of a dotted name, such as `process.env`. `owner` is the index of the declaration around it, or -1. */
export type UseFact = [
  name: string,
  flags: number,
  owner: number,
  line: number,
  column: number,
  args?: CallArguments,
]

/** The functions that add members to their first argument, such as `Object.assign`. */
export const EXTENDS_OBJECT: RegExp =
  /^(?:Object\.(?:assign|defineProperty|defineProperties|setPrototypeOf)|(?:utils?\.)?inherits)$/
