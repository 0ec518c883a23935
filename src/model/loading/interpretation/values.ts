// Works out the abstract value of a term, as far as names resolve: enough to know which function a call runs.
import {
  UNDEFINED,
  IS_AWAITED,
  Op,
  OWN_EXPORTS,
  SPREAD,
  THIS,
  TOP_LEVEL,
  UNKNOWN,
  MODULE_EXPORTS,
  Slot,
  type CallTerm,
  type FunctionTerm,
  type MemberTerms,
} from '../../../facts/loading'
import { remember } from '../../../support/collections'
import type { ModuleBinding, ModuleRecord } from '../linking/module-record'
import {
  resolveExport,
  resolveBinding,
  namespaceOf,
  type ResolvedBinding,
  type Namespace,
} from '../linking/resolve-export'
import { CallContexts, type ArgumentAt } from './call-contexts'
import { constantOf, truthOf } from './constants'
import {
  enclosingContext,
  NOT_CONSTANT,
  type Argument,
  type ExecutionContext,
  type Instance,
  type Closure,
  type Value,
  type CallSite,
} from './context'

/** Is told which exports a member access reads, and which getters and setters it runs. */
export interface ReadVisitor {
  readExport(resolved: ResolvedBinding): void
  call(context: ExecutionContext): void
}

const NOT_KNOWN: Argument = { value: undefined, constant: NOT_CONSTANT }
/** Deeper than this, a value is postponed and worked out on its own, so that a long chain cannot overflow the stack. */
const MAX_NESTING = 200
/** Ends the search where classes extend each other. */
const MAX_BASES = 10_000

const termIn = (members: MemberTerms, key: string): number | undefined =>
  members.findLast(([each]) => each === key)?.[1]

class Postponed {
  constructor(
    readonly index: number,
    readonly context: ExecutionContext,
  ) {}
}

