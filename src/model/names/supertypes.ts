// What a class or an interface extends and implements, as far as syntax tells. It follows aliases and the project's own
// mixins: for `class A extends withLog(B)`, it reads what `withLog` returns, with `B` for its parameter.
import type { HeritageExpression } from '../../facts/declarations'
import { remember, addIfNew } from '../../support/collections'
import type { DeclarationModel } from '../declaration'
import { unresolvedTracker } from '../imports/unresolved'
import { traceName, type Origin } from './exports'

export type HeritageKind = 'extended' | 'implemented'

/** Nearest first. */
export interface Supertypes extends Record<HeritageKind, Origin[]> {
  uncertainBases: UncertainBase[]
}

/** A base class that syntax cannot follow, with the supertypes that it might have. */
export interface UncertainBase extends Record<HeritageKind, Origin[]> {
  /** The class or the variable whose code it starts from. */
  at: DeclarationModel
  /** The project's own code computes it, so it may be any class, and not only one of those listed here. */
  mayBeAnyClass: boolean
  /** It lies inside a factory, whose type may hide it. */
  isInsideFactory: boolean
  /** It is one of several known classes, and only running the code tells which. */
  isConditional: boolean
  /** Its factory is declared nowhere. */
  isUndeclared: boolean
}

/** The declaration that an expression is written in, and the arguments of the factory calls that are being followed. */
interface CallScope {
  holder: DeclarationModel
  calls: ReadonlyMap<DeclarationModel, { args: HeritageExpression[]; scope: CallScope }>
}

const supertypesByDeclaration = new WeakMap<DeclarationModel, Supertypes>()
const NO_CALLS: CallScope['calls'] = new Map()

export function supertypesOf(start: DeclarationModel): Supertypes {
  return remember(supertypesByDeclaration, start, () =>
    new SupertypeTracer(start, [start]).trace((tracer) => tracer.followClauses(start, 'extended', NO_CALLS)),
  )
}

export const isSameOrigin = (a: Origin, b: Origin): boolean =>
  a.declarations[0] === b.declarations[0] && a.name === b.name

const hasUnknownBase = ({ uncertainBases }: Supertypes): boolean =>
  uncertainBases.some((base) => base.mayBeAnyClass)

class SupertypeTracer {
  readonly #supertypes: Supertypes = { extended: [], implemented: [], uncertainBases: [] }
  readonly #seen: Record<HeritageKind, Set<DeclarationModel>>
  readonly #pending: (() => void)[] = []

  constructor(
    private readonly start: DeclarationModel,
    seen: Iterable<DeclarationModel>,
  ) {
    this.#seen = { extended: new Set(seen), implemented: new Set() }
  }

