// What a term is, as far as names resolve: enough to know which function a call runs.
import {
  ABSENT,
  FINISHES,
  Op,
  SELF,
  SPREAD,
  THIS,
  TOP,
  UNKNOWN,
  type CallTerm,
  type FunctionTerm,
  type Members,
} from '../../../facts/loading'
import { remember } from '../../../support/collections'
import { constantOf, truthOf } from './constants'
import { findExport, findName, moduleOf, type Found, type Module } from './exported'
import { around, UNSURE, type Argument, type Frame, type Instance, type Made, type Value } from './frame'
import { runOf, type Arguments } from './runs'
import { WHOLE, type Cell, type Unit } from './unit'

/** Is told of what getting a member involves. */
export interface Witness {
  export(found: Found): void
  accessor(frame: Frame): void
}

const NOT_KNOWN: Argument = { value: undefined, constant: UNSURE }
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

  member(owner: Value, key: string, witness?: Witness, way: 'get' | 'set' = 'get'): Value {
    for (let value = owner, left = MOST_BASES; value && left > 0; left--) {
      if (value.kind === 'module') {
        if (way === 'set') return undefined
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
      const own = way === 'get' ? termIn(members, name) : undefined
      if (own !== undefined) return this.of(own, frame)
      const written = this.of(termIn(members, `${way} ${name}`) ?? UNKNOWN, frame)
      const [accessor] = this.#runs(written, (at) =>
        at === THIS ? { ...NOT_KNOWN, value: owner } : NOT_KNOWN,
      )
      if (accessor) {
        witness?.accessor(accessor)
        return this.#returned(accessor)
      }
      value = isInstance ? this.#instance(this.of(term[3], frame)) : this.of(term[3], frame)
    }
    return undefined
  }

  /** The functions that a call runs: one, or for a class its fields and constructor, or those of its bases. */
  called([op, callee, self, ...given]: CallTerm, frame: Frame): Frame[] {
    const value = this.of(callee, frame)
    if (!value) return []
    const spread = given.indexOf(SPREAD)
    return this.#runs(value, (at): Argument => {
      if (at === FINISHES) return { value: undefined, constant: op === Op.finish }
      if (at === THIS)
        return { ...NOT_KNOWN, value: op === Op.construct ? this.#instance(value) : this.of(self, frame) }
      const term = spread !== -1 && at >= spread ? UNKNOWN : (given[at] ?? ABSENT)
      const passed = this.of(term, frame)
      const whole = passed?.kind === 'module' && this.#whole(passed)
      return { value: whole || passed, constant: constantOf(term, frame) }
    })
  }

  #runs(callee: Value, argument: Arguments): Frame[] {
    const frames: Frame[] = []
    for (let value = callee, left = MOST_BASES; value && value.kind !== 'instance' && left > 0; left--) {
      if (value.kind === 'module') {
        value = this.#whole(value)
        continue
      }
      const { term, frame } = value
      if (term[0] === Op.function) return [...frames, runOf(value as Made<FunctionTerm>, argument)]
      if (term[0] === Op.class) frames.push(...this.#runs(this.of(term[6], frame), argument))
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
        return around(frame, term[1])?.given.get(term[2])?.value
      case Op.module:
        return term[1] === SELF ? { kind: 'module', unit } : moduleOf(unit, term[1])
      case Op.changing:
        return this.of(term[1], frame)
      case Op.choice: {
        const holds = truthOf(term[1], frame)
        return this.of(holds === undefined ? term[4] : holds ? term[2] : term[3], frame)
      }
      case Op.call:
      case Op.finish: {
        const frames = this.called(term, frame)
        return frames.length === 1 ? this.#returned(frames[0]!) : undefined
      }
      case Op.construct:
        return this.#instance(this.of(term[1], frame))
      case Op.function:
      case Op.class:
      case Op.object: {
        const maker = around(frame, term[1])
        if (maker !== frame) return maker && this.of(index, maker)
        return { kind: 'made', id: ++this.#made, index, term, frame }
      }
      default:
        return undefined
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
}
