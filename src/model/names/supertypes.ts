// What a class or an interface inherits from, as far as syntax tells.
import type { HeritageExpression } from '../../facts/declarations'
import { remember } from '../../support/collections'
import type { DeclarationModel } from '../declaration'
import { unresolvedTracker } from '../imports/unresolved'
import { traceName, type Origin } from './exports'

export type HeritageKind = 'extended' | 'implemented'

/** Nearest first. */
export interface Supertypes extends Record<HeritageKind, Origin[]> {
  uncertainBases: UncertainBase[]
}

/** A base that syntax cannot follow. */
export interface UncertainBase extends Record<HeritageKind, Origin[]> {
  /** The class or the variable whose code it starts from. */
  at: DeclarationModel
  /** The project's own code makes it, so it may be any class, and not only one that is written here. */
  isOpen: boolean
  /** It lies inside a factory, whose type may hide it. */
  isHidden: boolean
  /** It is one of several known classes, and only running the code tells which. */
  isConditional: boolean
  /** Its factory is declared nowhere. */
  isUndeclared: boolean
}

/** Where an expression stands, and the arguments that the factories around it were called with. */
interface Setting {
  holder: DeclarationModel
  calls: ReadonlyMap<DeclarationModel, { args: HeritageExpression[]; setting: Setting }>
}

const lineages = new WeakMap<DeclarationModel, Supertypes>()
const NO_CALLS: Setting['calls'] = new Map()

export function supertypesOf(start: DeclarationModel): Supertypes {
  return remember(lineages, start, () =>
    new Tracer(start, [start]).trace((tracer) => tracer.open(start, 'extended', NO_CALLS)),
  )
}

export const isSame = (a: Origin, b: Origin): boolean =>
  a.declarations[0] === b.declarations[0] && a.name === b.name

class Tracer {
  readonly #lineage: Supertypes = { extended: [], implemented: [], uncertainBases: [] }
  readonly #seen: Record<HeritageKind, Set<DeclarationModel>>
  readonly #pending: (() => void)[] = []

  constructor(
    private readonly start: DeclarationModel,
    seen: Iterable<DeclarationModel>,
  ) {
    this.#seen = { extended: new Set(seen), implemented: new Set() }
  }

  trace(begin: (tracer: Tracer) => void): Supertypes {
    begin(this)
    for (const step of this.#pending) step()
    return this.#lineage
  }

  /** Follows what a declaration extends and implements. */
  open(holder: DeclarationModel, via: HeritageKind, calls: Setting['calls']): void {
    const { extends: bases = [], extendsExpression, implements: contracts = [] } = holder.fact
    const setting = { holder, calls }
    if (
      holder.kind === 'variable' &&
      via === 'extended' &&
      extendsExpression === undefined &&
      bases.length === 0
    )
      this.#follow(null, setting)
    for (const base of extendsExpression === undefined || via === 'implemented' ? bases : [extendsExpression])
      this.#follow(base, setting, via)
    for (const contract of contracts) this.#follow(contract, setting, 'implemented')
  }

  #follow(made: HeritageExpression, setting: Setting, via: HeritageKind = 'extended'): void {
    const { file } = setting.holder
    if (made === null) return this.#doubt(setting, [], { isOpen: true })
    if (typeof made === 'number') {
      const own = file.declarations[made]
      if (own) this.#add({ name: own.name, target: { file: file.path }, declarations: [own] }, setting, via)
    } else if (typeof made === 'string') {
      const given = via === 'extended' ? argumentFor(made, setting) : undefined
      if (given) return this.#follow(...given)
      const origin = preferring(this.#trace(made, setting), via === 'extended' && this.start.kind === 'class')
      if (via === 'extended' && isHeldBy(origin, made)) this.#property(made, origin.declarations[0]!, setting)
      else this.#add(made.includes('.') ? { ...origin, dotted: made } : origin, setting, via)
    } else if ('either' in made) this.#either(made.either, setting)
    else this.#call(made.call, made.args, setting)
  }

  /** What a package has made holds that package's classes. Anything else may hold any. */
  #property(dotted: string, holder: DeclarationModel, setting: Setting): void {
    this.#lineage.extended.push({ name: dotted.split('.').at(-1)!, declarations: [], dotted })
    const made = holder.kind === 'variable' ? (holder.fact.extendsExpression ?? null) : null
    const isNew = this.#seen.extended.size < this.#seen.extended.add(holder).size
    const { uncertainBases: doubts } = this.#apart(isNew ? made : null, { holder, calls: NO_CALLS })
    this.#doubt(setting, [], { isOpen: doubts.length === 0 || doubts.some(({ isOpen }) => isOpen) })
  }

