// Catches a `dependOn` that cannot fail, because its target lies wholly inside the subject layer. Imports within a
// layer are not dependencies of it.
import { brandOf } from '../../language/arguments/brand'
import type { Target } from '../../language/subjects/place'
import type { Subject } from '../../language/subjects/subject'
import { describeTarget, type BoundTarget } from '../../language/subjects/target'
import type { LayerModel } from '../../model/layer'
import { CannotCheckError } from '../../support/errors'

/** Throws if the target can only ever match inside the layer. If it could match elsewhere later, prints a notice. */
export function checkTargetIsOutside(layer: LayerModel, given: Target, target: BoundTarget): void {
  const inside = layer.members.filter(({ path }) => target.hasFile(path))
  if ([0, layer.members.length].includes(inside.length) || target.listsPackages || target.listsDeclarations)
    return
  if (layer.codebase.paths.some((path) => target.hasFile(path) && !layer.covers(path))) return

  const explanation = `the layer ${layer.name}. Imports within a layer do not count as its dependencies`
  // A rule about one slice or workspace is usually made for each of them, and is meaningful for the others.
  if (
    layer.definition.siblings ||
    canGrowAnywhere(given) ||
    matchesElsewhere(layer, inside[0]!.path, target)
  ) {
    layer.codebase.notify(
      `${describeTarget(given)} matches only files inside ${explanation}, so nothing can break this rule yet.`,
    )
    return
  }
  throw new CannotCheckError(
    `${describeTarget(given)} lies inside ${explanation}, so nothing was checked. Take the target out of the layer with .except().`,
  )
}

/** Whether the target has a selection that is not defined by paths alone, such as a filtered one or slices. */
function canGrowAnywhere(given: Target): boolean {
  return ([given] as unknown[]).flat(Infinity).some((part) => {
    const subject = part as Subject & { fileSelector?(): { coversPath?: unknown } }
    return (
      brandOf(part) === 'subject' && subject.fileSelector !== undefined && !subject.fileSelector().coversPath
    )
  })
}

/** Whether the target would still match this file if it were moved to a folder outside the layer, existing or new. */
function matchesElsewhere(layer: LayerModel, path: string, target: BoundTarget): boolean {
  const startsOf = (each: string): string[] =>
    Array.from(each.matchAll(/\//g), ({ index }) => each.slice(0, index + 1))
  const starts = ['', ...startsOf(path)]
  const folders = new Set([
    ...starts.map((start) => `${start}another/`),
    ...layer.codebase.paths.flatMap(startsOf),
  ])
  return starts.some((start) =>
    [...folders].some((folder) => {
      const moved = folder + path.slice(start.length)
      return target.hasFile(moved) && !layer.covers(moved)
    }),
  )
}
