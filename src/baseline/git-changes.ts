// What has happened to the files under a folder since a commit.
import { git, gitFields } from '../support/git/run'
import { child, toNfc } from '../support/paths'

/** Paths are absolute. */
export interface GitChanges {
  renames: Map<string, string>
  /** Those of the commit. */
  files: Set<string>
  /** The number of the last commit that did so. */
  added: Map<string, number>
  deleted: Map<string, number>
  /** Whether git saw what became of a file. It did not if it gives no answer, or a shallow clone hides the commit. */
  knowsFateOf(path: string): boolean
}

const CHANGES = ['-M', '-l0', '--name-status', '--relative', '-z']

export function readGitChanges(folder: string, base: string): GitChanges {
  const pathOf = (name: string): string => toNfc(child(folder, name))
  const filesAt = (commit: string): Set<string> =>
    new Set(gitFields(folder, ['ls-tree', '-r', '--name-only', '-z', commit])?.map(pathOf))
  const past = {
    renames: new Map<string, string>(),
    added: new Map<string, number>(),
    deleted: new Map<string, number>(),
    files: filesAt(base),
  }
  // Each line is a commit and its parents.
  const commits = git(folder, ['rev-list', '--reverse', '--topo-order', '--parents', `${base}..HEAD`, '--'])
  let commit = 0
  // Commit by commit finds a file that was renamed and rewritten later. End to end finds one moved in a merge.
  for (const fields of [
    gitFields(folder, ['diff-tree', '--stdin', '--root', '-r', '--diff-filter=ADR', ...CHANGES], commits),
    ...[['HEAD'], ['--cached', 'HEAD'], [base]].map((against) =>
      gitFields(folder, ['diff-index', '--diff-filter=R', ...CHANGES, ...against, '--']),
    ),
  ]) {
    for (let at = 0; fields && at < fields.length;) {
      const status = fields[at++]!
      if (/^[\da-f]{40}/.test(status)) commit++
      else if (status.startsWith('R')) past.renames.set(pathOf(fields[at++]!), pathOf(fields[at++]!))
      else (status === 'A' ? past.added : past.deleted).set(pathOf(fields[at++]!), commit)
    }
  }

  const isShallow = git(folder, ['rev-parse', '--is-shallow-repository'])?.trim()
  if (isShallow === 'false') return { ...past, knowsFateOf: () => true }
  const isCut = commits === undefined || /^\w+$/m.test(commits)
  const latest = filesAt('HEAD')
  return { ...past, knowsFateOf: (path) => latest.has(path) || (!isCut && past.files.has(path)) }
}
