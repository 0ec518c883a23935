// Constant folding: works out a term's value where it is certain, to decide which branch a call takes.
// With `function init(lazy) { if (!lazy) read() }`, the call `init(true)` reads nothing.
import { UNDEFINED, HOISTED, BindingKind, Op, Slot, type MemberTerms } from '../../../facts/loading'
import type { ModuleRecord } from '../linking/module-record'
import { resolveBinding } from '../linking/resolve-export'
import {
  enclosingContext,
  NOT_CONSTANT,
  type Constant,
  type ExecutionContext,
  type KnownObject,
} from './context'

/** How many terms one question may look at. The limit also ends constants that are defined by each other. */
const MAX_TERMS = 300

const isKnownObject = (constant: Constant): constant is KnownObject =>
  typeof constant === 'object' && constant !== null

/** Whether a term is truthy, or `undefined` if only running the code would tell. */
export function truthOf(test: number, context: ExecutionContext): boolean | undefined {
  const constant = constantOf(test, context)
  return constant === NOT_CONSTANT ? undefined : Boolean(constant)
}

export function constantOf(index: number, context: ExecutionContext): Constant {
  return new ConstantFolder(context.module, context, { left: MAX_TERMS }, context.isMain).of(index)
}

class ConstantFolder {
  constructor(
    private readonly module: ModuleRecord,
    private readonly context: ExecutionContext | undefined,
    private readonly budget: { left: number },
    private readonly isMain: boolean = false,
  ) {}

  of(index: number): Constant {
    if (index < 0 || this.budget.left-- <= 0) return index === UNDEFINED ? undefined : NOT_CONSTANT
    const term = this.module.terms[index]!
    switch (term[0]) {
      case Op.literal:
        return term[1]
      case Op.array:
        return { type: 'array' }
      case Op.isMain:
        return this.isMain
      case Op.function:
      case Op.class:
        return { type: 'function' }
      case Op.construct:
        return { type: 'object' }
      case Op.object:
        return term[Slot.isFresh] ? this.#ofFreshObject(term[Slot.ownMembers]) : NOT_CONSTANT
      case Op.name:
        return this.#ofName(term[1])
      case Op.parameter: {
        const argument = enclosingContext(this.context, term[1])?.args.get(term[2])
        return argument ? argument.constant : NOT_CONSTANT
      }
      case Op.member:
        return memberOf(this.of(term[1]), term[2])
      case Op.choice: {
        const [, testTerm, ifTrue, ifFalse] = term
        const test = this.of(testTerm)
        if (test === NOT_CONSTANT) return NOT_CONSTANT
        const chosen = test ? ifTrue : ifFalse
        return chosen === testTerm ? test : this.of(chosen)
      }
      case Op.equals:
        return areSame(this.of(term[1]), this.of(term[2]), term[3])
      case Op.typeOf:
        return typeOf(this.of(term[1]))
      case Op.isArray: {
        const owner = this.of(term[1])
        return owner === NOT_CONSTANT ? NOT_CONSTANT : isKnownObject(owner) && owner.type === 'array'
      }
      default:
        return NOT_CONSTANT
    }
  }

  #ofName(name: string): Constant {
    const { binding, key } = resolveBinding(this.module, name)
    if (!binding || key !== undefined) return NOT_CONSTANT
    if (binding.initialisedAt === HOISTED || binding.bindingKind === BindingKind.class)
      return { type: 'function' }
    if (binding.bindingKind !== BindingKind.constant) return NOT_CONSTANT
    const isMain = this.isMain && binding.module === this.module
    return new ConstantFolder(binding.module, undefined, this.budget, isMain).of(binding.value)
  }

  #ofFreshObject(written: MemberTerms): KnownObject {
    const members: Record<string, Constant> = Object.create(null)
    for (const [key, term] of written) {
      const constant = this.of(term)
      if (constant !== NOT_CONSTANT && constant !== undefined) members[key] = constant
    }
    return { type: 'object', members }
  }
}

/** A member that the literal lacks may have been added since. A member of `null` is assumed to be read with `?.`. */
function memberOf(owner: Constant, key: string): Constant {
  if (owner === undefined || owner === null) return undefined
  return isKnownObject(owner) && owner.members && key in owner.members ? owner.members[key] : NOT_CONSTANT
}

function areSame(a: Constant, b: Constant, isStrict: boolean): Constant {
  if (a === NOT_CONSTANT || b === NOT_CONSTANT || (isKnownObject(a) && isKnownObject(b))) return NOT_CONSTANT
  const [first, second] = isStrict ? [a, b] : [a ?? null, b ?? null]
  const isConverted = !isStrict && first !== null && second !== null && typeof first !== typeof second
  return isConverted ? NOT_CONSTANT : first === second
}

function typeOf(constant: Constant): Constant {
  if (constant === NOT_CONSTANT) return NOT_CONSTANT
  return isKnownObject(constant) && constant.type === 'function' ? 'function' : typeof constant
}
