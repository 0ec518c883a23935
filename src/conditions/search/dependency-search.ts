import type { Target as Destination } from '../../facts/snapshot'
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
  /** An imported name also counts against the file that declares it, however many barrels lie between. */
  followReexports?: boolean
  /** A member that is used on a value counts against the type that declares it. It loads the type checker. */
  followValues?: boolean
}

/** What a dependency condition looks for: the target for `dependOn`, all else for `onlyDependOn`. */
export interface DependencySearch {
  target: BoundTarget
  options: DependencyOptions
  /** It looks for what is not in the target. */
  inverted: boolean
  isHit(destination: Destination): boolean
}

/** Whether a path is the element's own, so that an import of it is no dependency. */
export function isOwn(element: ElementModel, path: string | undefined): boolean {
  return (
    path !== undefined &&
    (element.kind === 'file' || element.kind === 'layer' ? element : element.file).covers(path)
  )
}

export function directFindings(
  element: ElementModel,
  reference: Reference,
  { target, options, inverted, isHit }: DependencySearch,
): Finding[] {
  const user = element.kind === 'file' || element.kind === 'layer' ? undefined : element
  const { file, link, name: imported } = reference
  // The link to the file behind a generated one judges the name. Only a ban on the generated file itself is left.
  const isBehind =
    link !== undefined && imported !== undefined && isReExportedByGeneratedFile(file, link, imported)
  if (isBehind && inverted) return []
  if (isBehind || (!options.followReexports && !target.listsDeclarations)) {
    return isHit(reference.target) && !isOwn(element, reference.target.file)
      ? [referenceFinding(reference, { user })]
      : []
  }
  const hits = (destination: Destination | undefined): boolean =>
    destination !== undefined && !isOwn(element, destination.file) && isHit(destination)
  const origins = reference.origins()
  const isListed = (origin: Origin): boolean =>
    target.listsDeclarations && origin.declarations.some(target.hasDeclaration)
  // A member that is allowed cannot be used without naming its class.
  const isAllowed = (origin: Origin): boolean =>
    isListed(origin) || origin.declarations.some(target.hasMemberOf)
  const isExcused = inverted && origins.length > 0 && origins.every(isAllowed)
  if (hits(reference.target) && !isExcused) return [referenceFinding(reference, { user })]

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
