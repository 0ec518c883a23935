// The baselines of a project, wherever they lie.
import { existsSync } from 'node:fs'
import { packageFolderOf } from '../../loader/options'
import type { Codebase } from '../../model/codebase'
import { editorView } from '../../model/editor-view'
import { remember } from '../../support/collections'
import { CannotCheckError } from '../../support/errors'
import { Repository } from '../../support/git/repository'
import {
  absolute,
  ancestors,
  basename,
  child,
  dirname,
  isWithin,
  join,
  storedPath,
} from '../../support/paths'
import type { StoredBaseline } from '../conflicts'
import { baselinesBeside, baselinesInProject, baselinesUnder } from '../find'
import { fileNamesFor, readBaseline, testFileOf } from '../store'
import type { SpecCode } from './spec-code'

export interface BaselineFile {
  path: string
  stored: StoredBaseline
  /** It belongs to another root or package. Its entries are those below this root, with their paths from here. */
  isForeign?: boolean
}

/** Looks at the disk once, so make a new one for each run. It writes nothing. */
export class Catalogue {
  /** The code of the test files that have been asked about. */
  readonly code = new Map<string, SpecCode>()
  readonly #paths = new Map<string, string[]>()
  readonly #read = new Map<string, StoredBaseline | CannotCheckError | undefined>()

  /** `testPath` is the test file that asks, if one does. */
  constructor(readonly testPath?: string) {}

  /** Also those that were written beside the test since the project was loaded. */
  all(codebase: Codebase, key: string): BaselineFile[] {
    const beside = this.#about(codebase, this.testPath ? baselinesBeside(this.testPath) : [], key)
    const all = [...beside, ...this.inside(codebase, key), ...this.outside(codebase, key)]
    return [...new Map(all.map((filed) => [filed.path, filed])).values()]
  }

  /** Those below the project's root. A damaged one is refused if its file name is that of `key`, and else left out. */
  inside(codebase: Codebase, key: string): BaselineFile[] {
    return this.#about(codebase, baselinesInProject(codebase), key)
  }

  /** Those beside the project: in its package or the test's, or anywhere that git tracks. */
  outside(codebase: Codebase, key: string): BaselineFile[] {
    const { root } = codebase
    const paths = remember(this.#paths, root, () => {
      const walked = this.#homesOf(root).flatMap((home) => baselinesUnder(home, root))
      const repository = Repository.around(root)
      const tracked = (repository?.top === root ? [] : (repository?.entries() ?? []))
        .filter(({ path }) => path.endsWith('.baseline'))
        .map(({ path }) => child(repository!.top, path))
      return [...new Set([...walked, ...tracked])].filter((path) => !isWithin(root, path)).sort()
    })
    return this.#about(codebase, paths, key)
  }

  /** The package of the project, and that of the test. */
  #homesOf(root: string): string[] {
    const homes = [root, ...(this.testPath ? [dirname(this.testPath)] : [])].map(packageFolderOf)
    const here = editorView()?.cwd ?? absolute('.')
    // Without a test, the tests are taken to run where this process does.
    const isAbove = !this.testPath && isWithin(here, root) && existsSync(child(here, 'package.json'))
    return [...new Set(isAbove ? [...homes, here] : homes)]
  }

  #about(codebase: Codebase, paths: readonly string[], key: string): BaselineFile[] {
    return paths.flatMap((path) => {
      const stored = remember(this.#read, path, readOrRefusal)
      if (stored instanceof CannotCheckError) {
        if (fileNamesFor(key).includes(basename(path))) throw stored
        return []
      }
      return stored ? this.#seenFrom(codebase, { path, stored }) : []
    })
  }

  /**
   * A baseline does not name its project, and each package of a monorepo may have one called `layers`. It is about
   * the nearest folder above it that has its files. Failing that, it goes by the package that it lies in.
   */
  #seenFrom({ root }: Codebase, { path, stored }: BaselineFile): BaselineFile {
    const folder = dirname(testFileOf(path))
    const isRootOf = (each: string): boolean =>
      stored.entries.some(({ file }) => existsSync(join(each, file)))
    const home = packageFolderOf(folder)
    const hasPackage = existsSync(child(home, 'package.json'))
    const isAtHome = this.#homesOf(root).some((each) => (hasPackage ? each === home : isWithin(each, folder)))
    const own = ancestors(folder).find((each) => isWithin(home, each) && isRootOf(each))
    if (own === undefined) {
      const isOurs = isAtHome || isRootOf(root) || !existsSync(testFileOf(path))
      return { path, stored, isForeign: !isOurs }
    }
    // A spec may load a folder that has a namesake of one of the files around the spec.
    const isBeside = this.testPath ? isWithin(own, this.testPath) : isWithin(own, root)
    if (own === root || (isAtHome && isBeside && isRootOf(root))) return { path, stored }
    const here = (file: string): string => storedPath(root, join(own, file))
    const entries = stored.entries
      .map(({ file, target, ...rest }) => ({
        ...rest,
        file: here(file),
        // A target may be a package.
        target: target && (existsSync(join(own, target)) ? here(target) : target),
      }))
      .filter(({ file }) => !file.startsWith('../'))
    return { path, stored: { ...stored, entries }, isForeign: true }
  }
}

function readOrRefusal(path: string): StoredBaseline | CannotCheckError | undefined {
  try {
    return readBaseline(path)
  } catch (error) {
    if (error instanceof CannotCheckError) return error
    throw error
  }
}
