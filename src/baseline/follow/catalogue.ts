// Finds and reads all the baselines that could belong to a project, inside its root or beside it.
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
  /**
   * The baseline is for another root or package. `stored` then has only the entries below this root, with paths
   * relative to it.
   */
  isForeign?: boolean
}

/** Caches what it reads, so create a new one for each run. */
export class Catalogue {
  /** A cache of test files' code, by path. */
  readonly code = new Map<string, SpecCode>()
  readonly #paths = new Map<string, string[]>()
  readonly #parsed = new Map<string, StoredBaseline | CannotCheckError | undefined>()

  /** `testPath` is the running test file. There is none in the editor. */
  constructor(readonly testPath?: string) {}

  /** Every baseline, including any written beside the test since the project was loaded. */
  all(codebase: Codebase, key: string): BaselineFile[] {
    const beside = this.#readAll(codebase, this.testPath ? baselinesBeside(this.testPath) : [], key)
    const all = [...beside, ...this.inside(codebase, key), ...this.outside(codebase, key)]
    return [...new Map(all.map((baseline) => [baseline.path, baseline])).values()]
  }

  /** The baselines below the project's root. A damaged one throws if its file name fits `key`, and is otherwise skipped. */
  inside(codebase: Codebase, key: string): BaselineFile[] {
    return this.#readAll(codebase, baselinesInProject(codebase), key)
  }

  /** The baselines outside the project's root: in its package or the test's, or anywhere that git tracks. */
  outside(codebase: Codebase, key: string): BaselineFile[] {
    const { root } = codebase
    const paths = remember(this.#paths, root, () => {
      const walked = this.#packagesOf(root).flatMap((ownPackage) => baselinesUnder(ownPackage, root))
      const repository = Repository.around(root)
      const tracked = (repository?.top === root ? [] : (repository?.entries() ?? []))
        .filter(({ path }) => path.endsWith('.baseline'))
        .map(({ path }) => child(repository!.top, path))
      return [...new Set([...walked, ...tracked])].filter((path) => !isWithin(root, path)).sort()
    })
    return this.#readAll(codebase, paths, key)
  }

  /** The package folders of the project and of the test. */
  #packagesOf(root: string): string[] {
    const packages = [root, ...(this.testPath ? [dirname(this.testPath)] : [])].map(packageFolderOf)
    const here = editorView()?.cwd ?? absolute('.')
    // With no test file, assume that the tests run in this process's working directory.
    const isAbove = !this.testPath && isWithin(here, root) && existsSync(child(here, 'package.json'))
    return [...new Set(isAbove ? [...packages, here] : packages)]
  }

  #readAll(codebase: Codebase, paths: readonly string[], key: string): BaselineFile[] {
    return paths.flatMap((path) => {
      const stored = remember(this.#parsed, path, readOrError)
      if (stored instanceof CannotCheckError) {
        if (fileNamesFor(key).includes(basename(path))) throw stored
        return []
      }
      return stored ? this.#relativeTo(codebase, { path, stored }) : []
    })
  }

  /**
   * Works out whether a baseline is about this project. A baseline does not record its root, and each package of a
   * monorepo may have one named `layers`. Its root is taken to be the nearest folder above it that contains one of
   * its files. If there is none, it belongs to the package that it is in.
   */
  #relativeTo({ root }: Codebase, { path, stored }: BaselineFile): BaselineFile {
    const folder = dirname(testFileOf(path))
    const isRootOf = (each: string): boolean =>
      stored.entries.some(({ file }) => existsSync(join(each, file)))
    const ownPackage = packageFolderOf(folder)
    const hasPackage = existsSync(child(ownPackage, 'package.json'))
    const isInOurPackage = this.#packagesOf(root).some((each) =>
      hasPackage ? each === ownPackage : isWithin(each, folder),
    )
    const baselineRoot = ancestors(folder).find((each) => isWithin(ownPackage, each) && isRootOf(each))
    if (baselineRoot === undefined) {
      const isOurs = isInOurPackage || isRootOf(root) || !existsSync(testFileOf(path))
      return { path, stored, isForeign: !isOurs }
    }
    // The same relative path may exist both near the spec and in the folder that the spec loads. The baseline is then ours.
    const isBeside = this.testPath ? isWithin(baselineRoot, this.testPath) : isWithin(baselineRoot, root)
    if (baselineRoot === root || (isInOurPackage && isBeside && isRootOf(root))) return { path, stored }
    const here = (file: string): string => storedPath(root, join(baselineRoot, file))
    const entries = stored.entries
      .map(({ file, target, ...rest }) => ({
        ...rest,
        file: here(file),
        // A target may be a package.
        target: target && (existsSync(join(baselineRoot, target)) ? here(target) : target),
      }))
      .filter(({ file }) => !file.startsWith('../'))
    return { path, stored: { ...stored, entries }, isForeign: true }
  }
}

function readOrError(path: string): StoredBaseline | CannotCheckError | undefined {
  try {
    return readBaseline(path)
  } catch (error) {
    if (error instanceof CannotCheckError) return error
    throw error
  }
}
