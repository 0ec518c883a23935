// Answers questions about the source files that a baseline names: whether each still exists, and where it has moved.
import { existsSync, readdirSync } from 'node:fs'
import type { Codebase } from '../model/codebase'
import { remember } from '../support/collections'
import { attempt, CannotCheckError } from '../support/errors'
import { Repository } from '../support/git/repository'
import { git, gitObject, whyNoGit } from '../support/git/run'
import { basename, toNfc, dirname, isWithin, join, relative, storedPath } from '../support/paths'
import { Checkout } from './checkout'
import { isOnlyUnresolved, dependsOnAbsentFiles } from './unverifiable'
import type { BaselineEntry } from './format'
import { readGitChanges, type GitChanges } from './git-changes'
import { displayPath } from './store'

export interface FileHistory {
  /** Also true for a file that is in the repository but not checked out. */
  exists(path: string): boolean
  /** The file's new path, if git saw it renamed. */
  renamedTo(path: string): string | undefined
  /**
   * Whether `added` cannot be `gone` under a new path: both existed at once, or `gone` was deleted in an earlier
   * commit than the one that added the other, or git's history does not show what became of `gone`.
   */
  areUnrelated(gone: string, added: string): boolean
  /** Why git cannot be used here, in which case no rename is detected. */
  whyNoGit(): string | undefined
  /** Whether the entry's violation may be missing without having been fixed. `sentence` is its rule's. */
  isUnverifiable(entry: BaselineEntry, sentence: string): boolean
}

interface HistoryOptions {
  codebase?: Codebase
  /** The commit to look for renames from. By default it is the last commit that changed the baseline. */
  since?: { commit: string; checkout: Checkout }
}

/**
 * Git runs only if a file is gone. Throws if the baseline is outside a sparse checkout, since a first run would
 * overwrite it.
 */
export function fileHistoryOf(
  root: string,
  baselinePath: string,
  { codebase, since }: HistoryOptions,
): FileHistory {
  if (!since && !existsSync(baselinePath) && new Checkout(dirname(baselinePath)).isAbsent(baselinePath)) {
    throw new CannotCheckError(
      `The baseline ${displayPath(baselinePath)} lies outside the sparse checkout. Add its folder with git sparse-checkout add.`,
    )
  }
  const checkout = since?.checkout ?? new Checkout(root)
  const absoluteOf = (path: string): string => toNfc(join(root, path))

  /**
   * The commit to look for renames from, in the repository at `top`. For a submodule, it is the commit that the outer
   * repository pointed to.
   */
  const baseCommitIn = (top: string): string => {
    const outerTop = Repository.around(since?.checkout.folder ?? dirname(baselinePath))?.top
    if (!outerTop) return 'HEAD'
    const base =
      since?.commit ??
      git(outerTop, ['rev-list', '-1', 'HEAD', '--', relative(outerTop, baselinePath)])?.trim()
    return (
      (base && (top === outerTop ? base : gitObject(outerTop, `${base}:${relative(outerTop, top)}`))) ||
      'HEAD'
    )
  }
  const tops = new Map<string, string | undefined>()
  const changesByFolder = new Map<string, GitChanges>()
  const changesAround = (path: string): GitChanges | undefined => {
    const full = join(root, path)
    const top = remember(tops, dirname(full), (folder) => Repository.around(folder)?.top)
    if (!top) return undefined
    const folder = isWithin(top, root) && isWithin(root, full) ? root : top
    return remember(changesByFolder, folder, () => readGitChanges(folder, baseCommitIn(top)))
  }

  // Checks the folder's listing, because a case-insensitive disk still finds `Cart.ts` after it was renamed to `cart.ts`.
  const isOnDisk = (path: string): boolean =>
    existsSync(path) &&
    attempt(() => readdirSync(dirname(path)).map(toNfc).includes(basename(path))) !== false
  const exists = (path: string): boolean =>
    codebase?.file(path) !== undefined || isOnDisk(join(root, path)) || checkout.isAbsent(join(root, path))
  const renamed = (path: string): string | undefined => {
    const trail = new Set([path])
    for (const step of trail) {
      if (exists(step)) return step
      const next = changesAround(step)?.renames.get(absoluteOf(step))
      if (next !== undefined) trail.add(storedPath(toNfc(root), next))
    }
    return undefined
  }
  return {
    exists,
    renamedTo: renamed,
    whyNoGit: () => whyNoGit(root),
    areUnrelated(gone, added) {
      const changes = changesAround(gone)
      if (!changes) return false
      const [from, to] = [absoluteOf(gone), absoluteOf(added)]
      return (
        !changes.knowsFateOf(from) ||
        (changes.files.has(from) && changes.files.has(to)) ||
        (changes.deleted.get(from) ?? Infinity) < (changes.added.get(to) ?? Infinity)
      )
    },
    isUnverifiable(entry, sentence) {
      if (!codebase) return false
      // The file may have moved to a folder that is not checked out.
      const currentPath = (path: string): string => (checkout.absent.size > 0 && renamed(path)) || path
      const moved = {
        ...entry,
        file: currentPath(entry.file),
        target: entry.target && currentPath(entry.target),
      }
      return isOnlyUnresolved(entry, codebase) || dependsOnAbsentFiles(moved, sentence, codebase, checkout)
    },
  }
}
