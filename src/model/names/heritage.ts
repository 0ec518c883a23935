// What a class inherits from: by syntax, and by the checker where a factory cannot be followed.
import { remember } from '../../support/collections'
import { CannotCheckError } from '../../support/errors'
import type { Codebase } from '../codebase'
import type { DeclarationModel } from '../declaration'
import type { FileModel } from '../file'
import { assertReadable } from '../readable'
import type { Origin } from './exports'
import { isSame, supertypesOf, type UncertainBase, type HeritageKind } from './supertypes'
import { declarationAt } from './declaration-at'

/**
 * Whether something that it inherits from passes a test. Throws if neither syntax nor the checker can tell.
 * A package's factory can lead to the project's classes only through its arguments, which spares the checker
 * unless the test `mayBeInstalled`.
 */
export function inherits(
  heir: DeclarationModel,
  via: HeritageKind,
  matches: (origin: Origin) => boolean,
  mayBeInstalled: boolean = false,
): boolean {
  const lineage = supertypesOf(heir)
  if (lineage[via].some(matches)) return true
  const relevant = lineage.uncertainBases.filter((doubt) => doubt.isOpen || doubt[via].some(matches))
  if (relevant.length === 0 && !(mayBeInstalled && lineage.uncertainBases.length > 0)) return false
  // The type of a choice is often that of one branch alone.
  const choice = relevant.find((doubt) => doubt.isConditional)
  if (choice) throw cannotTell(heir, choice)

  const { codebase } = heir
  const [ancestry] = codebase.checker.among(hasDoubts, () => heir.readType('ancestry'))
  const typed = ancestry![via].map((site): Origin => {
    const declaration = declarationAt(codebase, site)
    return { name: declaration?.name ?? site[3], declarations: declaration ? [declaration] : [] }
  })
  const written = relevant.flatMap((doubt) => doubt[via])
  if ([...typed, ...written.filter((origin) => typed.some((each) => isSame(each, origin)))].some(matches))
    return true

  const unsettled = relevant.filter(
    (doubt) => ancestry!.isVague || (doubt.isHidden && doubt[via].some(matches)),
  )
  if (unsettled.length === 0) return false
  // A function that exists nowhere has no other behaviour than the one that its call suggests.
  if (unsettled.some((doubt) => doubt.isUndeclared && doubt[via].some(matches))) return true
  throw cannotTell(heir, unsettled[0]!)
}

export function cannotTell(heir: DeclarationModel, doubt: UncertainBase | undefined): CannotCheckError {
  const at = doubt?.at ?? heir
  return new CannotCheckError(
    `Cannot tell what ${heir.labelWithPosition} inherits from: neither the code nor the type of ${at === heir ? 'its base' : `what ${at.labelWithPosition} builds on`} shows it. ` +
      "Give the factory a return type that names its base, install its package's types, or leave the class out with except.",
  )
}

function hasDoubts(file: FileModel): boolean {
  return file.declarations.some(
    (each) => each?.kind === 'class' && supertypesOf(each).uncertainBases.length > 0,
  )
}

/** The declarations that it extends for certain, and those that it might. */
function possibleBasesOf(heir: DeclarationModel): DeclarationModel[] {
  const lineage = supertypesOf(heir)
  return [lineage, ...lineage.uncertainBases].flatMap(({ extended }) =>
    extended.flatMap((origin) => origin.declarations),
  )
}

/** One class or interface of the project that extends it. */
export function findSubtype(base: DeclarationModel): DeclarationModel | undefined {
  const { possible, open } = heirsIn(base.codebase)
  const isHeir = (heir: DeclarationModel): boolean =>
    heir !== base && inherits(heir, 'extended', (origin) => origin.declarations.includes(base))
  return possible.get(base)?.find(isHeir) ?? (base.kind === 'class' ? open.find(isHeir) : undefined)
}

function heirsIn(codebase: Codebase): {
  possible: Map<DeclarationModel, DeclarationModel[]>
  open: DeclarationModel[]
} {
  return codebase.memoize(heirsIn, () => {
    assertReadable(codebase.files)
    const possible = new Map<DeclarationModel, DeclarationModel[]>()
    const open: DeclarationModel[] = []
    for (const heir of codebase.files.flatMap((file) => file.declarations)) {
      if (heir?.kind !== 'class' && heir?.kind !== 'interface') continue
      for (const base of possibleBasesOf(heir)) remember(possible, base, () => []).push(heir)
      if (supertypesOf(heir).uncertainBases.some(({ isOpen }) => isOpen)) open.push(heir)
    }
    return { possible, open }
  })
}
