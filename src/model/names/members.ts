// The members of a declaration: those written in it and in its supertypes, and those that only the checker can infer.
// Syntax answers where it can, so that the checker is seldom loaded.
import type { InferredFact, TypeShape } from '../../checker/types/shape'
import type { Codebase } from '../codebase'
import type { DeclarationModel } from '../declaration'
import { declarationAt } from './declaration-at'
import { declarationsNamed } from './exports'
import { cannotTellBaseError } from './heritage'
import { supertypesOf, type UncertainBase, type Supertypes } from './supertypes'

/** The own or inherited members of that name, instance members first. Throws if an unknown base may have one. */
export function membersNamed(owner: DeclarationModel, name: string): DeclarationModel[] {
  const named = (members: DeclarationModel[]): DeclarationModel[] =>
    members.filter((each) => each.name === name)
  const own = named(owner.members)
  const written = own.length > 0 ? own : named(writtenMembers(owner)).slice(0, 1)
  if (written.length > 0 || areAllMembersWritten(owner))
    return written.sort((a, b) => Number(a.fact.static ?? false) - Number(b.fact.static ?? false))
  const found = shapeOf(owner).members.filter((part) => part.name === name)
  if (found.length === 0) assertNoneHidden(owner, (member) => member.name === name)
  return found.map((part) => inferredMemberOf(owner, part))
}

/** The names of the members that pass a test. Throws if there are none, and a base that cannot be followed may have one. */
export function memberNames(owner: DeclarationModel, test: (name: string) => boolean): string[] {
  const written = writtenMembers(owner).filter(({ fact }) => !fact.implicit)
  const names = [...new Set(written.map(({ name }) => name))].filter(test)
  if (areAllMembersWritten(owner)) return names
  const inferred = shapeOf(owner).members.map(({ name }) => name)
  const all = [...new Set([...names, ...inferred.filter(test)])]
  if (all.length === 0) assertNoneHidden(owner, ({ name, fact }) => !fact.implicit && test(name))
  return all
}

export function isFromGenericBase({ parent, fact }: DeclarationModel, subtype: DeclarationModel): boolean {
  return parent !== subtype && parent?.fact.generic === true && !fact.static
}

/** A member or a parameter as it is declared, and then as a subtype inherits it, with the type arguments filled in. */
export function declaredAndInherited(
  written: DeclarationModel,
  subtype: DeclarationModel | undefined,
): DeclarationModel[] {
  const member = written.kind === 'parameter' ? written.parent! : written
  if (!subtype || !isFromGenericBase(member, subtype)) return [written]
  const part = shapeOf(subtype).members.find((each) => each.name === member.name && !each.static)
  const inherited = part && inferredMemberOf(subtype, part)
  if (member === written) return inherited ? [written, inherited] : [written]
  const signature = written.fact.signature ?? 0
  const at = member.signatures()[signature]!.indexOf(written)
  return [written, inherited?.signatures()[signature]?.[at] ?? []].flat()
}

/** The properties that can be assigned to. Nothing, for a type that is no object. */
export function mutableMembers(owner: DeclarationModel): string[] | undefined {
  const written = owner.fact.listsMembers ? writtenMembers(owner) : []
  const names = written.filter(isMutable).map(({ name }) => name)
  if (names.length > 0 || areAllMembersWritten(owner)) return names
  const { mutable, isObject } = shapeOf(owner)
  if (mutable.length === 0 || !isObject) assertNoneHidden(owner, isMutable)
  return isObject || owner.fact.listsMembers ? mutable : undefined
}

function isMutable({ kind, fact }: DeclarationModel): boolean {
  return kind === 'property' && !fact.readonly
}

/** A declaration and those that merge with it, such as two interfaces of one name. */
function mergedPartsOf(owner: DeclarationModel): DeclarationModel[] {
  const merges = (kind: string): string => (kind === 'class' ? 'interface' : kind)
  const sameNamed = owner.fact.unbound ? [] : declarationsNamed(owner.file, owner.name, owner.parent)
  return [owner, ...sameNamed.filter((each) => each !== owner && merges(each.kind) === merges(owner.kind))]
}

