// Reads from git which files under a folder were added, deleted and renamed since a commit.
import { git, gitFields } from '../support/git/run'
import { child, toNfc } from '../support/paths'

/** Paths are absolute. */
export interface GitChanges {
  renames: Map<string, string>
  /** The files in the base commit. */
  files: Set<string>
  /** For each path, the position of the last commit that added or deleted it, counted from the base commit. */
  added: Map<string, number>
  deleted: Map<string, number>
  /** Whether git knows what became of a file. It does not if git fails, or if a shallow clone hides the commits. */
  knowsFateOf(path: string): boolean
}

const DIFF_FLAGS = ['-M', '-l0', '--name-status', '--relative', '-z']

export function readGitChanges(folder: string, base: string): GitChanges {
  const pathOf = (name: string): string => toNfc(child(folder, name))
  const filesAt = (commit: string): Set<string> =>
    new Set(gitFields(folder, ['ls-tree', '-r', '--name-only', '-z', commit])?.map(pathOf))
  const changes = {
    renames: new Map<string, string>(),
    added: new Map<string, number>(),
    deleted: new Map<string, number>(),
    files: filesAt(base),
  }
  // Each line is a commit and its parents.
  const commits = git(folder, ['rev-list', '--reverse', '--topo-order', '--parents', `${base}..HEAD`, '--'])
  let commit = 0
  // Diffing each commit finds a file that was renamed and later rewritten. Diffing against the base finds one moved
  // in a merge.
  for (const fields of [
    gitFields(folder, ['diff-tree', '--stdin', '--root', '-r', '--diff-filter=ADR', ...DIFF_FLAGS], commits),
    ...[['HEAD'], ['--cached', 'HEAD'], [base]].map((against) =>
      gitFields(folder, ['diff-index', '--diff-filter=R', ...DIFF_FLAGS, ...against, '--']),
    ),
  ]) {
    for (let at = 0; fields && at < fields.length;) {
      const status = fields[at++]!
      if (/^[\da-f]{40}/.test(status)) commit++
      else if (status.startsWith('R')) changes.renames.set(pathOf(fields[at++]!), pathOf(fields[at++]!))
      else (status === 'A' ? changes.added : changes.deleted).set(pathOf(fields[at++]!), commit)
    }
  }

  const isShallow = git(folder, ['rev-parse', '--is-shallow-repository'])?.trim()
  if (isShallow === 'false') return { ...changes, knowsFateOf: () => true }
  const isTruncated = commits === undefined || /^\w+$/m.test(commits)
  const latest = filesAt('HEAD')
  return { ...changes, knowsFateOf: (path) => latest.has(path) || (!isTruncated && changes.files.has(path)) }
}
