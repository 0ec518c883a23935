// What a term is, as far as names resolve: enough to know which function a call runs.
import {
  ABSENT,
  Op,
  SELF,
  SPREAD,
  THIS,
  TOP,
  UNKNOWN,
  type CallTerm,
  type ClassTerm,
  type FunctionTerm,
  type Members,
  type ObjectTerm,
} from '../../facts/loading'
import { remember } from '../../support/collections'
import { findExport, findName, moduleOf, type Found, type Module } from './exported'
import { WHOLE, type Cell, type Unit } from './unit'

/** A function, class or object, with the run of the function that made it. */
interface Made<T = FunctionTerm | ClassTerm | ObjectTerm> {
  kind: 'made'
  id: number
  index: number
  term: T
  frame: Frame
  instance?: Instance
  runs?: Map<string, Frame>
}

/** All instances of a class are alike, and like its prototype. */
interface Instance {
  kind: 'instance'
  id: number
  of: Made
  frame: Frame
}

export type Value = Made | Instance | Module | undefined

/** One way to run a function, or the top of a file. Calls that differ in nothing that it minds share one. */
export interface Frame {
  unit: Unit
  within: number
  outer?: Frame
  /** By the parameter's index. One that was left out is missing. */
  given: Map<number, Value>
  /** How many runs it took to make its function and its arguments. */
  depth: number
  values: Map<number, Value>
}

/** Is told of what getting a member involves. */
export interface Witness {
  export(found: Found): void
  getter(frame: Frame): void
}

/** `null` for an argument that is left out. */
type Arguments = (index: number) => Value | null

/** A function that hands itself ever new functions would have runs without end. */
const MOST_DEPTH = 3
const MOST_NESTING = 200
const MOST_BASES = 10_000

const termIn = (members: Members, key: string): number | undefined =>
  members.findLast(([each]) => each === key)?.[1]

export class Values {
  readonly #tops = new Map<Unit, Frame>()
  #made: number = 0
  #nesting: number = 0

