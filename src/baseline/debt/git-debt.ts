// Reads baselines from git: those of an earlier commit, and those outside a sparse checkout.
import { CannotCheckError } from '../../support/errors'
import { Repository } from '../../support/git/repository'
import { git, gitFields, gitObject } from '../../support/git/run'
import { dirname, isWithin, join, relative } from '../../support/paths'
import type { Checkout } from '../checkout'
import { readBaselineText } from '../conflicts'
import { BASELINE_PATH, displayPath } from '../store'
import { toDebt, type Debt } from './debt'

/** The merge base with a ref, or the ref's own commit where the history does not reach back that far. */
export function startOfBranch(folder: string, ref: string): { commit: string; isMergeBase: boolean } {
  const tip = gitObject(folder, `${ref}^{commit}`)
  if (!tip) {
    throw new CannotCheckError(
      git(folder, ['rev-parse', '--git-dir']) === undefined
        ? '--since needs git, but git is not installed, finds no repository here, or refuses it. Run git status to see which.'
        : `Git cannot find the commit or branch ${ref}. Check the name. In a shallow clone, fetch it first.`,
    )
  }
  // During a merge, the files already hold what the other side brings.
  const heads = gitObject(folder, 'MERGE_HEAD') ? ['HEAD', 'MERGE_HEAD'] : ['HEAD']
  const base = git(folder, ['merge-base', tip, ...heads])?.trim()
  if (base) return { commit: base, isMergeBase: true }
  // A shallow clone hides the parents of a pull request's merge commit, but the commit still names them.
  const header = git(folder, ['cat-file', 'commit', 'HEAD'])?.split('\n\n', 1)[0]
  return { commit: tip, isMergeBase: header?.includes(`\nparent ${tip}\n`) === true }
}

/** The baselines in a commit, which `ref` names in messages. As on disk, a submodule counts only if it is checked out. */
export function debtAt(folder: string, commit: string, ref: string): Debt[] {
  const rows = gitFields(folder, ['ls-tree', '-r', '-z', commit])
  if (!rows) {
    throw new CannotCheckError(
      `Git cannot read the commit ${commit} in ${folder}. In a shallow clone, fetch it first.`,
    )
  }
  return rows.flatMap((row) => {
    const [, type, id, name] = /^\d+ (\w+) (\w+)\t(.*)/s.exec(row)!
    const path = join(folder, name!)
    if (type === 'commit') return Repository.at(path) ? debtAt(path, id!, ref) : []
    if (!BASELINE_PATH.test(path)) return []
    const label = `${displayPath(path)} at ${ref}`
    return { ...readBaselineText(readBlob(folder, id!, label), label), path }
  })
}

/** Drops the baselines that could never be committed here: those in an ignored folder, or in a nested worktree or clone. */
export function debtThatGitSees(debts: readonly Debt[], checkout: Checkout): Debt[] {
  const { folder } = checkout
  const own = debts.filter(({ path }) => checkout.owns(path))
  if (own.length === 0) return own
  const folders = new Set(own.map(({ path }) => relative(folder, dirname(path))))
  const ignored = gitFields(folder, [
    'ls-files',
    '-zoi',
    '--exclude-per-directory=.gitignore',
    '--',
    ...folders,
  ])
  return own.filter(({ path }) => !ignored?.includes(relative(folder, path)))
}

export function debtNotCheckedOut(checkout: Checkout): Debt[] {
  return [...checkout.absent.keys()]
    .filter((path) => isWithin(checkout.folder, path) && BASELINE_PATH.test(path))
    .map((path) => {
      const top = Repository.around(path)!.top
      const text = readBlob(top, `:0:${relative(top, path)}`, displayPath(path))
      return toDebt(path, readBaselineText(text, displayPath(path)))
    })
}

function readBlob(folder: string, name: string, label: string): string {
  const text = git(folder, ['cat-file', 'blob', name])
  if (text === undefined) throw new CannotCheckError(`Git cannot read the baseline ${label}.`)
  return text
}
