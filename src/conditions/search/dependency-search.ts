// This folder holds the private helpers of the conditions: searches that turn the model's answers into findings. This
// file decides whether one imported name counts as a dependency.
import type { ImportTarget } from '../../facts/snapshot'
import type { BoundTarget } from '../../language/subjects/target'
import type { ElementModel } from '../../model/element'
import { isReExportedByGeneratedFile } from '../../model/imports/generated'
import type { Origin } from '../../model/names/exports'
import type { Reference } from '../../model/names/references'
import type { Finding } from '../../report/finding'
import type { ImportOptions } from './import-options'
import { referenceFinding } from './reference-findings'

/**
 * Options of `dependOn` and `onlyDependOn`. Each is off by default.
 * @example dependOn(server, { transitive: true, ignoreTypes: true })
 */
export interface DependencyOptions extends ImportOptions {
  /**
   * Count an imported name against the file that declares it too, through any number of barrels.
   * @example dependOn(data, { followReexports: true })
   */
  followReexports?: boolean
  /**
   * Count a member that is used on a value against the type that declares it. Uses the type checker.
   * @example dependOn(repositories, { followValues: true })
   */
  followValues?: boolean
}

/** What a dependency condition looks for. A *hit* is in the target for `dependOn`, and outside it for `onlyDependOn`. */
export interface DependencySearch {
  target: BoundTarget
  options: DependencyOptions
  /** True for `onlyDependOn`. */
  inverted: boolean
  isHit(destination: ImportTarget): boolean
}

/** Whether a path is the element's own, so that an import of it is no dependency. */
export function isOwn(element: ElementModel, path: string | undefined): boolean {
  return (
    path !== undefined &&
    (element.kind === 'file' || element.kind === 'layer' ? element : element.file).covers(path)
  )
}

/** The findings for one reference, which is an imported name or a use of a declaration. Most have none. */
export function directFindings(
  element: ElementModel,
  reference: Reference,
  { target, options, inverted, isHit }: DependencySearch,
): Finding[] {
  const user = element.kind === 'file' || element.kind === 'layer' ? undefined : element
  const { file, link, name: imported } = reference
  // A name that a generated file only re-exports is checked by a second link, to the file that declares it. This link
  // matters only if the generated file itself is forbidden.
  const isPassedThrough =
    link !== undefined && imported !== undefined && isReExportedByGeneratedFile(file, link, imported)
  if (isPassedThrough && inverted) return []
  if (isPassedThrough || (!options.followReexports && !target.listsDeclarations)) {
    return isHit(reference.target) && !isOwn(element, reference.target.file)
      ? [referenceFinding(reference, { user })]
      : []
  }
  const hits = (destination: ImportTarget | undefined): boolean =>
    destination !== undefined && !isOwn(element, destination.file) && isHit(destination)
  const origins = reference.origins()
  const isListed = (origin: Origin): boolean =>
    target.listsDeclarations && origin.declarations.some(target.hasDeclaration)
  // Using an allowed member means naming its class, so that class is allowed too.
  const isAllowed = (origin: Origin): boolean =>
    isListed(origin) || origin.declarations.some(target.hasMemberOf)
  const isNameAllowed = inverted && origins.length > 0 && origins.every(isAllowed)
  if (hits(reference.target) && !isNameAllowed) return [referenceFinding(reference, { user })]

  const counts = (origin: Origin): boolean => {
    if (isListed(origin)) return !inverted && (user !== undefined || !isOwn(element, origin.target?.file))
    if (inverted && isAllowed(origin)) return false
    return options.followReexports === true && hits(origin.target)
  }
  const distinct = new Map(
    origins.filter(counts).map((origin) => [`${origin.target!.file} ${origin.name}`, origin]),
  )
  return [...distinct.values()].map(({ target: declaredIn, name }) =>
    referenceFinding(reference, { user, origin: { target: declaredIn!, name } }),
  )
}
