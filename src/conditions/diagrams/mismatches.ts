// Where the code and its diagram differ: an import without an arrow, and an arrow without an import.
import type { Codebase } from '../../model/codebase'
import { unresolvedTracker } from '../../model/imports/unresolved'
import type { LayerModel } from '../../model/layer'
import { assignFiles } from '../../model/layers/owners'
import { referencesOfFile } from '../../model/names/references'
import { assertReadable } from '../../model/readable'
import type { Finding } from '../../report/finding'
import { remember } from '../../support/collections'
import { countedReferences, type ImportOptions } from '../search/import-options'
import { detourFinder } from '../search/detour-findings'
import { referenceFinding } from '../search/reference-findings'
import { allowedImportsIn, type AllowedImport } from './allowed-imports'

export function mismatchFinder(
  codebase: Codebase,
  location: string,
  layers: readonly LayerModel[],
  options: ImportOptions & { exact?: boolean },
  isIgnored: (name: string) => boolean,
): (layer: LayerModel) => Finding[] {
  const { file: diagram, permissions } = allowedImportsIn(codebase.root, location, layers, isIgnored)
  const ownerOf = assignFiles(layers)
  const findDetours = detourFinder([...new Set(layers.flatMap(({ members }) => members))], options)

  /** The imports from a layer into those others that are `wanted`. */
  function crossings(from: LayerModel, wanted: (to: LayerModel) => boolean, detours: boolean): Finding[] {
    const remarkOn = (path: string | undefined): string | undefined => {
      const to = path === undefined ? undefined : ownerOf(path)
      return to && to !== from && wanted(to) ? ` (no arrow from ${from.name} to ${to.name})` : undefined
    }
    const files = from.members.filter(({ path }) => ownerOf(path) === from)
    assertReadable(files)
    return files.flatMap((file) => {
      unresolvedTracker(codebase).noteFile(file, (path) => remarkOn(path) !== undefined)
      const references = referencesOfFile(file, (target) => remarkOn(target.file) !== undefined)
      return countedReferences(references, options)
        .map((reference) => referenceFinding(reference, { remark: remarkOn(reference.target.file) }))
        .concat(detours ? findDetours(file, ({ path }) => remarkOn(path)) : [])
    })
  }

  const used = new Map<LayerModel, Set<LayerModel | undefined>>()
  const usedBy = (from: LayerModel): Set<LayerModel | undefined> =>
    new Set(crossings(from, () => true, options.transitive === true).map(({ target }) => ownerOf(target!)))
  // The layers of one subgraph share the finding on its arrow.
  const idle = new Map<AllowedImport, Finding[]>()
  function ifIdle({ from, to, words, line }: AllowedImport): Finding[] {
    if (from.some((each) => to.some((other) => remember(used, each, usedBy).has(other)))) return []
    const key = `no import needs the arrow ${words}`
    return [{ file: diagram, line, column: 1, key, message: key }]
  }

  return (layer) => {
    const own = permissions.filter(({ from }) => from.includes(layer))
    const allowed = new Set(own.flatMap(({ to }) => to))
    return crossings(layer, (to) => !allowed.has(to), true).concat(
      options.exact ? own.flatMap((permission) => remember(idle, permission, ifIdle)) : [],
    )
  }
}
