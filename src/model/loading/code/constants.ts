// What a term is for certain: enough to know which branch a call with plain arguments takes.
import { ABSENT, ALWAYS, Binds, Op, type Members } from '../../../facts/loading'
import { findName } from './exported'
import { around, UNSURE, type Constant, type Frame, type Sketch } from './frame'
import type { Unit } from './unit'

/** For one question. It also ends constants that are defined by each other. */
const MOST_TERMS = 300

const isSketch = (constant: Constant): constant is Sketch => typeof constant === 'object' && constant !== null

/** `undefined` where it depends on what only running the code would tell. */
export function truthOf(test: number, frame: Frame): boolean | undefined {
  const constant = constantOf(test, frame)
  return constant === UNSURE ? undefined : Boolean(constant)
}

export function constantOf(index: number, frame: Frame): Constant {
  return new Reading(frame.unit, frame, { left: MOST_TERMS }).of(index)
}

class Reading {
  constructor(
    private readonly unit: Unit,
    private readonly frame: Frame | undefined,
    private readonly budget: { left: number },
  ) {}

  of(index: number): Constant {
    if (index < 0 || this.budget.left-- <= 0) return index === ABSENT ? undefined : UNSURE
    const term = this.unit.terms[index]!
    switch (term[0]) {
      case Op.literal:
        return term[1]
      case Op.list:
        return { type: 'list' }
      case Op.function:
      case Op.class:
        return { type: 'function' }
      case Op.construct:
        return { type: 'object' }
      case Op.object:
        return term[4] ? this.#fresh(term[2]) : UNSURE
      case Op.name:
        return this.#named(term[1])
      case Op.parameter: {
        const argument = around(this.frame, term[1])?.given.get(term[2])
        return argument ? argument.constant : UNSURE
      }
      case Op.member:
        return memberOf(this.of(term[1]), term[2])
      case Op.choice: {
        const test = this.of(term[1])
        if (test === UNSURE) return UNSURE
        const chosen = test ? term[2] : term[3]
        return chosen === term[1] ? test : this.of(chosen)
      }
      case Op.same:
        return areSame(this.of(term[1]), this.of(term[2]), term[3])
      case Op.typeOf:
        return typeOf(this.of(term[1]))
      case Op.isList: {
        const owner = this.of(term[1])
        return owner === UNSURE ? UNSURE : isSketch(owner) && owner.type === 'list'
      }
      default:
        return UNSURE
    }
  }

  #named(name: string): Constant {
    const { cell, key } = findName(this.unit, name)
    if (!cell || key !== undefined) return UNSURE
    if (cell.readyAt === ALWAYS || cell.binds === Binds.class) return { type: 'function' }
    if (cell.binds !== Binds.constant) return UNSURE
    return new Reading(cell.unit, undefined, this.budget).of(cell.value)
  }

  #fresh(written: Members): Sketch {
    const members: Record<string, Constant> = Object.create(null)
    for (const [key, term] of written) {
      const constant = this.of(term)
      if (constant !== UNSURE && constant !== undefined) members[key] = constant
    }
    return { type: 'object', members }
  }
}

/** A member that an object lacks may have been added since. One of nothing is read with `?.`. */
function memberOf(owner: Constant, key: string): Constant {
  if (owner === undefined || owner === null) return undefined
  return isSketch(owner) && owner.members && key in owner.members ? owner.members[key] : UNSURE
}

function areSame(a: Constant, b: Constant, isStrict: boolean): Constant {
  if (a === UNSURE || b === UNSURE || (isSketch(a) && isSketch(b))) return UNSURE
  const [first, second] = isStrict ? [a, b] : [a ?? null, b ?? null]
  const isConverted = !isStrict && first !== null && second !== null && typeof first !== typeof second
  return isConverted ? UNSURE : first === second
}

function typeOf(constant: Constant): Constant {
  if (constant === UNSURE) return UNSURE
  return isSketch(constant) && constant.type === 'function' ? 'function' : typeof constant
}