  top(unit: Unit): Frame {
    return remember(this.#tops, unit, () => ({
      unit,
      within: TOP,
      given: new Map(),
      depth: 0,
      values: new Map(),
    }))
  }

  of(index: number, frame: Frame): Value {
    if (index < 0 || this.#nesting > MOST_NESTING) return undefined
    if (frame.values.has(index)) return frame.values.get(index)
    frame.values.set(index, undefined)
    this.#nesting++
    try {
      const value = this.#workOut(index, frame)
      frame.values.set(index, value)
      return value
    } finally {
      this.#nesting--
    }
  }

  found({ cell, key, module }: Found, witness?: Witness): Value {
    const value = module ?? (cell && this.#held(cell))
    return key === undefined ? value : this.member(value, key, witness)
  }

  member(owner: Value, key: string, witness?: Witness): Value {
    for (let value = owner, left = MOST_BASES; value && left > 0; left--) {
      if (value.kind === 'module') {
        const found = findExport(value, key)
        witness?.export(found)
        if (found.key === undefined) return this.found(found)
        value = this.#held(found.cell!)
        continue
      }
      const isInstance = value.kind === 'instance'
      const { term, frame } = value.kind === 'instance' ? value.of : value
      if (!isInstance && key === 'prototype') return this.#instance(value)
      if (term[0] === Op.function) return undefined
      const members = isInstance && term[0] === Op.class ? term[4] : term[2]
      const name = isInstance && term[0] === Op.object ? `prototype.${key}` : key
      const own = termIn(members, name)
      if (own !== undefined) return this.of(own, frame)
      const [getter] = this.runs(this.of(termIn(members, `get ${name}`) ?? UNKNOWN, frame), owner, () => null)
      if (getter) {
        witness?.getter(getter)
        return this.#returned(getter)
      }
      value = isInstance ? this.#instance(this.of(term[3], frame)) : this.of(term[3], frame)
    }
    return undefined
  }

  /** The functions that a call runs: one, or for a class its fields and constructor, or those of its bases. */
  called([op, callee, self, ...given]: CallTerm, frame: Frame): Frame[] {
    const value = this.of(callee, frame)
    const spread = given.indexOf(SPREAD)
    const argument: Arguments = (at) => {
      const term = spread !== -1 && at >= spread ? UNKNOWN : (given[at] ?? ABSENT)
      return term === ABSENT ? null : this.of(term, frame)
    }
    return value
      ? this.runs(value, op === Op.construct ? this.#instance(value) : this.of(self, frame), argument)
      : []
  }

  runs(callee: Value, self: Value, argument: Arguments): Frame[] {
    const frames: Frame[] = []
    for (let value = callee, left = MOST_BASES; value && value.kind !== 'instance' && left > 0; left--) {
      if (value.kind === 'module') {
        value = this.#whole(value)
        continue
      }
      const { term, frame } = value
      if (term[0] === Op.function) return [...frames, this.#run(value as Made<FunctionTerm>, self, argument)]
      if (term[0] === Op.class) frames.push(...this.runs(this.of(term[6], frame), self, argument))
      value = this.of(term[0] === Op.class && term[5] !== UNKNOWN ? term[5] : term[3], frame)
    }
    return frames
  }

  #workOut(index: number, frame: Frame): Value {
    const { unit } = frame
    const term = unit.terms[index]!
    switch (term[0]) {
      case Op.name:
        return frame.outer ? this.of(index, this.top(unit)) : this.found(findName(unit, term[1]))
      case Op.member:
        return this.member(this.of(term[1], frame), term[2])
      case Op.parameter:
        return around(frame, term[1])?.given.get(term[2])
      case Op.module:
        return term[1] === SELF ? { kind: 'module', unit } : moduleOf(unit, term[1])
      case Op.call: {
        const frames = this.called(term, frame)
        return frames.length === 1 ? this.#returned(frames[0]!) : undefined
      }
      case Op.construct:
        return this.#instance(this.of(term[1], frame))
      default: {
        const maker = around(frame, term[1])
        if (maker !== frame) return maker && this.of(index, maker)
        return { kind: 'made', id: ++this.#made, index, term, frame }
      }
    }
  }

  #held({ value, unit }: Cell): Value {
    return this.of(value, this.top(unit))
  }

  #whole({ unit }: Module): Value {
    const whole = unit.cells.get(WHOLE)
    return whole && this.#held(whole)
  }

  #returned(frame: Frame): Value {
    return this.of((frame.unit.terms[frame.within] as FunctionTerm)[3], frame)
  }

  #instance(given: Value): Instance | undefined {
    const of = given?.kind === 'module' ? this.#whole(given) : given
    if (of?.kind !== 'made') return undefined
    return (of.instance ??= { kind: 'instance', id: ++this.#made, of, frame: of.frame })
  }

  #run(callee: Made<FunctionTerm>, self: Value, argument: Arguments): Frame {
    const { term, frame: outer, index: within } = callee
    const given = new Map<number, Value>()
    let { depth } = outer
    let key = ''
    for (const at of term[4]) {
      const passed = at === THIS ? self : argument(at)
      const value = passed?.kind === 'module' ? this.#whole(passed) : passed
      const kept = value && value.kind !== 'module' && value.frame.depth < MOST_DEPTH ? value : undefined
      if (value !== null) given.set(at, kept)
      depth = Math.max(depth, kept?.frame.depth ?? 0)
      key += `${value === null ? '' : (kept?.id ?? 0)},`
    }
    const make = (): Frame => ({
      unit: outer.unit,
      within,
      outer,
      given,
      depth: depth + 1,
      values: new Map(),
    })
    return remember((callee.runs ??= new Map()), key, make)
  }
}

function around(frame: Frame | undefined, within: number): Frame | undefined {
  while (frame && frame.within !== within) frame = frame.outer
  return frame
}
