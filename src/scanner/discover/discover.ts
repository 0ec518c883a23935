// This folder finds the files that a scan starts from, which we call seeds. They depend on what `loadProject` was
// given: for a folder they are its source files that git does not ignore, for a tsconfig the files that it covers, and
// for an entry file just that one. The scan then adds whatever the seeds import.
import { fromPatternData, type LoadRequest, type PatternData } from '../../facts/request'
import { isMdx } from '../../facts/scanned-file'
import { CannotCheckError } from '../../support/errors'
import { isSourceFile, isWithin, storedPath } from '../../support/paths'
import { compilePattern, type PathTest } from '../../support/pattern'
import { listed } from '../../support/text'
import type { Disk } from '../disk/disk'
import type { TsConfigs } from '../resolve/configs/configs'
import { GitIgnore } from './git-ignore'
import { FileTree } from './file-tree'

export interface Discovery {
  /** Every file that was seen, assets included. */
  tree: FileTree
  /** As real paths. */
  seeds: string[]
  /** Whether rules can select a file. One that is only imported is outside a project that was loaded from a folder. */
  isInProject(real: string, isSeed: boolean): boolean
  /** Whether the `exclude` option names a stored path. */
  excludes: PathTest
  /** Rules cannot select these. They are read only to see what they use. */
  mdxPages: string[]
  /** Whether a file inside the root is ignored by git, or lies in build output. */
  isIgnored(real: string): boolean
}

/** `onProgress` is told how many source files have been seen so far, so that the threads for parsing can start early. */
export function discover(
  request: LoadRequest,
  disk: Disk,
  configs: TsConfigs,
  onProgress: (sourceCount: number) => void,
): Discovery {
  const { root, from, location } = request
  const tree = new FileTree(disk, root)
  const outputs = new Set<string>()
  const compile = (data: PatternData | undefined, fallback: boolean): PathTest =>
    data
      ? compilePattern(data.map(fromPatternData), root, (path) => disk.find(`${root}/${path}`) !== undefined)
      : (): boolean => fallback
  const isIncluded = compile(request.include, true)
  const isExcluded = compile(request.exclude, false)

  const namedConfigs = configs.named
  const broken = (from === 'folder' ? configs.mainIn(root) : namedConfigs).find((config) => config.fault)
  if (broken) throw new CannotCheckError(`Cannot load ${location}: ${broken.fault}`)

  for (const config of namedConfigs) {
    for (const base of config.bases) {
      const folder = disk.folder(base)
      if (folder) tree.walk(folder, { enters: (each) => config.mayCover(tree.nameOf(each)) })
    }
  }
  // The root is walked for every kind of location, so that a rule's pattern can name files that the seeds do not import.
  const rootTree = from === 'config' ? new FileTree(disk, root) : tree
  rootTree.walk(root, {
    gitIgnore: new GitIgnore(disk, root),
    enters(folder) {
      if (from === 'folder' && !request.include) onProgress(tree.sourceCount)
      for (const config of configs.allIn(folder)) for (const output of config.outputs) outputs.add(output)
      return !outputs.has(folder)
    },
  })

  const sources = [...tree.files].filter(isSourceFile)
  const isOutput = (file: string): boolean => [...outputs].some((output) => isWithin(output, file))
  const seedsBy: Record<LoadRequest['from'], () => string[]> = {
    folder: () => sources.filter((file) => !isOutput(file)),
    entry: () => [location],
    texts: () => Object.keys(request.texts ?? {}).filter((file) => isSourceFile(file) && !isInstalled(file)),
    config: () => [
      ...sources.filter((file) => namedConfigs.some((config) => config.covers(tree.nameOf(file)))),
      ...namedConfigs.flatMap((config) =>
        config.files.filter(isSourceFile).map((file) => realPathOfListed(config.path, file)),
      ),
    ],
  }
  const isInstalled = (file: string): boolean => storedPath(root, file).includes('node_modules/')
  const realPathOfListed = (config: string, file: string): string => {
    const real = disk.file(file)
    if (real) return real
    throw new CannotCheckError(
      `Cannot load ${location}: ${config} lists ${file}, which does not exist. Create that file, or remove it from "files".`,
    )
  }
  const passesOptions = (real: string): boolean => {
    const path = storedPath(root, tree.nameOf(real))
    return isIncluded(path) && !isExcluded(path)
  }

  const undecided = [...tree.undecided.keys()].filter((file) => !isOutput(file) && passesOptions(file))
  if (from === 'folder' && undecided.length > 0) {
    throw new CannotCheckError(
      `Cannot load ${location}: git's index in ${tree.undecided.get(undecided[0]!)} cannot be read, so it is not known whether these ignored files are tracked: ${listed(undecided.map((file) => storedPath(root, file)))}. Make the index readable, or name these files in the exclude option of loadProject.`,
    )
  }

  const seeds = [...new Set(seedsBy[from]())].filter((file) => from === 'entry' || passesOptions(file))
  for (const file of rootTree.files) tree.files.add(file)
  return {
    tree,
    seeds,
    excludes: isExcluded,
    mdxPages:
      from === 'folder' || from === 'config'
        ? [...rootTree.files].filter((file) => isMdx(file) && passesOptions(file))
        : [],
    isIgnored: (real) => isWithin(root, real) && !rootTree.files.has(real),
    isInProject: (real, isSeed) => (isSeed || from !== 'folder') && passesOptions(real),
  }
}
