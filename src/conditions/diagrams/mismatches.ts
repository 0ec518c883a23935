// Finds where the code and its diagram differ: an import without an arrow, or an arrow without an import.
import type { Codebase } from '../../model/codebase'
import { unresolvedTracker } from '../../model/imports/unresolved'
import type { LayerModel } from '../../model/layer'
import { assignFiles } from '../../model/layers/owners'
import { assertReadable } from '../../model/readable'
import type { Finding } from '../../report/finding'
import { remember } from '../../support/collections'
import type { ImportOptions } from '../search/import-options'
import { forbiddenImportFinder } from '../search/layer-crossings'
import { allowedImportsIn, type AllowedImport } from './allowed-imports'

export function mismatchFinder(
  codebase: Codebase,
  location: string,
  layers: readonly LayerModel[],
  options: ImportOptions & { exact?: boolean },
  isIgnored: (name: string) => boolean,
): (layer: LayerModel) => Finding[] {
  const { file: diagram, allowedImports } = allowedImportsIn(codebase.root, location, layers, isIgnored)
  const ownerOf = assignFiles(layers)
  const findForbidden = forbiddenImportFinder([...new Set(layers.flatMap(({ members }) => members))], options)

  /** The imports from one layer into the other layers that pass `wanted`. */
  function crossings(
    from: LayerModel,
    wanted: (to: LayerModel) => boolean,
    withIndirect: boolean,
  ): Finding[] {
    const remarkOn = (path: string | undefined): string | undefined => {
      const to = path === undefined ? undefined : ownerOf(path)
      return to && to !== from && wanted(to) ? ` (no arrow from ${from.name} to ${to.name})` : undefined
    }
    const files = from.members.filter(({ path }) => ownerOf(path) === from)
    assertReadable(files)
    return files.flatMap((file) => {
      unresolvedTracker(codebase).noteFile(file, (path) => remarkOn(path) !== undefined)
      return findForbidden(file, remarkOn, withIndirect)
    })
  }

  const used = new Map<LayerModel, Set<LayerModel | undefined>>()
  const layersImportedBy = (from: LayerModel): Set<LayerModel | undefined> =>
    new Set(crossings(from, () => true, options.transitive === true).map(({ target }) => ownerOf(target!)))
  // All the layers in a subgraph share one finding for its unused arrow.
  const unusedArrows = new Map<AllowedImport, Finding[]>()
  function findingsIfUnused({ from, to, words, line }: AllowedImport): Finding[] {
    if (from.some((each) => to.some((other) => remember(used, each, layersImportedBy).has(other)))) return []
    const key = `no import needs the arrow ${words}`
    return [{ file: diagram, line, column: 1, key, message: key }]
  }

  return (layer) => {
    const own = allowedImports.filter(({ from }) => from.includes(layer))
    const allowed = new Set(own.flatMap(({ to }) => to))
    return crossings(layer, (to) => !allowed.has(to), true).concat(
      options.exact ? own.flatMap((arrow) => remember(unusedArrows, arrow, findingsIfUnused)) : [],
    )
  }
}
