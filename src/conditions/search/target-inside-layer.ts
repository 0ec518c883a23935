// A target that today lies wholly inside the layer that is to keep away from it. Imports inside a layer are not
// dependencies of it, so nothing can be found.
import { brandOf } from '../../language/arguments/brand'
import type { Target } from '../../language/subjects/place'
import type { Subject } from '../../language/subjects/subject'
import { describeTarget, type BoundTarget } from '../../language/subjects/target'
import type { LayerModel } from '../../model/layer'
import { CannotCheckError } from '../../support/errors'

/** Refuses a target that can lie nowhere else. One that can, such as the `internal` folder of every module, gets a notice. */
export function checkTargetIsOutside(layer: LayerModel, given: Target, target: BoundTarget): void {
  const inside = layer.members.filter(({ path }) => target.hasFile(path))
  if ([0, layer.members.length].includes(inside.length) || target.listsPackages || target.listsDeclarations)
    return
  if (layer.codebase.paths.some((path) => target.hasFile(path) && !layer.covers(path))) return

  const own = `the layer ${layer.name}, whose own imports are not its dependencies`
  // A rule about one slice or workspace is one of many, and the target is outside all the others.
  if (
    layer.definition.siblings ||
    isChosenByContent(given) ||
    matchesElsewhere(layer, inside[0]!.path, target)
  ) {
    layer.codebase.notify(
      `${describeTarget(given)} matches only files inside ${own}, so none of its imports can break this rule yet.`,
    )
    return
  }
  throw new CannotCheckError(
    `${describeTarget(given)} lies inside ${own}, so nothing was checked. Take it out of the layer with .except().`,
  )
}

/** A selection with a filter, or of slices, may take in a file anywhere. */
function isChosenByContent(given: Target): boolean {
  return ([given] as unknown[]).flat(Infinity).some((part) => {
    const subject = part as Subject & { fileRecipe?(): { coversPath?: unknown } }
    return brandOf(part) === 'subject' && subject.fileRecipe !== undefined && !subject.fileRecipe().coversPath
  })
}

/** Whether the target would take in a file like this one in a folder outside the layer, or in a new one. */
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
