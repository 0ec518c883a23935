// The notice for files that git tracks and the disk lacks: outside a sparse checkout, or in an empty submodule.
import { existsSync } from 'node:fs'
import { Repository } from '../../support/git/repository'
import { findAbsentFiles } from '../../support/git/absent-files'
import { child, isSourceFile, isWithin, storedPath } from '../../support/paths'
import type { PathTest } from '../../support/pattern'
import { listed } from '../../support/text'

/** What is needed of a codebase, which imports this file. */
interface Codebase {
  root: string
  user: unknown
  files: readonly { path: string }[]
  isIncluded: PathTest
  memoize<T>(key: unknown, make: () => T): T
  notify(text: string): void
}

interface Absent {
  path: string
  /** Git does not say what is in it. */
  isFolder: boolean
}

function absentFrom(codebase: Codebase): Absent[] {
  const { root, user } = codebase
  const repository = user ? undefined : Repository.around(root)
  // Most checkouts are whole, and need not have their index read.
  const signs = repository && [
    child(repository.top, '.gitmodules'),
    child(repository.gitFolder, 'info/sparse-checkout'),
  ]
  if (!signs?.some((path) => existsSync(path))) return []
  return [...findAbsentFiles(repository).absent]
    .filter(([path, kind]) => isWithin(root, path) && (kind !== 'file' || isSourceFile(path)))
    .map(([path, kind]) => ({ path: storedPath(root, path), isFolder: kind !== 'file' }))
    .filter(({ path }) => !/(?:^|\/)node_modules\//.test(path))
}

/** Says so, if a file that would pass the test is not checked out. */
export function notifyIfNotCheckedOut(codebase: Codebase, test: PathTest): void {
  const absent = codebase.memoize(absentFrom, () => absentFrom(codebase))
  if (absent.length === 0) return
  const counts = (path: string): boolean => test(path) && codebase.isIncluded(path)
  let selected: string[][] | undefined
  /** A pattern such as `modules/<any>/domain` matches no `any.ts`, so the folder is also tried with its neighbours' files. */
  const mayHold = (folder: string): boolean => {
    const depth = folder.split('/').length
    selected ??= codebase.files.filter(({ path }) => test(path)).map(({ path }) => path.split('/'))
    const inside = new Set([
      'any.ts',
      'any.js',
      ...selected.map((segments) => segments.slice(depth).join('/')),
    ])
    return [...inside].some((path) => path !== '' && counts(`${folder}/${path}`))
  }
  const missing = absent.filter(({ path, isFolder }) => (isFolder ? mayHold(path) : counts(path)))
  if (missing.length === 0) return
  codebase.notify(
    `This checkout is partial, so a rule cannot see ${listed(
      missing.map(({ path, isFolder }) => (isFolder ? `${path}/` : path)),
      3,
    )}.\n` +
      "Check out the rest with git sparse-checkout or git submodule update --init, or leave it out with loadProject's exclude option.",
  )
}
