// Whether and where a member is used, for `beUsed` and `onlyBeUsedBy`.
import { UseFlag } from '../../facts/uses'
import type { ConditionContext } from '../../language/rules/contracts'
import type { DeclarationModel } from '../../model/declaration'
import type { FileModel } from '../../model/file'
import { isMember } from '../../model/kinds'
import type { EntryExports } from '../../model/names/entry-exports'
import type { Reachability } from '../../model/names/reachability'
import { rootNameOf, usesIn, type Reference } from '../../model/names/references'
import { supertypesOf } from '../../model/names/supertypes'
import { possibleUsersIn, UseIndex, usesOf } from '../../model/names/users'
import { isCalledByAngular } from '../../model/uses/angular/uses'
import { MemberUsers, withoutNearbyUse, type MemberUse } from '../../model/uses/member-users'
import type { ValueUse } from '../../model/uses/value-uses'
import type { Finding } from '../../report/finding'
import { remember } from '../../support/collections'
import { declarationsIn, nameOf } from './use-filter'

/** JavaScript calls these members by itself, as `JSON.stringify` calls `toJSON`. */
const CALLED_IMPLICITLY = /^(?:toString|toJSON|valueOf|then|\[Symbol\.\w+\])$/

/** The member, and the other members that the same rule checks. */
function withPeers(member: DeclarationModel, { peers = [] }: ConditionContext): DeclarationModel[] {
  return [...new Set([member, ...(peers.filter(isMember) as DeclarationModel[])])]
}

/** Returns a function that gives a member's users. One search serves all the members of a rule, and those in `more`. */
export function usersFinder(
  context: ConditionContext,
  users: () => readonly FileModel[],
  more: () => readonly DeclarationModel[] = () => [],
): (member: DeclarationModel) => MemberUsers {
  const searches = new Map<DeclarationModel, MemberUsers>()
  return (member) =>
    remember(searches, member, () => {
      const members = [...new Set([...withPeers(member, context), ...more()])]
      const search = new MemberUsers(context.codebase, members, users())
      for (const each of members) searches.set(each, search)
      return search
    })
}

export function memberFinding(member: DeclarationModel, { use, overridden }: MemberUse): Finding {
  const { file, line, column, typeOnly = false } = use
  const key = `uses ${nameOf(member)}`
  const named = overridden?.isExact
    ? overridden.declarations[0]!.qualifiedName
    : 'the member that it overrides'
  const message = `${key} from ${member.file.path}${overridden ? `, through ${named}` : ''}`
  return { file: file.path, line, column, typeOnly, target: member.file.path, key, message }
}

interface MemberUsageOptions {
  /** What the project's entry files export. */
  entryExports(): EntryExports
  /** If given, only the uses that an entry file reaches count. */
  reachability?: Reachability
  /** Whether the uses in a member's own file are ignored. */
  elsewhere?: boolean
}

/** Answers `beUsed` for the members of one rule. */
export class MemberUsage {
  readonly #usersOf: (member: DeclarationModel) => MemberUsers
  /** For each member that has been checked, the full search that must decide on it, if it needs one. */
  readonly #decidedBy = new Map<DeclarationModel, MemberUsers | undefined>()
  readonly #reachTests = new Map<MemberUsers, (use: ValueUse) => boolean>()
  readonly #enumsUsedWhole = new Map<DeclarationModel, boolean>()
  #publicTypes: Set<DeclarationModel> | undefined