  trace(begin: (tracer: SupertypeTracer) => void): Supertypes {
    begin(this)
    for (const step of this.#pending) step()
    return this.#supertypes
  }

  /** Follows what a declaration extends and implements. */
  followClauses(holder: DeclarationModel, kind: HeritageKind, calls: CallScope['calls']): void {
    const { extends: names = [], extendsExpression: value, implements: interfaces = [] } = holder.fact
    const scope = { holder, calls }
    const bases = value === undefined || kind === 'implemented' ? names : [value]
    if (holder.kind === 'variable' && kind === 'extended' && bases.length === 0) this.#follow(null, scope)
    for (const base of bases) this.#follow(base, scope, kind)
    for (const implemented of interfaces) this.#follow(implemented, scope, 'implemented')
  }

  #follow(expression: HeritageExpression, scope: CallScope, kind: HeritageKind = 'extended'): void {
    const { file } = scope.holder
    if (expression === null) return this.#addUncertain(scope, [], { mayBeAnyClass: true })
    if (typeof expression === 'number') {
      const own = file.declarations[expression]
      if (own) this.#add({ name: own.name, target: { file: file.path }, declarations: [own] }, scope, kind)
    } else if (typeof expression === 'string') {
      const argument = kind === 'extended' ? argumentFor(expression, scope) : undefined
      if (argument) return this.#follow(...argument)
      const wantsValue = kind === 'extended' && this.start.kind === 'class'
      const origin = preferValueOrType(this.#trace(expression, scope), wantsValue)
      if (kind === 'extended' && isPropertyOf(origin, expression))
        this.#property(expression, origin.declarations[0]!, scope)
      else this.#add(expression.includes('.') ? { ...origin, dotted: expression } : origin, scope, kind)
    } else if ('either' in expression) this.#either(expression.either, scope)
    else this.#call(expression.call, expression.args, scope)
  }

  /** For `extends holder.Base`. If a package made `holder`, the base is that package's. Otherwise it may be any class. */
  #property(dotted: string, holder: DeclarationModel, scope: CallScope): void {
    this.#supertypes.extended.push({ name: dotted.split('.').at(-1)!, declarations: [], dotted })
    const expression = holder.kind === 'variable' ? (holder.fact.extendsExpression ?? null) : null
    const isNew = addIfNew(this.#seen.extended, holder)
    const value = this.#traceSeparately(isNew ? expression : null, { holder, calls: NO_CALLS })
    this.#addUncertain(scope, [], {
      mayBeAnyClass: value.uncertainBases.length === 0 || hasUnknownBase(value),
    })
  }

  #add(origin: Origin, { calls }: CallScope, kind: HeritageKind): void {
    this.#supertypes[kind].push(origin)
    for (const base of origin.declarations) {
      // A mixin's class has another base each time that it is applied.
      const isNew = addIfNew(this.#seen[kind], base)
      const within = base.parent && calls.has(base.parent) ? calls : NO_CALLS
      if (isNew || (within !== NO_CALLS && this.#pending.length < 1000))
        this.#pending.push(() => this.followClauses(base, kind, within))
    }
  }

  #call(callee: HeritageExpression, args: HeritageExpression[], scope: CallScope): void {
    const { factory, origin } = this.#factory(callee, scope)
    const returns = factory?.fact.returns
    if (factory && returns !== undefined && !scope.calls.has(factory))
      return this.#follow(returns, {
        holder: factory,
        calls: new Map([...scope.calls, [factory, { args, scope }]]),
      })
    const isUndeclared = origin !== undefined && !origin.target
    const isOwn = origin?.declarations.some(({ file }) => !file.path.endsWith('.d.ts')) ?? false
    const sources = [...args.filter((each) => each !== null), ...(typeof callee === 'string' ? [] : [callee])]
    const candidates = sources.map((each) => this.#candidate(each, scope))
    // An argument that is a plain name is often options or a schema, so it does not make the base unknown.
    const hasUnknownPart = candidates.some(
      (each, at) => typeof sources[at] !== 'string' && hasUnknownBase(each),
    )
    this.#addUncertain(scope, candidates, { mayBeAnyClass: isOwn || hasUnknownPart, isUndeclared })
  }

  /** An argument of an unknown factory may be a base, or a mixin that is applied to one. */
  #candidate(expression: HeritageExpression, scope: CallScope): Supertypes {
    const isMixin = this.#factory(expression, scope).factory?.fact.returns !== undefined
    return this.#traceSeparately(isMixin ? { call: expression, args: [] } : expression, scope)
  }

  /** For `flag ? A : B`. The supertypes that all alternatives share are certain. */
  #either(alternatives: HeritageExpression[], scope: CallScope): void {
    const all = alternatives.map((each) => this.#traceSeparately(each, scope))
    const isConditional = all.every(({ uncertainBases }) => uncertainBases.length === 0)
    let differ = !isConditional
    for (const kind of ['extended', 'implemented'] as const) {
      const shared = all[0]![kind].filter((origin) =>
        all.every((each) => each[kind].some((other) => isSameOrigin(origin, other))),
      )
      this.#supertypes[kind].push(...shared)
      differ ||= all.some((each) => each[kind].length > shared.length)
    }
    const mayBeAnyClass = all.some(hasUnknownBase)
    if (differ) this.#addUncertain(scope, all, { mayBeAnyClass, isConditional, isInsideFactory: true })
  }

  #traceSeparately(expression: HeritageExpression, scope: CallScope): Supertypes {
    return new SupertypeTracer(this.start, this.#seen.extended).trace((tracer) =>
      tracer.#follow(expression, scope),
    )
  }

  #addUncertain(
    { holder, calls }: CallScope,
    candidates: Supertypes[],
    traits: Partial<UncertainBase>,
  ): void {
    const all = candidates.flatMap((each) => [each, ...each.uncertainBases])
    this.#supertypes.uncertainBases.push({
      at: [...calls.values()][0]?.scope.holder ?? holder,
      extended: all.flatMap((each) => each.extended),
      implemented: all.flatMap((each) => each.implemented),
      mayBeAnyClass: false,
      isInsideFactory: calls.size > 0,
      isConditional: false,
      isUndeclared: false,
      ...traits,
    })
  }

  #factory(
    callee: HeritageExpression,
    scope: CallScope,
    hops: number = 0,
  ): { factory?: DeclarationModel; origin?: Origin } {
    if (typeof callee !== 'string' || hops > 20) return {}
    const argument = argumentFor(callee, scope)
    if (argument) return this.#factory(...argument, hops + 1)
    const origin = preferValueOrType(this.#trace(callee, scope), true)
    const [found] = origin.declarations
    const last = callee.split('.').at(-1)
    if (found?.kind === 'variable' && found.fact.extends && (found.name === last || !callee.includes('.')))
      return this.#factory(found.fact.extends[0]!, { holder: found, calls: NO_CALLS }, hops + 1)
    const factory =
      found?.kind === 'class' ? found.members.find(({ name, fact }) => fact.static && name === last) : found
    return { factory, origin }
  }

  #trace(name: string, { holder }: CallScope): Origin {
    const origin = traceName(holder.file, name, holder.fact.callable ? holder : holder.parent)
    if (origin.target && !origin.target.file && !origin.target.package)
      unresolvedTracker(holder.codebase).noteFile(holder.file)
    return origin
  }
}

