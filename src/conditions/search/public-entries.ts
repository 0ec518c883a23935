// The files by which others may enter a layer: the pattern of `through` and of `onlyBeUsedThrough`.
import type { Codebase } from '../../model/codebase'
import { filesOf, type ElementModel } from '../../model/element'
import type { LayerModel } from '../../model/layer'
import { baseFoldersOf } from '../../model/layers/folders'
import { remember, toArray } from '../../support/collections'
import { CannotCheckError } from '../../support/errors'
import { describePattern, isExclusion, type Pattern } from '../../support/pattern'

export type PublicEntryTest = (path: string, owner: ElementModel | undefined) => boolean

/** Refuses a pattern that makes no file of the `peers` an entry, or every file. `shown` is what a message calls it. */
export function publicEntryTest(
  codebase: Codebase,
  peers: readonly ElementModel[],
  through: Pattern,
  shown: string = `through: ${describePattern(through)}`,
): PublicEntryTest {
  // An exclusion that fits from either place holds, or the path from the root would slip past every one.
  const parts = toArray(through)
  const homes = new Map<LayerModel, string[]>()
  const fromEither = (pattern: Pattern): PublicEntryTest => {
    const matches = codebase.compile(pattern)
    return (path, owner) =>
      matches(path) ||
      (owner?.kind === 'layer' &&
        remember(homes, owner, baseFoldersOf).some(
          (folder) => path.startsWith(`${folder}/`) && matches(path.slice(folder.length + 1)),
        ))
  }
  const isNamed = fromEither(
    parts.every(isExclusion) && parts.length > 0 ? '**' : parts.filter((part) => !isExclusion(part)),
  )
  const isPrivate = fromEither(parts.filter(isExclusion).map((part) => part.slice(1)))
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
