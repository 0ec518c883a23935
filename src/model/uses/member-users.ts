// Who uses a member: `ValueUses` seen from the other end, with overrides and Angular's templates taken into account.
import { OVERRIDES } from '../../checker/uses/overrides'
import { groupBy, remember } from '../../support/collections'
import type { Codebase } from '../codebase'
import type { DeclarationModel } from '../declaration'
import type { FileModel } from '../file'
import { isInside } from '../names/references'
import { usesInTemplates } from './angular/uses'
import { filesMentioning, filesReaching, type FileTest } from './file-filters'
import { constructorsRunBy, MemberSet, resolveLocation, type ResolvedLocation } from './resolved-location'
import { reportUnknownReceiver, ValueUses, type ValueUse } from './value-uses'

export interface MemberUse {
  use: ValueUse
  /** Set if the code names a member that this one overrides or implements, such as `Repo.save` for `SqlRepo.save`. */
  overridden?: ResolvedLocation
  /** Whether it is only a template's mention of the same name, on a value of unknown type. */
  isGuess?: boolean
}

const namesOf = (members: Iterable<DeclarationModel>): Set<string> =>
  new Set(Array.from(members, ({ name }) => name))

const filesOf = (members: Iterable<DeclarationModel>): Set<FileModel> =>
  new Set(Array.from(members, ({ file }) => file))

/**
 * The members for which a quick search finds no use that `counts`. Only those need `MemberUsers` to tell whether they
 * are used at all. Most members are used close to home, so the search widens in steps, each for the members that are
 * left: templates, which need no checker, then the members' own files, then the files that import those.
 */
export function withoutNearbyUse(
  members: readonly DeclarationModel[],
  users: readonly FileModel[],
  counts: (member: DeclarationModel, use: ValueUse) => boolean,
): DeclarationModel[] {
  const left = new Set(members)
  const noteUse = (member: DeclarationModel, use: ValueUse): void => {
    if (!isInside(use.referrer, member) && counts(member, use)) left.delete(member)
  }
  const searchIn = (isNearby: FileTest): void => {
    const names = namesOf(left)
    const sought = new MemberSet([...left])
    const uses = new ValueUses('members', { names, isRelevant: filesMentioning(names) })
    for (const use of uses.inAll(users.filter(isNearby)))
      for (const member of use.declared.flatMap((each) => sought.find(each))) noteUse(member, use)
  }

  for (const [member, use] of usesInTemplates(members, users)) noteUse(member, use)
  const ownFiles = filesOf(left)
  searchIn((file) => ownFiles.has(file))
  if (left.size > 0) searchIn(filesReaching(members[0]!.codebase, filesOf(left)))
  return [...left]
}

/** Every use that the files in `users` make of the given members. */
export class MemberUsers {
  readonly #uses = new Map<DeclarationModel, MemberUse[]>()
  /** For a member of a base class or an interface, which of the given members override or implement it. */
  readonly #overriders = new Map<ResolvedLocation, Set<DeclarationModel>>()
  readonly #overridden = new Map<DeclarationModel, Set<ResolvedLocation>>()
  readonly #unresolvedBases = new Map<DeclarationModel, string>()
  readonly #unknownByName: Map<string, ValueUse[]>

