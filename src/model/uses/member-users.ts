// Who uses a member: the uses on values, seen from their other end.
import { OVERRIDES } from '../../checker/uses/overrides'
import { groupBy, remember } from '../../support/collections'
import type { Codebase } from '../codebase'
import type { DeclarationModel } from '../declaration'
import type { FileModel } from '../file'
import { isInside } from '../names/references'
import { usesInTemplates } from './angular/uses'
import { constructorsRunBy, resolveLocation, MemberSet, type ResolvedLocation } from './resolved-location'
import { filesReaching, filesMentioning } from './file-filters'
import { reportUnknownReceiver, ValueUses, type ValueUse } from './value-uses'

export interface MemberUse {
  use: ValueUse
  /** The member that is named there, if that is one which this member overrides or implements. */
  overridden?: ResolvedLocation
  /** A template names a member of that name, on a value whose type is not known. */
  isGuess?: boolean
}

/** The uses that some files make of some members. */
export class MemberUsers {
  readonly #uses = new Map<DeclarationModel, MemberUse[]>()
  readonly #overridden = new Map<DeclarationModel, Set<ResolvedLocation>>()
  readonly #lostBases = new Map<DeclarationModel, string>()
  readonly #unknown: Map<string, ValueUse[]>

  constructor(
    private readonly codebase: Codebase,
    members: readonly DeclarationModel[],
    private readonly users: readonly FileModel[],
  ) {
    const named = new MemberSet(members.filter(({ kind }) => kind !== 'constructor'))
    const constructors = new Set(members.filter(({ kind }) => kind === 'constructor'))
    const overriders = this.#findOverriders(named)
    const homes = [...overriders.keys()].map(({ target }) => codebase.file(target?.file))
    const isOpen = homes.includes(undefined) || members.some(({ index }) => index < 0)
    const reaches = isOpen ? (): boolean => true : this.#reaching(members, homes as FileModel[])

    const uses = this.#all(
      'members',
      filesMentioning(new Set(named.members.map(({ name }) => name)), reaches),
    )
    for (const use of uses) {
      for (const declared of use.declared) {
        for (const member of named.find(declared)) this.#note(member, { use })
        for (const member of overriders.get(declared) ?? []) this.#note(member, { use, overridden: declared })
      }
    }
    for (const use of constructors.size > 0 ? this.#all('calls', reaches) : [])
      for (const each of use.declared.flatMap(constructorsRunBy))
        if (constructors.has(each)) this.#note(each, { use })
    const guesses = this.#noteTemplates(named, overriders)
    const unknown = uses.filter((use) => use.unknown !== undefined)
    this.#unknown = groupBy([...unknown, ...guesses], ({ name }) => name)
  }

  /** Returns the uses that are only guessed. */
  #noteTemplates(named: MemberSet, overriders: Map<ResolvedLocation, Set<DeclarationModel>>): ValueUse[] {
    const bases = groupBy(overriders.keys(), ({ isExact, declarations }) =>
      isExact ? declarations[0] : undefined,
    )
    const members = new Set(named.members)
    const sought = [...members, ...bases.keys()].filter((each) => each !== undefined)
    return usesInTemplates(sought, this.users).flatMap(([member, use]) => {
      const isGuess = use.unknown !== undefined
      if (members.has(member)) this.#note(member, { use, isGuess })
      for (const overridden of bases.get(member) ?? [])
        for (const heir of overriders.get(overridden)!) this.#note(heir, { use, overridden, isGuess })
      return isGuess ? use : []
    })
  }

  /** A member's use of itself is none. */
  of(member: DeclarationModel): readonly MemberUse[] {
    return this.#uses.get(member) ?? []
  }

  /** What it overrides or implements, all the way up. */
  overriddenBy(member: DeclarationModel): ResolvedLocation[] {
    return [...(this.#overridden.get(member) ?? [])]
  }

  /** Says what could be a use of it, and could not be resolved. */
  reportUnknownReceivers(member: DeclarationModel, counts: (use: ValueUse) => boolean = () => true): void {
    for (const use of this.#unknown.get(member.name) ?? []) if (counts(use)) reportUnknownReceiver(use)
  }

  /** Says so if a base that could not be resolved may have a member that this one overrides. */
  reportUnresolvedBase(member: DeclarationModel): void {
    const { file, line, column } = member
    const unknown = this.#lostBases.get(member)
    if (unknown !== undefined) reportUnknownReceiver({ file, line, column, unknown })
  }

  #note(member: DeclarationModel, found: MemberUse): void {
    const known = remember(this.#uses, member, () => [])
    if (!isInside(found.use.maker, member) && known.at(-1)?.use !== found.use) known.push(found)
  }

  #all(kind: 'members' | 'calls', matters: (file: FileModel) => boolean): ValueUse[] {
    const uses = new ValueUses(kind, matters, () => this.users)
    return this.users.flatMap((file) => uses.in(file))
  }

  #reaching(members: readonly DeclarationModel[], more: FileModel[] = []): (file: FileModel) => boolean {
    const { codebase } = this
    return filesReaching(codebase, new Set([...members.map(({ file }) => file), ...more]))
  }

  #findOverriders(named: MemberSet): Map<ResolvedLocation, Set<DeclarationModel>> {
    const { codebase } = this
    const inheriting = named.members.filter(({ parent }) => parent!.fact.extends ?? parent!.fact.implements)
    // An heir can implement an interface with a member that it only inherits.
    const joinsBoth = (file: FileModel): boolean =>
      !file.fault && file.facts('declarations').some((fact) => fact.extends && fact.implements)
    const heirs = codebase.files.filter(this.#reaching(named.members)).filter(joinsBoth)
    const files = [...new Set([...inheriting.map(({ file }) => file), ...heirs])]
    const overriders = new Map<ResolvedLocation, Set<DeclarationModel>>()
    for (const { locations: places, pairs, withUnresolvedBase: unknown } of codebase.checker.ask(
      OVERRIDES,
      files,
    )) {
      const at = (index: number): ResolvedLocation => resolveLocation(codebase, places[index]!)
      for (const [own, other] of pairs) {
        for (const member of named.find(at(own))) {
          remember(overriders, at(other), () => new Set()).add(member)
          remember(this.#overridden, member, () => new Set()).add(at(other))
        }
      }
      for (const [own, written] of unknown)
        for (const member of named.find(at(own))) this.#lostBases.set(member, written)
    }
    return overriders
  }
}
