// The runs of functions, and the values that they deal in.
import type { ClassTerm, FunctionTerm, Literal, ObjectTerm } from '../../../facts/loading'
import type { Module } from './exported'
import type { Unit } from './unit'

/** A function, class or object, with the run of the function that made it. */
export interface Made<T = FunctionTerm | ClassTerm | ObjectTerm> {
  kind: 'made'
  id: number
  index: number
  term: T
  frame: Frame
  instance?: Instance
  runs?: Map<string, Frame>
}

/** All instances of a class are alike, and like its prototype. */
export interface Instance {
  kind: 'instance'
  id: number
  of: Made
  frame: Frame
}

/** The best guess at what a term is. */
export type Value = Made | Instance | Module | undefined

export const UNSURE: unique symbol = Symbol('unsure')

/** An object of which only so much is known. */
export interface Sketch {
  type: 'function' | 'object' | 'list'
  members?: Record<string, Constant>
}

/** What a term is for certain. */
export type Constant = Literal | undefined | Sketch | typeof UNSURE

export interface Argument {
  value: Value
  constant: Constant
}

/** One way to run a function, or the top of a file. Calls that differ in nothing that it minds share one. */
export interface Frame {
  unit: Unit
  within: number
  outer?: Frame
  /** By the parameter's index. */
  given: Map<number, Argument>
  /** How many runs it took to make its function and its arguments. */
  depth: number
  values: Map<number, Value>
}

/** The run of the function that a term lies in. */
export function around(frame: Frame | undefined, within: number): Frame | undefined {
  while (frame && frame.within !== within) frame = frame.outer
  return frame
}
