// The members of a declaration: those written in it and in its bases, and those that only its type shows.
import type { InferredFact, TypeShape } from '../../checker/types/shape'
import type { Codebase } from '../codebase'
import type { DeclarationModel } from '../declaration'
import { declarationsNamed } from './exports'
import { cannotTell } from './heritage'
import { supertypesOf, type UncertainBase } from './supertypes'
import { declarationAt } from './declaration-at'

/** Its own or inherited, and instance members first. Throws if it could have one that nothing shows. */
export function membersNamed(holder: DeclarationModel, name: string): DeclarationModel[] {
  const named = (members: DeclarationModel[]): DeclarationModel[] =>
    members.filter((each) => each.name === name)
  const own = named(holder.members)
  const written = own.length > 0 ? own : named(writtenMembers(holder)).slice(0, 1)
  if (written.length > 0 || isWrittenOut(holder))
    return written.sort((a, b) => Number(a.fact.static ?? false) - Number(b.fact.static ?? false))
  const found = shapeOf(holder).members.filter((part) => part.name === name)
  if (found.length === 0) assertWhole(holder, (member) => member.name === name)
  return found.map((part) => adopt(holder, part))
}

/** The names that pass a test. Throws if there are none, and it could have one that nothing shows. */
export function memberNames(holder: DeclarationModel, test: (name: string) => boolean): string[] {
  const written = writtenMembers(holder).filter(({ fact }) => !fact.implicit)
  const names = [...new Set(written.map(({ name }) => name))].filter(test)
  if (isWrittenOut(holder)) return names
  const all = [
    ...new Set([
      ...names,
      ...shapeOf(holder)
        .members.map(({ name }) => name)
        .filter(test),
    ]),
  ]
  if (all.length === 0) assertWhole(holder, ({ name, fact }) => !fact.implicit && test(name))
  return all
}

export function isFromGenericBase({ parent, fact }: DeclarationModel, heir: DeclarationModel): boolean {
  return parent !== heir && parent?.fact.generic === true && !fact.static
}

/** A member or a parameter as it is written, and then as an heir has it, with its base's type parameters filled in. */
export function declaredAndInherited(
  written: DeclarationModel,
  heir: DeclarationModel | undefined,
): DeclarationModel[] {
  const member = written.kind === 'parameter' ? written.parent! : written
  if (!heir || !isFromGenericBase(member, heir)) return [written]
  const part = shapeOf(heir).members.find((each) => each.name === member.name && !each.static)
  const inherited = part && adopt(heir, part)
  if (member === written) return inherited ? [written, inherited] : [written]
  const signature = written.fact.signature ?? 0
  const at = member.signatures()[signature]!.indexOf(written)
  return [written, inherited?.signatures()[signature]?.[at] ?? []].flat()
}

/** The properties that can be assigned to. Nothing, for a type that is no object. */
export function mutableMembers(holder: DeclarationModel): string[] | undefined {
  const written = holder.fact.listsMembers ? writtenMembers(holder) : []
  const names = written.filter(isMutable).map(({ name }) => name)
  if (names.length > 0 || isWrittenOut(holder)) return names
  const { mutable, isObject } = shapeOf(holder)
  if (mutable.length === 0 || !isObject) assertWhole(holder, isMutable)
  return isObject || holder.fact.listsMembers ? mutable : undefined
}

function isMutable({ kind, fact }: DeclarationModel): boolean {
  return kind === 'property' && !fact.readonly
}

/** With the other parts of a merged declaration. */
function partsOf(holder: DeclarationModel): DeclarationModel[] {
  const merges = (kind: string): string => (kind === 'class' ? 'interface' : kind)
  const namesakes = holder.fact.unbound ? [] : declarationsNamed(holder.file, holder.name, holder.parent)
  return [holder, ...namesakes.filter((each) => each !== holder && merges(each.kind) === merges(holder.kind))]
}

/** All that gives it members. */
function holdersOf(holder: DeclarationModel): DeclarationModel[] {
  const all = new Set(partsOf(holder))
  const traced = new Set<DeclarationModel>()
  for (const each of all) {
    // A base's lineage is part of its heir's, with a mixin's arguments filled in.
    if (traced.has(each)) continue
    for (const base of supertypesOf(each).extended.flatMap((origin) => origin.declarations)) {
      traced.add(base)
      for (const part of partsOf(base)) all.add(part)
    }
  }
  return [...all]
}

function writtenMembers(holder: DeclarationModel): DeclarationModel[] {
  return (holder.fact.listsMembers ? holdersOf(holder) : [holder]).flatMap(({ members }) => members)
}

function isWrittenOut(holder: DeclarationModel): boolean {
  if (!holder.fact.listsMembers) return false
  const isPlain = ({ kind, name, fact }: DeclarationModel): boolean =>
    kind === 'variable'
      ? Boolean(fact.extends ?? fact.extendsExpression)
      : fact.listsMembers === true && !fact.hasUnlistedMembers && !augmentedIn(holder.codebase).has(name)
  const bases = new Set(supertypesOf(holder).extended.flatMap((origin) => origin.declarations))
  const all = holdersOf(holder)
  const lineages = all.filter((each) => !bases.has(each)).map(supertypesOf)
  return (
    all.every(isPlain) &&
    lineages.every(
      ({ extended, uncertainBases: doubts }) =>
        doubts.length === 0 && extended.every((base) => base.declarations.length > 0),
    )
  )
}

/** The names of the interfaces that a `declare module` or a global script may add to. */
function augmentedIn(codebase: Codebase): Set<string> {
  return codebase.memoize(augmentedIn, () => {
    const facts = codebase.all
      .filter((file) => file.record.global && !file.fault)
      .flatMap((file) => file.facts('declarations'))
    return new Set(facts.flatMap(({ kind, name }) => (kind === 'interface' ? name : [])))
  })
}

function shapeOf(holder: DeclarationModel): TypeShape {
  return holder.readType('shape')[0]!
}

/** Throws if its type could be silent about a member that is sought. */
function assertWhole(holder: DeclarationModel, isSought: (member: DeclarationModel) => boolean): void {
  const { unresolvedName } = shapeOf(holder)
  if (unresolvedName !== undefined) throw holder.cannotResolve(unresolvedName)
  if (holder.kind !== 'class') return
  const { uncertainBases: doubts } = supertypesOf(holder)
  const hiding = doubts.find(({ extended, isConditional }) => {
    const bases = extended.flatMap((origin) => origin.declarations)
    // A class that a factory declares is there to be returned. A mere argument may lose members, as to `OmitType`.
    const isLikely = isConditional || bases.some(({ parent }) => parent?.fact.callable)
    return isLikely && bases.some(({ members }) => members.some(isSought))
  })
  if (hiding) throw cannotTell(holder, hiding)
  const isKnown = ({ isConditional, extended }: UncertainBase): boolean =>
    isConditional && extended.every((base) => base.declarations.length > 0)
  if (doubts.length > 0 && doubts.every(isKnown)) return
  if (holder.readType('ancestry')[0]!.isVague) throw cannotTell(holder, doubts[0])
}

function adopt(holder: DeclarationModel, part: InferredFact): DeclarationModel {
  const written = part.site && declarationAt(holder.codebase, part.site)
  return holder.inferredChild(part, ['member', part.name, part.static === true], written)
}
