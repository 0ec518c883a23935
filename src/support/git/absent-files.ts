// Finds the tracked files that are not on disk: those outside a sparse checkout, and those in a submodule that is not
// checked out.
import { existsSync } from 'node:fs'
import { listFolder } from '../files'
import { ancestors, child, toNfc, isSourceFile } from '../paths'
import type { IndexEntry } from './index-file'
import { Repository } from './repository'
import { gitFields } from './run'

export interface AbsentFiles {
  /** The absolute paths that are not checked out. The kind is `folder` where git did not list the files inside. */
  absent: Map<string, IndexEntry['kind']>
  /** Every folder that contains an absent path, and whether source files may be among those absent. */
  incomplete: Map<string, boolean>
  /** The roots of the repository and of its submodules. */
  tops: Set<string>
  /** The roots whose index cannot be read. */
  unreadable: string[]
}

export function findAbsentFiles(outermost: Repository | undefined): AbsentFiles {
  const found: AbsentFiles = { absent: new Map(), incomplete: new Map(), tops: new Set(), unreadable: [] }
  const repositories = outermost ? [outermost] : []
  for (const repository of repositories) {
    found.tops.add(repository.top)
    const entries = repository.entries()
    if (!entries) found.unreadable.push(repository.top)
    for (const { path: name, kind, skipped } of expandSparseFolders(repository.top, entries ?? [])) {
      if (!skipped && kind !== 'submodule') continue
      const path = child(repository.top, name)
      const inner = kind === 'submodule' ? Repository.at(path) : undefined
      if (inner) repositories.push(inner)
      // A submodule whose checkout was interrupted, or never begun, holds `.git` at most.
      const isCheckedOut =
        kind === 'submodule'
          ? listFolder(path)?.some((entry) => entry.name !== '.git')
          : kind === 'file' && existsSync(path)
      if (isCheckedOut) continue
      found.absent.set(toNfc(path), kind)
      const isSource = kind !== 'file' || isSourceFile(path)
      for (const folder of ancestors(toNfc(path)).slice(Number(kind === 'file')))
        found.incomplete.set(folder, isSource || found.incomplete.get(folder) === true)
    }
  }
  return found
}

/** Replaces the folder entries of a sparse index with their files, if git can be run to list them. */
function expandSparseFolders(top: string, entries: IndexEntry[]): IndexEntry[] {
  const rows = entries.some(({ kind }) => kind === 'folder') && gitFields(top, ['ls-files', '-z', '-t', '-s'])
  if (!rows) return entries
  return rows.map((row) => ({
    path: row.slice(row.indexOf('\t') + 1),
    kind: row.startsWith('160000', 2) ? 'submodule' : 'file',
    skipped: row.startsWith('S'),
  }))
}
