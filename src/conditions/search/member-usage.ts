// What `beUsed` and `onlyBeUsedBy` need to know of a member.
import { Use } from '../../facts/uses'
import type { ConditionContext } from '../../language/rules/contracts'
import type { DeclarationModel } from '../../model/declaration'
import type { FileModel } from '../../model/file'
import { supertypesOf } from '../../model/names/supertypes'
import type { EntryExports } from '../../model/names/entry-exports'
import type { Reachability } from '../../model/names/reachability'
import { isMember, rootNameOf, usesIn, type Reference } from '../../model/names/references'
import { UseIndex, possibleUsersIn, usesOf } from '../../model/names/users'
import { isCalledByAngular } from '../../model/uses/angular/uses'
import { MemberUsers, type MemberUse } from '../../model/uses/member-users'
import type { ValueUse } from '../../model/uses/value-uses'
import type { Finding } from '../../report/finding'
import { remember } from '../../support/collections'
import { declarationsIn, nameOf } from './use-filter'

/** The language calls these by itself. */
const CALLED_UNSEEN = /^(?:toString|toJSON|valueOf|then|\[Symbol\.\w+\])$/

/** One search serves all the members of a rule. */
export function usersFinder(
  { codebase, peers = [] }: ConditionContext,
  users: () => readonly FileModel[],
  more: () => readonly DeclarationModel[] = () => [],
): (member: DeclarationModel) => MemberUsers {
  const found = new Map<DeclarationModel, MemberUsers>()
  return (member) =>
    remember(found, member, () => {
      const members = [...new Set([member, ...(peers.filter(isMember) as DeclarationModel[]), ...more()])]
      const made = new MemberUsers(codebase, members, users())
      for (const each of members) found.set(each, made)
      return made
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

/** Tells the members that code outside the project can use. `published` is what the entries export. */
function outsideUse(
  published: readonly DeclarationModel[],
): (member: DeclarationModel, users: MemberUsers) => boolean {
  const types = new Set(published)
  for (const each of types) {
    const bases = each.fact.extends ? supertypesOf(each).extended : []
    for (const base of bases.flatMap((origin) => origin.declarations)) types.add(base)
    for (const part of each.children) if (part.fact.exported) types.add(part)
  }
  const isOffered = ({ parent, fact }: DeclarationModel): boolean =>
    fact.visibility !== 'private' && parent !== undefined && types.has(parent)
  return (member, users) =>
    isOffered(member) ||
    CALLED_UNSEEN.test(member.name) ||
    isCalledByAngular(member) ||
    users
      .overriddenBy(member)
      .some(({ target, declarations }) => !target?.file || declarations.some(isOffered))
}

function methodsIn(files: readonly FileModel[]): DeclarationModel[] {
  return declarationsIn(files).filter(
    (each): each is DeclarationModel => each !== undefined && waitsForUse(each),
  )
}

/** Its code runs only if it is used. A decorator may hand it to a framework, and an initializer runs with its class. */
function waitsForUse({ kind, fact }: DeclarationModel): boolean {
  return (
    !fact.decorators && (kind === 'method' || (kind === 'property' && (fact.callable || !fact.initializer)))
  )
}

/** Tells the uses that an entry reaches, through methods that are themselves reached. */
function reachedUses(
  reached: Reachability,
  methods: readonly DeclarationModel[],
  users: MemberUsers,
  isUsedOutside: (member: DeclarationModel) => boolean,
): (use: ValueUse) => boolean {
  const waiting = new Set(methods)
  const gateOf = (maker: DeclarationModel | undefined): DeclarationModel | undefined =>
    !maker || waiting.has(maker) ? maker : gateOf(maker.parent)
  const used = new Map<DeclarationModel | undefined, DeclarationModel[]>()
  for (const method of methods)
    for (const { use } of users.of(method))
      if (reached.hasCode(use.file, use.maker)) remember(used, gateOf(use.maker), () => []).push(method)
  const live = new Set([undefined, ...methods.filter(isUsedOutside)])
  for (const each of live) for (const next of used.get(each) ?? []) live.add(next)
  return ({ file, maker }) => reached.hasCode(file, maker) && live.has(gateOf(maker))
}

/** `Object.values(Role)` and `Role[key]` use every member of an enum. */
function takesWhole(reference: Reference, { name }: DeclarationModel): boolean {
  const { file, local } = reference
  return usesIn(file).some(
    ([dotted, flags]) =>
      (flags & ~Use.global) === Use.module &&
      rootNameOf(dotted) === local &&
      (dotted === local || dotted.endsWith(`.${name}`)),
  )
}

interface Usage {
  /** The uses that count. */
  found: MemberUse[]
  isUsedOutside: boolean
  /** A file with a use that no entry reaches. */
  unreached?: FileModel
}

export function memberUsage(
  context: ConditionContext,
  {
    published,
    reached,
    elsewhere,
  }: { published(): EntryExports; reached?: Reachability; elsewhere?: boolean },
): (member: DeclarationModel) => Usage {
  const files = (): readonly FileModel[] => possibleUsersIn(context.codebase)
  const methods = (): DeclarationModel[] =>
    reached ? methodsIn(files().filter((file) => reached.hasFile(file))) : []
  const usersOf = usersFinder(context, files, methods)
  const reachTests = new Map<MemberUsers, (use: ValueUse) => boolean>()
  const wholes = new Map<DeclarationModel, boolean>()
  const isTakenWhole = (owner: DeclarationModel): boolean => {
    const counts = (reference: Reference): boolean =>
      !(elsewhere && reference.file === owner.file) &&
      (reached?.hasUse(reference) ?? true) &&
      takesWhole(reference, owner)
    const users = (): FileModel[] => UseIndex.of(context.codebase).usersOf(owner)
    return (
      owner.kind === 'enum' &&
      remember(wholes, owner, () => users().some((user) => usesOf(owner, user).some(counts)))
    )
  }
  let isOpen: ReturnType<typeof outsideUse> | undefined
  return (member) => {
    const users = usersOf(member)
    const isOutside = (each: DeclarationModel): boolean =>
      (isOpen ??= outsideUse(published().list()))(each, users)
    const isReached =
      reached && remember(reachTests, users, () => reachedUses(reached, methods(), users, isOutside))
    const counts = ({ file }: ValueUse): boolean => !(elsewhere && file === member.file)
    const uses = users.of(member).filter(({ use }) => counts(use))
    const found = uses.filter(({ use }) => isReached?.(use) ?? true)
    const isUsedOutside = isOutside(member) || isTakenWhole(member.parent!)
    if (found.length === 0 && !isUsedOutside) {
      users.reportUnknownReceivers(member, counts)
      users.reportUnresolvedBase(member)
    }
    return { found, isUsedOutside, unreached: uses[0]?.use.file }
  }
}
