// Decides whether a class inherits from something. Syntax is tried first, and the type checker only where the base
// comes from a mixin or a factory that syntax cannot follow.
import { remember } from '../../support/collections'
import { CannotCheckError } from '../../support/errors'
import type { Codebase } from '../codebase'
import type { DeclarationModel } from '../declaration'
import type { FileModel } from '../file'
import { assertReadable } from '../readable'
import { declarationAt } from './declaration-at'
import type { Origin } from './exports'
import { isSameOrigin, supertypesOf, type UncertainBase, type HeritageKind } from './supertypes'

/**
 * Whether any supertype passes a test. Throws if neither syntax nor the checker can tell. A package's factory leads to
 * the project's classes only by its arguments, so the checker is spared unless the wanted class `mayBeInstalled`.
 */
export function inherits(
  subtype: DeclarationModel,
  kind: HeritageKind,
  matches: (origin: Origin) => boolean,
  mayBeInstalled: boolean = false,
): boolean {
  const supertypes = supertypesOf(subtype)
  if (supertypes[kind].some(matches)) return true
  const relevant = supertypes.uncertainBases.filter((base) => base.mayBeAnyClass || base[kind].some(matches))
  if (relevant.length === 0 && !(mayBeInstalled && supertypes.uncertainBases.length > 0)) return false
  // The type of `flag ? A : B` is often that of one branch alone, so the checker cannot decide it.
  const choice = relevant.find((base) => base.isConditional)
  if (choice) throw cannotTellBaseError(subtype, choice)

  const { codebase } = subtype
  const [ancestry] = codebase.checker.among(hasUncertainBases, () => subtype.readType('ancestry'))
  const typed = ancestry![kind].map((site): Origin => {
    const declaration = declarationAt(codebase, site)
    return { name: declaration?.name ?? site[3], declarations: declaration ? [declaration] : [] }
  })
  const written = relevant.flatMap((base) => base[kind])
  const confirmed = written.filter((origin) => typed.some((each) => isSameOrigin(each, origin)))
  if ([...typed, ...confirmed].some(matches)) return true

  const undecided = relevant.filter(
    (base) => ancestry!.isVague || (base.isInsideFactory && base[kind].some(matches)),
  )
  if (undecided.length === 0) return false
  // Nothing is known of a factory that is declared nowhere, so it is taken to extend its arguments.
  if (undecided.some((base) => base.isUndeclared && base[kind].some(matches))) return true
  throw cannotTellBaseError(subtype, undecided[0]!)
}

export function cannotTellBaseError(
  subtype: DeclarationModel,
  base: UncertainBase | undefined,
): CannotCheckError {
  const at = base?.at ?? subtype
  return new CannotCheckError(
    `Cannot tell what ${subtype.labelWithPosition} inherits from: neither the code nor the type of ${at === subtype ? 'its base' : `what ${at.labelWithPosition} builds on`} shows it. ` +
      "Give the factory a return type that names its base, install its package's types, or leave the class out with .except().",
  )
}

function hasUncertainBases(file: FileModel): boolean {
  return file.declarations.some(
    (each) => each?.kind === 'class' && supertypesOf(each).uncertainBases.length > 0,
  )
}

/** The declarations that it extends for certain, and those that it might. */
function possibleBasesOf(subtype: DeclarationModel): DeclarationModel[] {
  const supertypes = supertypesOf(subtype)
  return [supertypes, ...supertypes.uncertainBases].flatMap(({ extended }) =>
    extended.flatMap((origin) => origin.declarations),
  )
}

/** Any one class or interface of the project that extends it. */
export function findSubtype(base: DeclarationModel): DeclarationModel | undefined {
  const { possible, open } = possibleSubtypesIn(base.codebase)
  const isSubtype = (subtype: DeclarationModel): boolean =>
    subtype !== base && inherits(subtype, 'extended', (origin) => origin.declarations.includes(base))
  return possible.get(base)?.find(isSubtype) ?? (base.kind === 'class' ? open.find(isSubtype) : undefined)
}

function possibleSubtypesIn(codebase: Codebase): {
  possible: Map<DeclarationModel, DeclarationModel[]>
  open: DeclarationModel[]
} {
  return codebase.memoize(possibleSubtypesIn, () => {
    assertReadable(codebase.files)
    const possible = new Map<DeclarationModel, DeclarationModel[]>()
    const open: DeclarationModel[] = []
    for (const subtype of codebase.files.flatMap((file) => file.declarations)) {
      if (subtype?.kind !== 'class' && subtype?.kind !== 'interface') continue
      for (const base of possibleBasesOf(subtype)) remember(possible, base, () => []).push(subtype)
      if (supertypesOf(subtype).uncertainBases.some(({ mayBeAnyClass }) => mayBeAnyClass)) open.push(subtype)
    }
    return { possible, open }
  })
}
