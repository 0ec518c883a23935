// A layer is a named group of files. This folder has the ways to define layers: by name and pattern here, for
// `project.layer` and `project.layers`, and by their folders in slices.ts and folders.ts. owners.ts settles overlaps.
import { globsOf, type Pattern } from '../../support/pattern'
import type { Codebase } from '../codebase'
import { LayerModel } from '../layer'
import { allFiles, narrowToPattern, type Selector } from '../selector'

export function namedLayer(codebase: Codebase, name: string, pattern: Pattern): LayerModel {
  const files = narrowToPattern(codebase, allFiles(codebase), pattern, name)
  const folder = codebase.splitGlob(globsOf(pattern)[0] ?? '').base || '.'
  return new LayerModel(codebase, name, { files, folder })
}

export function namedLayers(
  codebase: Codebase,
  patterns: readonly [string, Pattern][],
): Selector<LayerModel> {
  const asSiblings = (chosen: readonly [string, Pattern][], mayBeEmpty: boolean): LayerModel[] => {
    const siblings = chosen.length > 1 ? (): LayerModel[] => layers : undefined
    const layers = chosen.map(([name, pattern]) => {
      const { definition } = namedLayer(codebase, name, pattern)
      const files = { ...definition.files, mayBeEmpty }
      return new LayerModel(codebase, name, { ...definition, files, siblings, id: name })
    })
    return layers
  }
  const all = asSiblings(patterns, false)
  const isEmpty = ({ files }: LayerModel): boolean => files.list().length === 0
  let nonEmptyLayers: LayerModel[] | undefined
  return {
    label: all
      .map(({ name }) => name)
      .join(', ')
      .replace(/, (?!.*, )/, ' and '),
    fingerprint: all.map(({ name, fingerprint }) => `${name} ${fingerprint}`).join(),
    kinds: ['layer'],
    list: () => all,
    listIfMayBeEmpty: () =>
      (nonEmptyLayers ??= asSiblings(
        patterns.filter((_, at) => !isEmpty(all[at]!)),
        true,
      )),
    whyPartIsEmpty: () =>
      all.find(isEmpty)?.files.whyEmpty().reason ??
      all.map(({ files }) => files.whyPartIsEmpty?.()).find(Boolean),
    whyEmpty: () => ({ reason: '', mistake: false }),
  }
}
