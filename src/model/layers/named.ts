// Layers that a spec names and gives a pattern: one with `project.layer`, or several with `project.layers`.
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
  const together = (chosen: readonly [string, Pattern][], mayBeEmpty: boolean): LayerModel[] => {
    const siblings = chosen.length > 1 ? (): LayerModel[] => layers : undefined
    const layers = chosen.map(([name, pattern]) => {
      const { definition: parts } = namedLayer(codebase, name, pattern)
      return new LayerModel(codebase, name, {
        ...parts,
        files: { ...parts.files, mayBeEmpty },
        siblings,
        id: name,
      })
    })
    return layers
  }
  const all = together(patterns, false)
  const isEmpty = ({ files }: LayerModel): boolean => files.list().length === 0
  let filled: LayerModel[] | undefined
  return {
    label: all
      .map(({ name }) => name)
      .join(', ')
      .replace(/, (?!.*, )/, ' and '),
    fingerprint: all.map(({ name, fingerprint }) => `${name} ${fingerprint}`).join(),
    kinds: ['layer'],
    list: () => all,
    listIfMayBeEmpty: () =>
      (filled ??= together(
        patterns.filter((_, at) => !isEmpty(all[at]!)),
        true,
      )),
    whyPartIsEmpty: () =>
      all.find(isEmpty)?.files.whyEmpty().reason ??
      all.map(({ files }) => files.whyPartIsEmpty?.()).find(Boolean),
    whyEmpty: () => ({ reason: '', mistake: false }),
  }
}
