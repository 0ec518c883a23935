// Reads from git which lines the latest commits, and the uncommitted work, added to some files and removed from them.
import { remember } from '../collections'
import { git, gitFields } from './run'
import { Repository } from './repository'

export interface ChangedLines {
  added: string[]
  removed: string[]
}

export interface RecentChange {
  /** Undefined for the uncommitted changes. */
  commit?: string
  /** Keyed by the path relative to the folder that was asked about. */
  edits: Map<string, ChangedLines>
  /** New files that have not been added to git. */
  untracked?: Set<string>
}

const MAX_COMMITS = 30
/** More paths might not fit on a command line, so their folders are passed instead. */
const MAX_PATHS = 200
const PATCH = ['-p', '-U0', '-M', '--relative']

/** Newest first. A merge counts as one change, as a pull request does in CI. Empty if git cannot be run. */
export function recentChanges(folder: string, files: readonly string[]): RecentChange[] {
  let paths = [...new Set(files)].filter((path) => !path.startsWith('../'))
  while (paths.length > MAX_PATHS)
    paths = [...new Set(paths.map((path) => /^.+(?=\/)/.exec(path)?.[0] ?? '.'))]
  if (paths.length === 0 || !Repository.around(folder)) return []
  const commits = git(folder, ['rev-list', '--first-parent', '--parents', `-${MAX_COMMITS}`, 'HEAD', '--'])
  if (commits === undefined) return []
  const withFirstParents = commits.replace(/^(\w+ \w+) .*/gm, '$1')
  const [pending, ...committed] = parsePatches(
    (git(folder, ['diff-index', ...PATCH, 'HEAD', '--', ...paths]) ?? '') +
      (git(folder, ['diff-tree', '--stdin', '-r', ...PATCH, '--', ...paths], withFirstParents) ?? ''),
  )
  const untracked = gitFields(folder, ['ls-files', '-z', '--others', '--exclude-standard', '--', ...paths])
  return [{ ...pending!, untracked: new Set(untracked) }, ...committed]
}

function parsePatches(text: string): RecentChange[] {
  const changes: RecentChange[] = [{ edits: new Map() }]
  let edit: ChangedLines | undefined
  for (const line of text.split('\n')) {
    if (/^[\da-f]{40}/.test(line)) changes.push({ commit: line.slice(0, 40), edits: new Map() })
    else if (line.startsWith('diff --git ')) edit = undefined
    else if (!edit && line.startsWith('+++ b/'))
      edit = remember(changes.at(-1)!.edits, line.slice(6).replace(/\t$/, ''), () => ({
        added: [],
        removed: [],
      }))
    else if (line.startsWith('+')) edit?.added.push(line.slice(1))
    else if (line.startsWith('-')) edit?.removed.push(line.slice(1))
  }
  return changes
}
