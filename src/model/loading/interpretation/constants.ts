// What a term is for certain: enough to know which branch a call with plain arguments takes.
import { UNDEFINED, HOISTED, BindingKind, Op, type MemberTerms } from '../../../facts/loading'
import { resolveBinding } from '../linking/resolve-export'
import { enclosing, NOT_CONSTANT, type Constant, type Context, type Shape } from './context'
import type { ModuleRecord } from '../linking/module-record'

/** For one question. It also ends constants that are defined by each other. */
const MOST_TERMS = 300

const isShape = (constant: Constant): constant is Shape => typeof constant === 'object' && constant !== null

/** `undefined` where it depends on what only running the code would tell. */
export function truthOf(test: number, context: Context): boolean | undefined {
  const constant = constantOf(test, context)
  return constant === NOT_CONSTANT ? undefined : Boolean(constant)
}

export function constantOf(index: number, context: Context): Constant {
  return new ConstantFolder(context.module, context, { left: MOST_TERMS }, context.isMain).of(index)
}

class ConstantFolder {
  constructor(
    private readonly module: ModuleRecord,
    private readonly context: Context | undefined,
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
        return { type: 'list' }
      case Op.isMain:
        return this.isMain
      case Op.function:
      case Op.class:
        return { type: 'function' }
      case Op.construct:
        return { type: 'object' }
      case Op.object:
        return term[4] ? this.#fresh(term[2]) : NOT_CONSTANT
      case Op.name:
        return this.#named(term[1])
      case Op.parameter: {
        const argument = enclosing(this.context, term[1])?.args.get(term[2])
        return argument ? argument.constant : NOT_CONSTANT
      }
      case Op.member:
        return memberOf(this.of(term[1]), term[2])
      case Op.choice: {
        const test = this.of(term[1])
        if (test === NOT_CONSTANT) return NOT_CONSTANT
        const chosen = test ? term[2] : term[3]
        return chosen === term[1] ? test : this.of(chosen)
      }
      case Op.equals:
        return areSame(this.of(term[1]), this.of(term[2]), term[3])
      case Op.typeOf:
        return typeOf(this.of(term[1]))
      case Op.isArray: {
        const owner = this.of(term[1])
        return owner === NOT_CONSTANT ? NOT_CONSTANT : isShape(owner) && owner.type === 'list'
      }
      default:
        return NOT_CONSTANT
    }
  }

  #named(name: string): Constant {
    const { binding, key } = resolveBinding(this.module, name)
    if (!binding || key !== undefined) return NOT_CONSTANT
    if (binding.initialisedAt === HOISTED || binding.bindingKind === BindingKind.class)
      return { type: 'function' }
    if (binding.bindingKind !== BindingKind.constant) return NOT_CONSTANT
    return new ConstantFolder(
      binding.module,
      undefined,
      this.budget,
      this.isMain && binding.module === this.module,
    ).of(binding.value)
  }

  #fresh(written: MemberTerms): Shape {
    const members: Record<string, Constant> = Object.create(null)
    for (const [key, term] of written) {
      const constant = this.of(term)
      if (constant !== NOT_CONSTANT && constant !== undefined) members[key] = constant
    }
    return { type: 'object', members }
  }
}

/** A member that an object lacks may have been added since. One of nothing is read with `?.`. */
function memberOf(owner: Constant, key: string): Constant {
  if (owner === undefined || owner === null) return undefined
  return isShape(owner) && owner.members && key in owner.members ? owner.members[key] : NOT_CONSTANT
}

function areSame(a: Constant, b: Constant, isStrict: boolean): Constant {
  if (a === NOT_CONSTANT || b === NOT_CONSTANT || (isShape(a) && isShape(b))) return NOT_CONSTANT
  const [first, second] = isStrict ? [a, b] : [a ?? null, b ?? null]
  const isConverted = !isStrict && first !== null && second !== null && typeof first !== typeof second
  return isConverted ? NOT_CONSTANT : first === second
}

function typeOf(constant: Constant): Constant {
  if (constant === NOT_CONSTANT) return NOT_CONSTANT
  return isShape(constant) && constant.type === 'function' ? 'function' : typeof constant
}
