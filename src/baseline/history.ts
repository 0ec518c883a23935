// What the disk, the project and git can say about the files that a baseline names.
import { existsSync, readdirSync } from 'node:fs'
import type { Codebase } from '../model/codebase'
import { remember } from '../support/collections'
import { attempt, CannotCheckError } from '../support/errors'
import { Repository } from '../support/git/repository'
import { git, gitObject, whyNoGit } from '../support/git/run'
import { basename, toNfc, dirname, isWithin, join, relative, storedPath } from '../support/paths'
import { Checkout } from './checkout'
import { isOnlyUnresolved, restsOnAbsentFiles } from './unverifiable'
import type { BaselineEntry } from './format'
import { readGitChanges, type GitChanges } from './git-changes'
import { displayPath } from './store'

export interface FileHistory {
  /** True also of a file that is only not checked out. */
  exists(path: string): boolean
  /** Where git says that a file went. */
  renamedTo(path: string): string | undefined
  /**
   * The one was not replaced by the other: both were there at once, or it had left in a commit before the other
   * came, or the repository cannot show that it was otherwise.
   */
  areUnrelated(gone: string, newcomer: string): boolean
  /** Why no rename can be seen, if git gives no answers. */
  whyNoGit(): string | undefined
  /** Nobody can tell here that it is fixed. `sentence` is its rule's. */
  isUnverifiable(entry: BaselineEntry, sentence: string): boolean
}

interface HistoryOptions {
  codebase?: Codebase
  /** The commit to look back to, and whose it is. By default it is the baseline's last. */
  since?: { commit: string; checkout: Checkout }
}

/** Git is asked only when a file is gone. Throws if the baseline is not checked out: a new one would replace it. */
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

  /** In a submodule, that is the commit which the outer one pointed to. */
  const baseIn = (top: string): string => {
    const home = Repository.around(since?.checkout.folder ?? dirname(baselinePath))?.top
    if (!home) return 'HEAD'
    const base =
      since?.commit ?? git(home, ['rev-list', '-1', 'HEAD', '--', relative(home, baselinePath)])?.trim()
    return (base && (top === home ? base : gitObject(home, `${base}:${relative(home, top)}`))) || 'HEAD'
  }
  const tops = new Map<string, string | undefined>()
  const pasts = new Map<string, GitChanges>()
  const pastOf = (path: string): GitChanges | undefined => {
    const full = join(root, path)
    const top = remember(tops, dirname(full), (folder) => Repository.around(folder)?.top)
    if (!top) return undefined
    const folder = isWithin(top, root) && isWithin(root, full) ? root : top
    return remember(pasts, folder, () => readGitChanges(folder, baseIn(top)))
  }

  // By the folder's listing, since a disk that ignores case would find `Cart.ts` after its renaming to `cart.ts`.
  const isOnDisk = (path: string): boolean =>
    existsSync(path) &&
    attempt(() => readdirSync(dirname(path)).map(toNfc).includes(basename(path))) !== false
  const exists = (path: string): boolean =>
    codebase?.file(path) !== undefined || isOnDisk(join(root, path)) || checkout.isAbsent(join(root, path))
  const renamed = (path: string): string | undefined => {
    const trail = new Set([path])
    for (const step of trail) {
      if (exists(step)) return step
      const next = pastOf(step)?.renames.get(absoluteOf(step))
      if (next !== undefined) trail.add(storedPath(toNfc(root), next))
    }
    return undefined
  }
  return {
    exists,
    renamedTo: renamed,
    whyNoGit: () => whyNoGit(root),
    areUnrelated(gone, newcomer) {
      const past = pastOf(gone)
      if (!past) return false
      const [from, to] = [absoluteOf(gone), absoluteOf(newcomer)]
      return (
        !past.knowsFateOf(from) ||
        (past.files.has(from) && past.files.has(to)) ||
        (past.deleted.get(from) ?? Infinity) < (past.added.get(to) ?? Infinity)
      )
    },
    isUnverifiable(entry, sentence) {
      if (!codebase) return false
      // A file can have moved to a place that is not checked out.
      const now = (path: string): string => (checkout.absent.size > 0 && renamed(path)) || path
      const moved = { ...entry, file: now(entry.file), target: entry.target && now(entry.target) }
      return isOnlyUnresolved(entry, codebase) || restsOnAbsentFiles(moved, sentence, codebase, checkout)
    },
  }
}