/** The declarations that give it members: itself, its supertypes, and all that merge with those. */
function memberSourcesOf(owner: DeclarationModel): DeclarationModel[] {
  const all = new Set(mergedPartsOf(owner))
  const traced = new Set<DeclarationModel>()
  for (const each of all) {
    // A base's supertypes are already among those of its subtype, with a mixin's arguments filled in.
    if (traced.has(each)) continue
    for (const base of supertypesOf(each).extended.flatMap((origin) => origin.declarations)) {
      traced.add(base)
      for (const part of mergedPartsOf(base)) all.add(part)
    }
  }
  return [...all]
}

function writtenMembers(owner: DeclarationModel): DeclarationModel[] {
  return (owner.fact.listsMembers ? memberSourcesOf(owner) : [owner]).flatMap(({ members }) => members)
}

function areAllMembersWritten(owner: DeclarationModel): boolean {
  if (!owner.fact.listsMembers) return false
  const isPlain = ({ kind, name, fact }: DeclarationModel): boolean =>
    kind === 'variable'
      ? Boolean(fact.extends ?? fact.extendsExpression)
      : fact.listsMembers === true && !fact.hasUnlistedMembers && !augmentedNamesIn(owner.codebase).has(name)
  const bases = new Set(supertypesOf(owner).extended.flatMap((origin) => origin.declarations))
  const all = memberSourcesOf(owner)
  const supertypes = all.filter((each) => !bases.has(each)).map(supertypesOf)
  const isCertain = ({ extended, uncertainBases }: Supertypes): boolean =>
    uncertainBases.length === 0 && extended.every((base) => base.declarations.length > 0)
  return all.every(isPlain) && supertypes.every(isCertain)
}

/** The names of the interfaces that a `declare module` or a global script may add to. */
function augmentedNamesIn(codebase: Codebase): Set<string> {
  return codebase.memoize(augmentedNamesIn, () => {
    const facts = codebase.all
      .filter((file) => file.record.global && !file.fault)
      .flatMap((file) => file.facts('declarations'))
    return new Set(facts.flatMap(({ kind, name }) => (kind === 'interface' ? name : [])))
  })
}

function shapeOf(owner: DeclarationModel): TypeShape {
  return owner.readType('shape')[0]!
}

/** Throws if the checker's type may lack a wanted member that the class has at run time. */
function assertNoneHidden(owner: DeclarationModel, isWanted: (member: DeclarationModel) => boolean): void {
  const { unresolvedName } = shapeOf(owner)
  if (unresolvedName !== undefined) throw owner.cannotResolve(unresolvedName)
  if (owner.kind !== 'class') return
  const { uncertainBases } = supertypesOf(owner)
  const hiding = uncertainBases.find(({ extended, isConditional }) => {
    const bases = extended.flatMap((origin) => origin.declarations)
    // A class that a factory declares is likely to be returned. A mere argument may lose members, as in `OmitType`.
    const isLikely = isConditional || bases.some(({ parent }) => parent?.fact.callable)
    return isLikely && bases.some(({ members }) => members.some(isWanted))
  })
  if (hiding) throw cannotTellBaseError(owner, hiding)
  const isKnown = ({ isConditional, extended }: UncertainBase): boolean =>
    isConditional && extended.every((base) => base.declarations.length > 0)
  if (uncertainBases.length > 0 && uncertainBases.every(isKnown)) return
  if (owner.readType('ancestry')[0]!.isVague) throw cannotTellBaseError(owner, uncertainBases[0])
}

function inferredMemberOf(owner: DeclarationModel, part: InferredFact): DeclarationModel {
  const written = part.site && declarationAt(owner.codebase, part.site)
  return owner.inferredChild(part, ['member', part.name, part.static === true], written)
}