export class ValueResolver {
  readonly #contexts = new CallContexts(({ term, context }) =>
    (term[Slot.ownMembers] as MemberTerms).some(([, member]) => {
      const value = this.of(member, context)
      return value?.kind === 'closure' && value.term[0] !== Op.object
    }),
  )
  readonly #topLevelContexts = new Map<ModuleRecord, ExecutionContext>()
  #lastId: number = 0
  #nesting: number = 0

  topLevelContext(module: ModuleRecord): ExecutionContext {
    return remember(this.#topLevelContexts, module, () => ({
      module,
      functionIndex: TOP_LEVEL,
      args: new Map(),
      depth: 0,
      values: new Map(),
    }))
  }

  of(index: number, context: ExecutionContext): Value {
    if (index < 0) return undefined
    if (context.values.has(index)) return context.values.get(index)
    if (this.#nesting > MAX_NESTING) throw new Postponed(index, context)
    if (this.#nesting > 0) return this.#computeAndStore(index, context)
    const pending = [new Postponed(index, context)]
    for (let next = pending.at(-1); next; next = pending.at(-1)) {
      try {
        this.#computeAndStore(next.index, next.context)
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
  #computeAndStore(index: number, context: ExecutionContext): Value {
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

  #ofResolved({ binding, key, namespace }: ResolvedBinding): Value {
    const value = namespace ?? (binding && this.#valueOf(binding))
    return key === undefined ? value : this.member(value, key)
  }

  member(owner: Value, key: string, visitor?: ReadVisitor, access: 'get' | 'set' = 'get'): Value {
    for (let value = owner, left = MAX_BASES; value && left > 0; left--) {
      if (value.kind === 'namespace') {
        if (access === 'set') return undefined
        const resolved = resolveExport(value, key)
        visitor?.readExport(resolved)
        if (resolved.key === undefined) return this.#ofResolved(resolved)
        value = this.#valueOf(resolved.binding!)
        continue
      }
      const isInstance = value.kind === 'instance'
      const { term, context } = value.kind === 'instance' ? value.of : value
      if (!isInstance && key === 'prototype') return this.#instanceOf(value)
      if (term[0] === Op.function) return undefined
      const members = isInstance && term[0] === Op.class ? term[Slot.instanceMembers] : term[Slot.ownMembers]
      const name = isInstance && term[0] === Op.object ? `prototype.${key}` : key
      const own = access === 'get' ? termIn(members, name) : undefined
      if (own !== undefined) return this.of(own, context)
      const accessorValue = this.of(termIn(members, `${access} ${name}`) ?? UNKNOWN, context)
      const onOwner: ArgumentAt = (at) => (at === THIS ? { ...NOT_KNOWN, value: owner } : NOT_KNOWN)
      const [accessor] = this.#contextsOf(accessorValue, onOwner, { caller: context })
      if (accessor) {
        visitor?.call(accessor)
        return this.#resultOf(accessor)
      }
      const base = this.of(term[Slot.base], context)
      value = isInstance ? this.#instanceOf(base) : base
    }
    return undefined
  }

  /** The contexts that a call runs: one function, or for `new` the field initialisers and the nearest constructor. */
  calleeContexts(call: CallTerm, context: ExecutionContext): ExecutionContext[] {
    const [op, callee, thisArgument, ...args] = call
    const value = this.of(callee, context)
    if (!value) return []
    const spread = args.indexOf(SPREAD)
    const argumentAt = (at: number): Argument => {
      if (at === IS_AWAITED) return { value: undefined, constant: op === Op.awaitedCall }
      if (at === THIS && op === Op.construct) return { ...NOT_KNOWN, value: this.#instanceOf(value) }
      if (at === THIS) return { ...NOT_KNOWN, value: this.of(thisArgument, context) }
      const term = spread !== -1 && at >= spread ? UNKNOWN : (args[at] ?? UNDEFINED)
      const passed = this.of(term, context)
      const moduleExports = passed?.kind === 'namespace' && this.#moduleExports(passed)
      return { value: moduleExports || passed, constant: constantOf(term, context) }
    }
    return this.#contextsOf(value, argumentAt, { term: call, caller: context })
  }

  #contextsOf(callee: Value, argument: ArgumentAt, site: CallSite): ExecutionContext[] {
    const contexts: ExecutionContext[] = []
    for (let value = callee, left = MAX_BASES; value && value.kind !== 'instance' && left > 0; left--) {
      if (value.kind === 'namespace') {
        value = this.#moduleExports(value)
        continue
      }
      const { term, context } = value
      if (term[0] === Op.function)
        return [...contexts, this.#contexts.contextFor(value as Closure<FunctionTerm>, argument, site)]
      if (term[0] === Op.class)
        contexts.push(...this.#contextsOf(this.of(term[Slot.fields], context), argument, site))
      const hasConstructor = term[0] === Op.class && term[Slot.constructor] !== UNKNOWN
      value = this.of(hasConstructor ? term[Slot.constructor] : term[Slot.base], context)
    }
    return contexts
  }

  #compute(index: number, context: ExecutionContext): Value {
    const { module } = context
    const term = module.terms[index]!
    switch (term[0]) {
      case Op.name:
        if (context.outer) return this.of(index, this.topLevelContext(module))
        return this.#ofResolved(resolveBinding(module, term[1]))
      case Op.member:
        return this.member(this.of(term[1], context), term[2])
      case Op.parameter:
        return enclosingContext(context, term[1])?.args.get(term[2])?.value
      case Op.module:
        return term[1] === OWN_EXPORTS ? { kind: 'namespace', module } : namespaceOf(module, term[1])
      case Op.mutable:
        return this.of(term[1], context)
      case Op.choice: {
        const [, test, ifTrue, ifFalse, ifUnsure] = term
        const holds = truthOf(test, context)
        return this.of(holds === undefined ? ifUnsure : holds ? ifTrue : ifFalse, context)
      }
      case Op.call:
      case Op.awaitedCall: {
        const contexts = this.calleeContexts(term, context)
        return contexts.length === 1 ? this.#resultOf(contexts[0]!) : undefined
      }
      case Op.construct:
        return this.#instanceOf(this.of(term[1], context))
      case Op.function:
      case Op.class:
      case Op.object: {
        const creator = enclosingContext(context, term[Slot.enclosingFunction])
        if (creator !== context) return creator && this.of(index, creator)
        return { kind: 'closure', id: ++this.#lastId, termIndex: index, term, context }
      }
      default:
        return undefined
    }
  }

  #valueOf({ value, module }: ModuleBinding): Value {
    return this.of(value, this.topLevelContext(module))
  }

  #moduleExports({ module }: Namespace): Value {
    const moduleExports = module.bindings.get(MODULE_EXPORTS)
    return moduleExports && this.#valueOf(moduleExports)
  }

  #resultOf(context: ExecutionContext): Value {
    return this.of((context.module.terms[context.functionIndex] as FunctionTerm)[Slot.returns], context)
  }

  #instanceOf(creator: Value): Instance | undefined {
    const of = creator?.kind === 'namespace' ? this.#moduleExports(creator) : creator
    if (of?.kind !== 'closure') return undefined
    return (of.instance ??= { kind: 'instance', id: ++this.#lastId, of, context: of.context })
  }
}