/** The argument for a name, if that is a parameter of a factory that is being followed. */
function argumentFor(
  name: string,
  { holder, calls }: CallScope,
): [HeritageExpression, CallScope] | undefined {
  for (let enclosing: DeclarationModel | undefined = holder; enclosing; enclosing = enclosing.parent) {
    const call = calls.get(enclosing)
    const parameters = call ? enclosing.signatures().at(-1)! : []
    const at = parameters.findIndex((each) => each.name === name.split('.', 1)[0])
    if (at === -1) continue
    const argument = name.includes('.') ? null : (call!.args[at] ?? null)
    return argument === null ? [null, { holder, calls }] : [argument, call!.scope]
  }
  return undefined
}

/** Whether `a.b` was traced only as far as `a`, a class or a variable of which `b` is a property. */
function isPropertyOf({ declarations: [found] }: Origin, dotted: string): boolean {
  const last = dotted.split('.').slice(1).at(-1)
  if (!found || last === undefined || last === found.name) return false
  return found.kind === 'class'
    ? found.members.some(({ name, fact }) => fact.static && name === last)
    : found.kind === 'variable' && !found.fact.extends
}

/** Where a value and a type share a name, a class extends the value, and any other clause means the type. */
function preferValueOrType(origin: Origin, wantsValue: boolean): Origin {
  const kinds = wantsValue ? /^(?:class|variable|function)$/ : /^(?:class|interface|typeAlias)$/
  const fitting = origin.declarations.filter(({ kind }) => kinds.test(kind))
  return fitting.length > 0 ? { ...origin, declarations: fitting } : origin
}
