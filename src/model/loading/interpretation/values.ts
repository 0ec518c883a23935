// What a term is, as far as names resolve: enough to know which function a call runs.
import {
  UNDEFINED,
  IS_AWAITED,
  Op,
  OWN_EXPORTS,
  SPREAD,
  THIS,
  TOP_LEVEL,
  UNKNOWN,
  type CallTerm,
  type FunctionTerm,
  type MemberTerms,
} from '../../../facts/loading'
import { remember } from '../../../support/collections'
import { constantOf, truthOf } from './constants'
import {
  resolveExport,
  resolveBinding,
  namespaceOf,
  type Resolution,
  type Namespace,
} from '../linking/resolve-export'
import {
  enclosing,
  NOT_CONSTANT,
  type Argument,
  type Context,
  type Instance,
  type Closure,
  type Value,
} from './context'
import { CallContexts, type Arguments, type CallSite } from './call-contexts'
import { MODULE_EXPORTS, type Binding, type ModuleRecord } from '../linking/module-record'

/** Is told of the exports that getting a member reads, and of the getters that it runs. */
export interface ReadVisitor {
  export(found: Resolution): void
  accessor(context: Context): void
}

const NOT_KNOWN: Argument = { value: undefined, constant: NOT_CONSTANT }
/** So that a chain of any length fits on the stack, a value that lies deeper is worked out first, on its own. */
const MOST_NESTING = 200
/** It ends classes that extend each other. */
const MOST_BASES = 10_000

const termIn = (members: MemberTerms, key: string): number | undefined =>
  members.findLast(([each]) => each === key)?.[1]

class Postponed {
  constructor(
    readonly index: number,
    readonly context: Context,
  ) {}
}

