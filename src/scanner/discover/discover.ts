// Which files a location stands for, before any import is followed.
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
  tree: FileTree
  /** Real paths. */
  seeds: string[]
  /** Whether a file belongs to the project, if it is a seed or one imports it. */
  isInProject(real: string, isSeed: boolean): boolean
  excludes: PathTest
  /** The MDX pages, which are in no selection and are read for what they use. */
  mdxPages: string[]
  /** Whether git ignores a file inside the root, or it lies in a build's output. */
  isIgnored(real: string): boolean
}

/** `expect` hears how many source files have been seen so far. */
export function discover(
  request: LoadRequest,
  disk: Disk,
  configs: TsConfigs,
  expect: (files: number) => void,
): Discovery {
  const { root, from, location } = request
  const tree = new FileTree(disk, root)
  const outputs = new Set<string>()
  const compile = (data: PatternData | undefined, otherwise: boolean): PathTest =>
    data
      ? compilePattern(data.map(fromPatternData), root, (path) => disk.find(`${root}/${path}`) !== undefined)
      : (): boolean => otherwise
  const included = compile(request.include, true)
  const excluded = compile(request.exclude, false)

  const covering = configs.named
  const broken = (from === 'folder' ? configs.mainIn(root) : covering).find((config) => config.fault)
  if (broken) throw new CannotCheckError(`Cannot load ${location}: ${broken.fault}`)

  for (const config of covering) {
    for (const base of config.bases) {
      const folder = disk.folder(base)
      if (folder) tree.walk(folder, { enters: (each) => config.mayCover(tree.nameOf(each)) })
    }
  }
  // Other kinds of location walk the root too, so that a pattern can name files that they do not reach.
  const everything = from === 'config' ? new FileTree(disk, root) : tree
  everything.walk(root, {
    gitIgnore: new GitIgnore(disk, root),
    enters(folder) {
      if (from === 'folder' && !request.include) expect(tree.sourceCount)
      for (const config of configs.allIn(folder)) for (const output of config.outputs) outputs.add(output)
      return !outputs.has(folder)
    },
  })

  const sources = [...tree.files].filter(isSourceFile)
  const isOutput = (file: string): boolean => [...outputs].some((output) => isWithin(output, file))
  const starts: Record<LoadRequest['from'], () => string[]> = {
    folder: () => sources.filter((file) => !isOutput(file)),
    entry: () => [location],
    texts: () => Object.keys(request.texts ?? {}).filter((file) => isSourceFile(file) && !isInstalled(file)),
    config: () => [
      ...sources.filter((file) => covering.some((config) => config.covers(tree.nameOf(file)))),
      ...covering.flatMap((config) =>
        config.files.filter(isSourceFile).map((file) => listedFile(config.path, file)),
      ),
    ],
  }
  const isInstalled = (file: string): boolean => storedPath(root, file).includes('node_modules/')
  const listedFile = (config: string, file: string): string => {
    const real = disk.file(file)
    if (real) return real
    throw new CannotCheckError(`Cannot load ${location}: ${config} lists ${file}, which does not exist.`)
  }
  const passes = (real: string): boolean => {
    const path = storedPath(root, tree.nameOf(real))
    return included(path) && !excluded(path)
  }

  const undecided = [...tree.undecided.keys()].filter((file) => !isOutput(file) && passes(file))
  if (from === 'folder' && undecided.length > 0) {
    throw new CannotCheckError(
      `Cannot load ${location}: git's index in ${tree.undecided.get(undecided[0]!)} cannot be read, so it is not known whether these ignored files are tracked: ${listed(undecided.map((file) => storedPath(root, file)))}. Make it readable, or name them in the exclude option.`,
    )
  }

  const seeds = [...new Set(starts[from]())].filter((file) => from === 'entry' || passes(file))
  for (const file of everything.files) tree.files.add(file)
  return {
    tree,
    seeds,
    excludes: excluded,
    mdxPages:
      from === 'folder' || from === 'config'
        ? [...everything.files].filter((file) => isMdx(file) && passes(file))
        : [],
    isIgnored: (real) => isWithin(root, real) && !everything.files.has(real),
    isInProject: (real, isSeed) => (isSeed || from !== 'folder') && passes(real),
  }
}
