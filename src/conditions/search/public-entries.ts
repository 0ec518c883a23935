// Tells which files of a layer others may import, for `beIndependent({ through })` and `onlyBeUsedThrough`.
import type { Codebase } from '../../model/codebase'
import { filesOf, type ElementModel } from '../../model/element'
import type { LayerModel } from '../../model/layer'
import { baseFoldersOf } from '../../model/layers/folders'
import { remember, toArray } from '../../support/collections'
import { CannotCheckError } from '../../support/errors'
import { describePattern, isExclusion, type Pattern } from '../../support/pattern'

export type PublicEntryTest = (path: string, owner: ElementModel | undefined) => boolean

/** Throws if the pattern matches no file of the `peers`, or every file. `shown` is the pattern's name in those errors. */
export function publicEntryTest(
  codebase: Codebase,
  peers: readonly ElementModel[],
  through: Pattern,
  shown: string = `through: ${describePattern(through)}`,
): PublicEntryTest {
  // Exclusions are tested separately. Otherwise a path could escape one by matching from the other starting point.
  const parts = toArray(through)
  const baseFolders = new Map<LayerModel, string[]>()
  const fromRootOrLayer = (pattern: Pattern): PublicEntryTest => {
    const matches = codebase.compile(pattern)
    return (path, owner) =>
      matches(path) ||
      (owner?.kind === 'layer' &&
        remember(baseFolders, owner, baseFoldersOf).some(
          (folder) => path.startsWith(`${folder}/`) && matches(path.slice(folder.length + 1)),
        ))
  }
  const isNamed = fromRootOrLayer(
    parts.every(isExclusion) && parts.length > 0 ? '**' : parts.filter((part) => !isExclusion(part)),
  )
  const isPrivate = fromRootOrLayer(parts.filter(isExclusion).map((part) => part.slice(1)))
  const isEntry: PublicEntryTest = (path, owner) => isNamed(path, owner) && !isPrivate(path, owner)
  const entries = peers.flatMap((peer) => filesOf(peer).map(({ path }) => isEntry(path, peer)))
  if (!entries.includes(true))
    throw new CannotCheckError(
      `${shown} matches no file in any of the slices, from their folders or from ${codebase.root}.`,
    )
  if (!entries.includes(false) && isNamed('any/file/at.all', undefined))
    throw new CannotCheckError(`${shown} makes every file an entry, so nothing was checked.`)
  return isEntry
}