  #add(origin: Origin, { calls }: Setting, via: HeritageKind): void {
    this.#lineage[via].push(origin)
    for (const base of origin.declarations) {
      // A mixin's class has another base each time that it is applied.
      const isNew = this.#seen[via].size < this.#seen[via].add(base).size
      const within = base.parent && calls.has(base.parent) ? calls : NO_CALLS
      if (isNew || (within !== NO_CALLS && this.#pending.length < 1000))
        this.#pending.push(() => this.open(base, via, within))
    }
  }

  #call(callee: HeritageExpression, args: HeritageExpression[], setting: Setting): void {
    const { factory, origin } = this.#factory(callee, setting)
    const returns = factory?.fact.returns
    if (factory && returns !== undefined && !setting.calls.has(factory))
      return this.#follow(returns, {
        holder: factory,
        calls: new Map([...setting.calls, [factory, { args, setting }]]),
      })
    const isUndeclared = origin !== undefined && !origin.target
    const isOwn = origin?.declarations.some(({ file }) => !file.path.endsWith('.d.ts')) ?? false
    const sources = [...args.filter((each) => each !== null), ...(typeof callee === 'string' ? [] : [callee])]
    const candidates = sources.map((each) => this.#candidate(each, setting))
    // A name is often that of options or of a schema, which would be an unknown class if it were one.
    const hasOpenPart = candidates.some(
      ({ uncertainBases: doubts }, at) =>
        typeof sources[at] !== 'string' && doubts.some(({ isOpen }) => isOpen),
    )
    this.#doubt(setting, candidates, { isOpen: isOwn || hasOpenPart, isUndeclared })
  }

  /** An argument of an unknown factory may be a base, or a mixin that is applied to one. */
  #candidate(made: HeritageExpression, setting: Setting): Supertypes {
    const isMixin = this.#factory(made, setting).factory?.fact.returns !== undefined
    return this.#apart(isMixin ? { call: made, args: [] } : made, setting)
  }

  /** What all the alternatives share is certain. */
  #either(alternatives: HeritageExpression[], setting: Setting): void {
    const all = alternatives.map((each) => this.#apart(each, setting))
    const isConditional = all.every(({ uncertainBases: doubts }) => doubts.length === 0)
    let differ = !isConditional
    for (const via of ['extended', 'implemented'] as const) {
      const shared = all[0]![via].filter((origin) =>
        all.every((each) => each[via].some((other) => isSame(origin, other))),
      )
      this.#lineage[via].push(...shared)
      differ ||= all.some((each) => each[via].length > shared.length)
    }
    const isOpen = all.some(({ uncertainBases: doubts }) => doubts.some((each) => each.isOpen))
    if (differ) this.#doubt(setting, all, { isOpen, isConditional, isHidden: true })
  }

  #apart(made: HeritageExpression, setting: Setting): Supertypes {
    return new Tracer(this.start, this.#seen.extended).trace((tracer) => tracer.#follow(made, setting))
  }

  #doubt({ holder, calls }: Setting, candidates: Supertypes[], traits: Partial<UncertainBase>): void {
    const all = candidates.flatMap((each) => [each, ...each.uncertainBases])
    this.#lineage.uncertainBases.push({
      at: [...calls.values()][0]?.setting.holder ?? holder,
      extended: all.flatMap((each) => each.extended),
      implemented: all.flatMap((each) => each.implemented),
      isOpen: false,
      isHidden: calls.size > 0,
      isConditional: false,
      isUndeclared: false,
      ...traits,
    })
  }

  #factory(
    callee: HeritageExpression,
    setting: Setting,
    hops: number = 0,
  ): { factory?: DeclarationModel; origin?: Origin } {
    if (typeof callee !== 'string' || hops > 20) return {}
    const given = argumentFor(callee, setting)
    if (given) return this.#factory(...given, hops + 1)
    const origin = preferring(this.#trace(callee, setting), true)
    const [found] = origin.declarations
    const last = callee.split('.').at(-1)
    if (found?.kind === 'variable' && found.fact.extends && (found.name === last || !callee.includes('.')))
      return this.#factory(found.fact.extends[0]!, { holder: found, calls: NO_CALLS }, hops + 1)
    const factory =
      found?.kind === 'class' ? found.members.find(({ name, fact }) => fact.static && name === last) : found
    return { factory, origin }
  }

  #trace(name: string, { holder }: Setting): Origin {
    const origin = traceName(holder.file, name, holder.fact.callable ? holder : holder.parent)
    if (origin.target && !origin.target.file && !origin.target.package)
      unresolvedTracker(holder.codebase).noteFile(holder.file)
    return origin
  }
}

/** What was passed for a name, if that is a parameter of a factory that is being followed. */
function argumentFor(name: string, { holder, calls }: Setting): [HeritageExpression, Setting] | undefined {
  for (let around: DeclarationModel | undefined = holder; around; around = around.parent) {
    const call = calls.get(around)
    const at = call
      ? around
          .signatures()
          .at(-1)!
          .findIndex((each) => each.name === name.split('.', 1)[0])
      : -1
    if (at === -1) continue
    const given = name.includes('.') ? null : (call!.args[at] ?? null)
    return given === null ? [null, { holder, calls }] : [given, call!.setting]
  }
  return undefined
}

/** A name is traced only as far as the class or the variable whose property it is. */
function isHeldBy({ declarations: [found] }: Origin, dotted: string): boolean {
  const last = dotted.split('.').slice(1).at(-1)
  if (!found || last === undefined || last === found.name) return false
  return found.kind === 'class'
    ? found.members.some(({ name, fact }) => fact.static && name === last)
    : found.kind === 'variable' && !found.fact.extends
}

/** Where a value and a type share a name, a class extends the value and all else means the type. */
function preferring(origin: Origin, value: boolean): Origin {
  const kinds = value ? /^(?:class|variable|function)$/ : /^(?:class|interface|typeAlias)$/
  const fitting = origin.declarations.filter(({ kind }) => kinds.test(kind))
  return fitting.length > 0 ? { ...origin, declarations: fitting } : origin
}