  constructor(
    private readonly context: ConditionContext,
    private readonly options: MemberUsageOptions,
  ) {
    this.#usersOf = usersFinder(
      context,
      () => this.#files,
      () => this.#reachableMethods(),
    )
  }

  /** For an unused member, this also reports what could hide a use of it. */
  isUsed(member: DeclarationModel): boolean {
    const users = this.options.reachability ? this.#usersOf(member) : this.#searchIfNeeded(member)
    if (!users || this.#countedUses(member, users).length > 0) return true
    if (this.#isUsedFromOutside(member, users) || this.#isEnumUsedWhole(member.parent!)) return true
    users.reportUnknownReceivers(member, (use) => this.#isInCountedFile(member, use))
    users.reportUnresolvedBase(member)
    return false
  }

  /** All the uses that count. `isUsed` stops at the first, so this costs more. */
  usesOf(member: DeclarationModel): MemberUse[] {
    return this.#countedUses(member, this.#usersOf(member))
  }

  /** For an unused member, a file with a use of it that no entry file reaches. */
  unreachedUserOf(member: DeclarationModel): FileModel | undefined {
    const uses = this.options.reachability ? this.#usersOf(member).of(member) : []
    return uses.find(({ use }) => this.#isInCountedFile(member, use))?.use.file
  }

  get #files(): readonly FileModel[] {
    return possibleUsersIn(this.context.codebase)
  }

  /** Returns nothing if the member is seen to be used without a search of the whole project. */
  #searchIfNeeded(member: DeclarationModel): MemberUsers | undefined {
    if (!this.#decidedBy.has(member)) {
      const members = withPeers(member, this.context).filter((each) => !this.#decidedBy.has(each))
      const candidates = members.filter(
        (each) =>
          each.kind !== 'constructor' && !this.#isPublicOrHook(each) && !this.#isEnumUsedWhole(each.parent!),
      )
      const left = withoutNearbyUse(candidates, this.#files, (each, use) => this.#isInCountedFile(each, use))
      const search = left.length > 0 ? new MemberUsers(this.context.codebase, left, this.#files) : undefined
      for (const each of members) this.#decidedBy.set(each, undefined)
      for (const each of left) this.#decidedBy.set(each, search)
    }
    return this.#decidedBy.get(member)
  }

  #countedUses(member: DeclarationModel, users: MemberUsers): MemberUse[] {
    const { reachability } = this.options
    const isReached =
      reachability && remember(this.#reachTests, users, () => this.#reachTest(reachability, users))
    return users
      .of(member)
      .filter(({ use }) => this.#isInCountedFile(member, use) && (isReached?.(use) ?? true))
  }

  #isInCountedFile(member: DeclarationModel, { file }: ValueUse): boolean {
    return !(this.options.elsewhere && file === member.file)
  }

  /** Whether code outside the project can use it: by its own name, or through a member that it overrides. */
  #isUsedFromOutside(member: DeclarationModel, users: MemberUsers): boolean {
    return (
      this.#isPublicOrHook(member) ||
      users
        .overriddenBy(member)
        .some(({ target, declarations }) => !target?.file || declarations.some(this.#isPublic))
    )
  }

  #isPublicOrHook(member: DeclarationModel): boolean {
    return this.#isPublic(member) || CALLED_IMPLICITLY.test(member.name) || isCalledByAngular(member)
  }

  /** Whether it is a member, other than a private one, of a type that an entry file exports. */
  readonly #isPublic = ({ parent, fact }: DeclarationModel): boolean => {
    this.#publicTypes ??= withBasesAndParts(this.options.entryExports().list())
    return fact.visibility !== 'private' && parent !== undefined && this.#publicTypes.has(parent)
  }

  /** `Object.values(Role)` and `Role[key]` use every member of the enum `Role`. */
  #isEnumUsedWhole(owner: DeclarationModel): boolean {
    if (owner.kind !== 'enum') return false
    const { elsewhere, reachability } = this.options
    const counts = (reference: Reference): boolean =>
      !(elsewhere && reference.file === owner.file) &&
      (reachability?.hasUse(reference) ?? true) &&
      isUsedAsValue(reference, owner)
    return remember(this.#enumsUsedWhole, owner, () =>
      UseIndex.of(this.context.codebase)
        .usersOf(owner)
        .some((user) => usesOf(owner, user).some(counts)),
    )
  }

  /** With `reachable`, the methods of every reachable file: a use inside one counts only if that method is used too. */
  #reachableMethods(): DeclarationModel[] {
    const files = this.#files.filter((file) => this.options.reachability?.hasFile(file))
    return declarationsIn(files).filter(
      (each): each is DeclarationModel => each !== undefined && runsOnlyIfUsed(each),
    )
  }

  /** Returns a test for whether an entry file reaches a use, by way of methods that are themselves reached. */
  #reachTest(reachability: Reachability, users: MemberUsers): (use: ValueUse) => boolean {
    const methods = new Set(this.#reachableMethods())
    const methodAround = (code: DeclarationModel | undefined): DeclarationModel | undefined =>
      !code || methods.has(code) ? code : methodAround(code.parent)
    // The key `undefined` stands for the code outside any method.
    const usedBy = new Map<DeclarationModel | undefined, DeclarationModel[]>()
    for (const method of methods)
      for (const { use } of users.of(method))
        if (reachability.hasCode(use.file, use.referrer))
          remember(usedBy, methodAround(use.referrer), () => []).push(method)
    const live = new Set([undefined, ...[...methods].filter((each) => this.#isUsedFromOutside(each, users))])
    for (const each of live) for (const next of usedBy.get(each) ?? []) live.add(next)
    return ({ file, referrer }) => reachability.hasCode(file, referrer) && live.has(methodAround(referrer))
  }
}

/** The declarations, the classes that they extend, and what their namespaces export. */
function withBasesAndParts(declarations: readonly DeclarationModel[]): Set<DeclarationModel> {
  const all = new Set(declarations)
  for (const each of all) {
    const bases = each.fact.extends ? supertypesOf(each).extended : []
    for (const base of bases.flatMap((origin) => origin.declarations)) all.add(base)
    for (const part of each.children) if (part.fact.exported) all.add(part)
  }
  return all
}

/** A decorated member may be called by a framework, and a property's initializer runs whenever its class is created. */
function runsOnlyIfUsed({ kind, fact }: DeclarationModel): boolean {
  return (
    !fact.decorators && (kind === 'method' || (kind === 'property' && (fact.callable || !fact.initializer)))
  )
}

/** Whether the file of a reference uses the enum itself as a value, and not only `Role.Admin` or the type. */
function isUsedAsValue({ file, local }: Reference, { name }: DeclarationModel): boolean {
  return usesIn(file).some(
    ([dotted, flags]) =>
      (flags & ~UseFlag.global) === UseFlag.module &&
      rootNameOf(dotted) === local &&
      (dotted === local || dotted.endsWith(`.${name}`)),
  )
}