export class Values {
  readonly #contexts = new CallContexts(({ term, context }) =>
    (term[2] as MemberTerms).some(([, member]) => {
      const value = this.of(member, context)
      return value?.kind === 'closure' && value.term[0] !== Op.object
    }),
  )
  readonly #tops = new Map<ModuleRecord, Context>()
  #lastId: number = 0
  #nesting: number = 0

  top(module: ModuleRecord): Context {
    return remember(this.#tops, module, () => ({
      module,
      within: TOP_LEVEL,
      args: new Map(),
      depth: 0,
      values: new Map(),
    }))
  }

  of(index: number, context: Context): Value {
    if (index < 0) return undefined
    if (context.values.has(index)) return context.values.get(index)
    if (this.#nesting > MOST_NESTING) throw new Postponed(index, context)
    if (this.#nesting > 0) return this.#remember(index, context)
    const pending = [new Postponed(index, context)]
    for (let next = pending.at(-1); next; next = pending.at(-1)) {
      try {
        this.#remember(next.index, next.context)
        pending.pop()
      } catch (thrown) {
        if (!(thrown instanceof Postponed)) throw thrown
        next.context.values.set(next.index, undefined)
        pending.push(thrown)
      }
    }
    return context.values.get(index)
  }

  /** While it is worked out, a value counts as unknown, which ends those that are defined by each other. */
  #remember(index: number, context: Context): Value {
    context.values.set(index, undefined)
    this.#nesting++
    try {
      const value = this.#compute(index, context)
      context.values.set(index, value)
      return value
    } catch (thrown) {
      context.values.delete(index)
      throw thrown
    } finally {
      this.#nesting--
    }
  }

  found({ binding, key, namespace }: Resolution, visitor?: ReadVisitor): Value {
    const value = namespace ?? (binding && this.#valueOf(binding))
    return key === undefined ? value : this.member(value, key, visitor)
  }

  member(owner: Value, key: string, visitor?: ReadVisitor, way: 'get' | 'set' = 'get'): Value {
    for (let value = owner, left = MOST_BASES; value && left > 0; left--) {
      if (value.kind === 'namespace') {
        if (way === 'set') return undefined
        const found = resolveExport(value, key)
        visitor?.export(found)
        if (found.key === undefined) return this.found(found)
        value = this.#valueOf(found.binding!)
        continue
      }
      const isInstance = value.kind === 'instance'
      const { term, context } = value.kind === 'instance' ? value.of : value
      if (!isInstance && key === 'prototype') return this.#instance(value)
      if (term[0] === Op.function) return undefined
      const members = isInstance && term[0] === Op.class ? term[4] : term[2]
      const name = isInstance && term[0] === Op.object ? `prototype.${key}` : key
      const own = way === 'get' ? termIn(members, name) : undefined
      if (own !== undefined) return this.of(own, context)
      const written = this.of(termIn(members, `${way} ${name}`) ?? UNKNOWN, context)
      const [accessor] = this.#contextsOf(
        written,
        (at) => (at === THIS ? { ...NOT_KNOWN, value: owner } : NOT_KNOWN),
        { caller: context },
      )
      if (accessor) {
        visitor?.accessor(accessor)
        return this.#returned(accessor)
      }
      value = isInstance ? this.#instance(this.of(term[3], context)) : this.of(term[3], context)
    }
    return undefined
  }

  /** The functions that a call runs: one, or for a class its fields and constructor, or those of its bases. */
  called(call: CallTerm, context: Context): Context[] {
    const [op, callee, self, ...args] = call
    const value = this.of(callee, context)
    if (!value) return []
    const spread = args.indexOf(SPREAD)
    const argumentAt = (at: number): Argument => {
      if (at === IS_AWAITED) return { value: undefined, constant: op === Op.awaitedCall }
      if (at === THIS)
        return { ...NOT_KNOWN, value: op === Op.construct ? this.#instance(value) : this.of(self, context) }
      const term = spread !== -1 && at >= spread ? UNKNOWN : (args[at] ?? UNDEFINED)
      const passed = this.of(term, context)
      const moduleExports = passed?.kind === 'namespace' && this.#moduleExports(passed)
      return { value: moduleExports || passed, constant: constantOf(term, context) }
    }
    return this.#contextsOf(value, argumentAt, { term: call, caller: context })
  }

  #contextsOf(callee: Value, argument: Arguments, site: CallSite): Context[] {
    const contexts: Context[] = []
    for (let value = callee, left = MOST_BASES; value && value.kind !== 'instance' && left > 0; left--) {
      if (value.kind === 'namespace') {
        value = this.#moduleExports(value)
        continue
      }
      const { term, context } = value
      if (term[0] === Op.function)
        return [...contexts, this.#contexts.of(value as Closure<FunctionTerm>, argument, site)]
      if (term[0] === Op.class) contexts.push(...this.#contextsOf(this.of(term[6], context), argument, site))
      value = this.of(term[0] === Op.class && term[5] !== UNKNOWN ? term[5] : term[3], context)
    }
    return contexts
  }

  #compute(index: number, context: Context): Value {
    const { module } = context
    const term = module.terms[index]!
    switch (term[0]) {
      case Op.name:
        return context.outer ? this.of(index, this.top(module)) : this.found(resolveBinding(module, term[1]))
      case Op.member:
        return this.member(this.of(term[1], context), term[2])
      case Op.parameter:
        return enclosing(context, term[1])?.args.get(term[2])?.value
      case Op.module:
        return term[1] === OWN_EXPORTS ? { kind: 'namespace', module } : namespaceOf(module, term[1])
      case Op.mutable:
        return this.of(term[1], context)
      case Op.choice: {
        const holds = truthOf(term[1], context)
        return this.of(holds === undefined ? term[4] : holds ? term[2] : term[3], context)
      }
      case Op.call:
      case Op.awaitedCall: {
        const contexts = this.called(term, context)
        return contexts.length === 1 ? this.#returned(contexts[0]!) : undefined
      }
      case Op.construct:
        return this.#instance(this.of(term[1], context))
      case Op.function:
      case Op.class:
      case Op.object: {
        const maker = enclosing(context, term[1])
        if (maker !== context) return maker && this.of(index, maker)
        return { kind: 'closure', id: ++this.#lastId, index, term, context }
      }
      default:
        return undefined
    }
  }

  #valueOf({ value, module }: Binding): Value {
    return this.of(value, this.top(module))
  }

  #moduleExports({ module }: Namespace): Value {
    const moduleExports = module.bindings.get(MODULE_EXPORTS)
    return moduleExports && this.#valueOf(moduleExports)
  }

  #returned(context: Context): Value {
    return this.of((context.module.terms[context.within] as FunctionTerm)[3], context)
  }

  #instance(maker: Value): Instance | undefined {
    const of = maker?.kind === 'namespace' ? this.#moduleExports(maker) : maker
    if (of?.kind !== 'closure') return undefined
    return (of.instance ??= { kind: 'instance', id: ++this.#lastId, of, context: of.context })
  }
}