  constructor(
    private readonly codebase: Codebase,
    members: readonly DeclarationModel[],
    private readonly users: readonly FileModel[],
  ) {
    const sought = new MemberSet(members.filter(({ kind }) => kind !== 'constructor'))
    const constructors = new Set(members.filter(({ kind }) => kind === 'constructor'))
    this.#findOverrides(sought)
    const reaches = this.#filesThatCanHold(members)

    const names = namesOf(sought.members)
    const uses = new ValueUses('members', { names, isRelevant: filesMentioning(names, reaches) }).inAll(users)
    for (const use of uses) {
      for (const declared of use.declared) {
        for (const member of sought.find(declared)) this.#add(member, { use })
        for (const member of this.#overriders.get(declared) ?? [])
          this.#add(member, { use, overridden: declared })
      }
    }
    const calls = constructors.size > 0 ? new ValueUses('calls', { isRelevant: reaches }).inAll(users) : []
    for (const use of calls)
      for (const each of use.declared.flatMap(constructorsRunBy))
        if (constructors.has(each)) this.#add(each, { use })
    const unknown = [...uses, ...this.#addTemplateUses(sought)].filter((use) => use.unknown !== undefined)
    this.#unknownByName = groupBy(unknown, ({ name }) => name)
  }

  /** The uses of a member, without those in its own body. */
  of(member: DeclarationModel): readonly MemberUse[] {
    return this.#uses.get(member) ?? []
  }

  /** The members that this one overrides or implements, in all its supertypes. */
  overriddenBy(member: DeclarationModel): ResolvedLocation[] {
    return [...(this.#overridden.get(member) ?? [])]
  }

  /** Reports each access of the member's name on a receiver of unknown type, since it may be a use. */
  reportUnknownReceivers(member: DeclarationModel, counts: (use: ValueUse) => boolean): void {
    for (const use of this.#unknownByName.get(member.name) ?? []) if (counts(use)) reportUnknownReceiver(use)
  }

  /** Reports a base type that could not be resolved, since the member may override one of its members. */
  reportUnresolvedBase(member: DeclarationModel): void {
    const { file, line, column } = member
    const unknown = this.#unresolvedBases.get(member)
    if (unknown !== undefined) reportUnknownReceiver({ file, line, column, unknown })
  }

  #add(member: DeclarationModel, found: MemberUse): void {
    const known = remember(this.#uses, member, () => [])
    if (!isInside(found.use.referrer, member) && known.at(-1)?.use !== found.use) known.push(found)
  }

  /** Returns the uses that it added. */
  #addTemplateUses({ members }: MemberSet): ValueUse[] {
    const baseLocations = groupBy(this.#overriders.keys(), ({ isExact, declarations }) =>
      isExact ? declarations[0] : undefined,
    )
    const own = new Set(members)
    const sought = [...members, ...baseLocations.keys()].filter((each) => each !== undefined)
    return usesInTemplates(sought, this.users).map(([member, use]) => {
      const isGuess = use.unknown !== undefined
      if (own.has(member)) this.#add(member, { use, isGuess })
      for (const overridden of baseLocations.get(member) ?? [])
        for (const overrider of this.#overriders.get(overridden)!)
          this.#add(overrider, { use, overridden, isGuess })
      return use
    })
  }

  /** The files that can hold a value with one of the members, or with a member that one of them overrides. */
  #filesThatCanHold(members: readonly DeclarationModel[]): FileTest {
    const { codebase } = this
    const baseFiles = [...this.#overriders.keys()].map(({ target }) => codebase.file(target?.file))
    // A member that is declared in a package, or that only a type shows, can turn up in any file.
    if (baseFiles.includes(undefined) || members.some(({ index }) => index < 0)) return () => true
    return filesReaching(codebase, [...filesOf(members), ...(baseFiles as FileModel[])])
  }

  #findOverrides(sought: MemberSet): void {
    const { codebase } = this
    const inSubtypes = sought.members.filter(({ parent }) => parent!.fact.extends ?? parent!.fact.implements)
    // In `class B extends A implements I`, a member that B only inherits from A can implement one of I.
    const extendsAndImplements = (file: FileModel): boolean =>
      !file.fault && file.facts('declarations').some((fact) => fact.extends && fact.implements)
    const subclassFiles = codebase.files
      .filter(filesReaching(codebase, filesOf(sought.members)))
      .filter(extendsAndImplements)
    const files = [...new Set([...filesOf(inSubtypes), ...subclassFiles])]
    for (const { locations, pairs, withUnresolvedBase } of codebase.checker.ask(() => OVERRIDES, files)) {
      const at = (index: number): ResolvedLocation => resolveLocation(codebase, locations[index]!)
      for (const [own, overridden] of pairs) {
        for (const member of sought.find(at(own))) {
          remember(this.#overriders, at(overridden), () => new Set()).add(member)
          remember(this.#overridden, member, () => new Set()).add(at(overridden))
        }
      }
      for (const [own, written] of withUnresolvedBase)
        for (const member of sought.find(at(own))) this.#unresolvedBases.set(member, written)
    }
  }
}
