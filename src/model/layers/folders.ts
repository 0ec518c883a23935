// The layers of `project.folders(pattern)`. Unlike slices, they can lie at any depth, and inside each other.
import { compareText, remember, toArray } from '../../support/collections'
import { ancestors, basename, isWithin } from '../../support/paths'
import { describePattern, globsOf, isExclusion, type PathTest, type Pattern } from '../../support/pattern'
import { notifyOfEmptyAlternatives } from '../blind-spots/empty-alternatives'
import type { Codebase } from '../codebase'
import type { FileModel } from '../file'
import { LayerModel } from '../layer'
import { explainNoMatch, globWithMissingFolder } from '../no-match'
import { fixedFiles, type Selector } from '../selector'

/** A glob that matches a folder also matches all below it. With this appended to both, it matches the folder alone. */
const END_MARKER = '/end-of-folder'

function folderTest(codebase: Codebase, part: string | RegExp): PathTest {
  if (typeof part !== 'string') return codebase.compile(part)
  const { base, rest } = codebase.splitGlob(part)
  const glob = [base, rest.replace(/(?<=^|\/)\*\*$/, '**/*')].filter(Boolean).join('/') || '.'
  const matches = codebase.compile(glob + END_MARKER)
  return (folder) => matches(folder + END_MARKER)
}

export function foldersOf(codebase: Codebase, pattern: Pattern): Selector<LayerModel> {
  // A pattern of the wrong type is refused at once.
  const matchesFile = codebase.compile(pattern)
  const parts = toArray(pattern)
  const isKept = codebase.compile(['**', ...parts.filter(isExclusion)])
  const wanted = parts.filter((part) => !isExclusion(part)).map((part) => folderTest(codebase, part))
  const isSelected = (folder: string): boolean =>
    (wanted.some((test) => test(folder)) || (wanted.length === 0 && parts.length > 0)) && isKept(folder)

  let layers: LayerModel[] | undefined
  const list = (): LayerModel[] => {
    if (layers) return layers
    const selected = new Map<string, boolean>()
    const selectedFoldersOf = (path: string): string[] =>
      [...path.matchAll(/\//g)]
        .map(({ index }) => path.slice(0, index))
        .filter((folder) => remember(selected, folder, isSelected))
    const members = new Map<string, FileModel[]>()
    for (const file of codebase.filesWhere((path) => isKept(path) && selectedFoldersOf(path).length > 0))
      for (const folder of selectedFoldersOf(file.path)) remember(members, folder, () => []).push(file)
    return (layers = [...members.keys()].sort(compareText).map((each) => layerOf(each, members.get(each)!)))
  }
  const layerOf = (folder: string, members: FileModel[]): LayerModel => {
    const coversPath: PathTest = (path) => path.startsWith(`${folder}/`) && isKept(path)
    const files = fixedFiles(codebase, `folder ${folder}`, members, coversPath)
    return new LayerModel(codebase, basename(folder), {
      files,
      folder,
      siblings: list,
      isNestingFolder: true,
    })
  }
  const explain = (part: Pattern): string =>
    codebase.files.some(({ path }) => matchesFile(path)) && list().length === 0
      ? `The pattern ${describePattern(part)} matches files, and no folder. For files, write project.files(…).`
      : explainNoMatch(codebase, part)
  return {
    label: `folders in ${describePattern(pattern)}`,
    fingerprint: `${codebase.root} folders ${describePattern(pattern)}`,
    kinds: ['layer'],
    list,
    whyPartIsEmpty() {
      const missing = globWithMissingFolder(codebase, globsOf(pattern))
      if (!missing) notifyOfEmptyAlternatives(codebase, pattern)
      return missing && explain(missing)
    },
    whyEmpty: () => ({ reason: explain(pattern), mistake: true }),
  }
}

/** The folders that a layer's relative patterns start from: one for each of its globs. The root is `''`. */
export function baseFoldersOf({ codebase, files, definition }: LayerModel): string[] {
  const globBases = globsOf(files.pattern ?? []).map((glob) => codebase.splitGlob(glob).base)
  const bases = new Set(globBases.length > 0 ? globBases : [definition.folder.replace(/^\.$/, '')])
  // A layer of one file has that file's folder.
  return [...bases].map((base) => (codebase.file(base) ? base.replace(/\/?[^/]*$/, '') : base))
}

/**
 * Returns a function for the two layers that an import runs between. Among nested folders, those are the outermost that
 * separate its files: `a/p -> b/q` runs between `a` and `b`, so `b/r -> a/s` closes a cycle.
 */
export function crossedLayersFinder(
  layers: readonly LayerModel[],
): (from: LayerModel, to: LayerModel) => LayerModel[] {
  const folders = layers.filter(({ definition }) => definition.isNestingFolder)
  const byFolder = new Map(folders.map((layer) => [`/${layer.definition.folder}`, layer]))
  const outermost = (layer: LayerModel, other: LayerModel): LayerModel => {
    if (!layer.definition.isNestingFolder) return layer
    const own = ancestors(`/${layer.definition.folder}`).findLast(
      (folder) => byFolder.has(folder) && !isWithin(folder, `/${other.definition.folder}`),
    )
    return own === undefined ? layer : byFolder.get(own)!
  }
  return (from, to) => [outermost(from, to), outermost(to, from)]
}
