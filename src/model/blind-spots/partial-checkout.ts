// The notice for files that git tracks but that are not on disk: those outside a sparse checkout, or in an empty
// submodule. A rule would pass without having seen them.
import { existsSync } from 'node:fs'
import { findAbsentFiles } from '../../support/git/absent-files'
import { Repository } from '../../support/git/repository'
import { child, isSourceFile, isWithin, storedPath } from '../../support/paths'
import type { PathTest } from '../../support/pattern'
import { listed } from '../../support/text'

/** The part of `Codebase` that is needed here. Importing that class would close a cycle. */
interface CheckedOutProject {
  root: string
  user: unknown
  files: readonly { path: string }[]
  isIncluded: PathTest
  memoize<T>(key: unknown, make: () => T): T
  notify(text: string): void
}

interface AbsentPath {
  path: string
  /** For a folder, git does not say which files it holds. */
  isFolder: boolean
}

function findAbsentPaths(codebase: CheckedOutProject): AbsentPath[] {
  const { root, user } = codebase
  const repository = user ? undefined : Repository.around(root)
  // Most checkouts are complete. Without one of these files, git's index need not be read.
  const markerFiles = repository && [
    child(repository.top, '.gitmodules'),
    child(repository.gitFolder, 'info/sparse-checkout'),
  ]
  if (!markerFiles?.some((path) => existsSync(path))) return []
  return [...findAbsentFiles(repository).absent]
    .filter(([path, kind]) => isWithin(root, path) && (kind !== 'file' || isSourceFile(path)))
    .map(([path, kind]) => ({ path: storedPath(root, path), isFolder: kind !== 'file' }))
    .filter(({ path }) => !/(?:^|\/)node_modules\//.test(path))
}

/** Prints the notice if a file that would pass the test is not checked out. */
export function notifyIfNotCheckedOut(codebase: CheckedOutProject, test: PathTest): void {
  const absent = codebase.memoize(findAbsentPaths, () => findAbsentPaths(codebase))
  if (absent.length === 0) return
  const isSelected = (path: string): boolean => test(path) && codebase.isIncluded(path)
  let selected: string[][] | undefined
  /** Guesses whether an absent folder holds a match, by trying `any.ts` and the paths that match in its neighbours. */
  const mayHold = (folder: string): boolean => {
    const depth = folder.split('/').length
    selected ??= codebase.files.filter(({ path }) => test(path)).map(({ path }) => path.split('/'))
    const neighbours = selected.map((segments) => segments.slice(depth).join('/'))
    const inside = new Set(['any.ts', 'any.js', ...neighbours])
    return [...inside].some((path) => path !== '' && isSelected(`${folder}/${path}`))
  }
  const missing = absent.filter(({ path, isFolder }) => (isFolder ? mayHold(path) : isSelected(path)))
  if (missing.length === 0) return
  const paths = missing.map(({ path, isFolder }) => (isFolder ? `${path}/` : path))
  codebase.notify(
    `This checkout is partial, so a rule cannot see ${listed(paths, 3)}.\n` +
      "Check out the rest with git sparse-checkout or git submodule update --init, or leave it out with loadProject's exclude option.",
  )
}
