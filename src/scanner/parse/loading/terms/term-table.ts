import {
  UNDEFINED,
  Op,
  OWN_EXPORTS,
  Slot,
  UNKNOWN,
  type FunctionTerm,
  type Literal,
  type Term,
} from '../../../../facts/loading'
import { remember } from '../../../../support/collections'

/** A longer string is taken for data, which no test compares, so it gets no term. */
const MAX_STRING_LENGTH = 32

/** The list of a file's terms, with a method to make each kind. Equal names, members, parameters and literals share one. */
export class TermTable {
  readonly list: Term[] = []
  readonly #names = new Map<string, number>()
  readonly #modules = new Map<number, number>()
  readonly #literals = new Map<Literal, number>()
  /** For each term, the terms of its members by key, and of its parameters by index. */
  readonly #children: (Map<string | number, number> | undefined)[] = []

  add(term: Term): number {
    return this.list.push(term) - 1
  }

  opOf(term: number): number | undefined {
    return term < 0 ? undefined : this.list[term]![0]
  }

  name(name: string): number {
    return remember(this.#names, name, () => this.add([Op.name, name]))
  }

  module(importIndex: number): number {
    return remember(this.#modules, importIndex, () => this.add([Op.module, importIndex]))
  }

  member(of: number, key: string): number {
    if (of < 0) return UNKNOWN
    return remember((this.#children[of] ??= new Map()), key, () => this.add([Op.member, of, key]))
  }

  parameter(of: number, index: number): number {
    const usedParameters = (this.list[of] as FunctionTerm)[Slot.usedParameters]
    if (!usedParameters.includes(index)) usedParameters.push(index)
    return remember((this.#children[of] ??= new Map()), index, () => this.add([Op.parameter, of, index]))
  }

  literal(value: unknown): number {
    const isShort = typeof value === 'string' && value.length <= MAX_STRING_LENGTH
    if (!(isShort || value === null || typeof value === 'boolean' || Number.isFinite(value))) return UNKNOWN
    return remember(this.#literals, value as Literal, (plain) => this.add([Op.literal, plain]))
  }

  unary(op: typeof Op.typeOf | typeof Op.isArray, of: number): number {
    return of === UNKNOWN ? UNKNOWN : this.add([op, of])
  }

  /** Wraps the value of a variable that may be reassigned. It is still the best guess for a callee, but decides no test. */
  mutable(of: number): number {
    const op = this.opOf(of)
    if (op === undefined || op === Op.literal || op === Op.array) return UNKNOWN
    return op === Op.mutable || op === Op.module ? of : this.add([Op.mutable, of])
  }

  choice(test: number, ifTrue: number, ifFalse: number, ifUnsure: number = UNKNOWN): number {
    if (test === UNKNOWN) return this.mutable(ifUnsure)
    return ifTrue === ifFalse ? ifTrue : this.add([Op.choice, test, ifTrue, ifFalse, ifUnsure])
  }

  equals(a: number, b: number, isStrict: boolean = true): number {
    return a === UNKNOWN || b === UNKNOWN ? UNKNOWN : this.add([Op.equals, a, b, isStrict])
  }

  not(test: number): number {
    return test === UNKNOWN ? UNKNOWN : this.choice(test, this.literal(false), this.literal(true))
  }

  or(a: number, b: number): number {
    return this.choice(a, a, b, a)
  }

  /** The term of `value == null`. */
  isNullish(term: number): number {
    return this.equals(term, UNDEFINED, false)
  }

  /** Whether a term is the file's own `exports` object. */
  isExports(term: number): boolean {
    return term === this.#modules.get(OWN_EXPORTS)
  }
}
