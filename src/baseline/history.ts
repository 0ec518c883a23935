// What the disk, the project and git can say about the files that a baseline names.
import { existsSync, readdirSync } from 'node:fs'
import type { Codebase } from '../model/codebase'
import { git, gitFields } from '../source/git'
import { basename, composed, dirname, join } from '../source/paths'
import { attempt } from '../source/stamps'
import type { Entry } from './format'

export interface History {
  exists(path: string): boolean
  /** Where git says that a file went. */
  renamed(path: string): string | undefined
  /** Both were there at once, or the one had left in a commit before the other came: it was not replaced by it. */
  areUnrelated(gone: string, newcomer: string): boolean
  /** Its import is still written and leads nowhere now, so nobody can tell that it is fixed. */
  isInDoubt(entry: Entry): boolean
}

interface Past {
  renames: Map<string, string>
  files: Set<string>
  /** The number of the last commit that did so. */
  added: Map<string, number>
  deleted: Map<string, number>
}

function readPast(root: string, base: string): Past {
  const options = ['-M', '-l0', '--name-status', '--relative', '-z']
  const past: Past = {
    renames: new Map(),
    files: new Set(gitFields(root, ['ls-tree', '-r', '--name-only', '-z', base]).map(composed)),
    added: new Map(),
    deleted: new Map(),
  }
  let commit = 0
  // Commit by commit finds a file that was renamed and rewritten later. End to end finds one moved in a merge.
  for (const args of [
    ['log', '--reverse', '--format=tformat:commit', '--diff-filter=ADR', ...options, `${base}..HEAD`],
    ...[['HEAD'], ['--cached'], [base]].map((against) => ['diff', '--diff-filter=R', ...options, ...against]),
  ]) {
    const fields = gitFields(root, args).map(composed)
    for (let at = 0; at < fields.length;) {
      const status = fields[at++]!.trim()
      if (status === 'commit') commit++
      else if (status.startsWith('R')) past.renames.set(fields[at++]!, fields[at++]!)
      else (status === 'A' ? past.added : past.deleted).set(fields[at++]!, commit)
    }
  }
  return past
}

/** What an import of the path would end in: `db` for `db.ts`, `db.js` and `db/index.ts`. */
const lastWordOf = (path: string): string =>
  basename(path.replace(/\.[cm]?[jt]sx?$/, '').replace(/\/index$/, ''))

interface Sources {
  codebase?: Codebase
  /** The commit to look back to. By default it is the baseline's last. */
  since?: string
}

/** Git is asked only when a file is gone. */
export function historyOf(root: string, baselinePath: string, { codebase, since }: Sources): History {
  let past: Past | undefined
  const lastCommit = (): string | undefined =>
    git(dirname(baselinePath), ['log', '-1', '--format=%H', '--', basename(baselinePath)])?.trim()
  const read = (): Past => (past ??= readPast(root, since || lastCommit() || 'HEAD'))
  // By the folder's listing, since a disk that ignores case would find `Cart.ts` after its renaming to `cart.ts`.
  const isOnDisk = (path: string): boolean =>
    existsSync(path) &&
    attempt(() => readdirSync(dirname(path)).map(composed).includes(basename(path))) !== false
  const exists = (path: string): boolean => codebase?.file(path) !== undefined || isOnDisk(join(root, path))
  return {
    exists,
    areUnrelated(gone, newcomer) {
      const { files, added, deleted } = read()
      return (
        (files.has(gone) && files.has(newcomer)) ||
        (deleted.get(gone) ?? Infinity) < (added.get(newcomer) ?? Infinity)
      )
    },
    renamed(path) {
      const trail = new Set([path])
      for (const step of trail) {
        if (exists(step)) return step
        const next = read().renames.get(step)
        if (next !== undefined) trail.add(next)
      }
      return undefined
    },
    isInDoubt({ file, target }) {
      const source = target && codebase?.hasUnresolved ? codebase.file(file) : undefined
      return (
        source !== undefined &&
        !source.fault &&
        source.unresolvedImports.some(({ specifier }) => lastWordOf(specifier) === lastWordOf(target!))
      )
    },
  }
}
