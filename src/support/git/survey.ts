// The part of a repository that is not on the disk: outside a sparse checkout, or in an empty submodule.
import { existsSync } from 'node:fs'
import { listFolder } from '../files'
import { ancestors, child, toNfc, isSourceFile } from '../paths'
import type { IndexEntry } from './index-file'
import { Repository } from './repository'
import { gitFields } from './run'

export interface AbsentFiles {
  /** What is not checked out. A `folder` is one whose files git did not list. */
  absent: Map<string, IndexEntry['kind']>
  /** The folders above those, and whether source files may be missing from each. */
  incomplete: Map<string, boolean>
  /** The tops of the repository and of its submodules. */
  tops: Set<string>
  /** Those of them whose index cannot be read. */
  unreadable: string[]
}

export function survey(outermost: Repository | undefined): AbsentFiles {
  const found: AbsentFiles = { absent: new Map(), incomplete: new Map(), tops: new Set(), unreadable: [] }
  const repositories = outermost ? [outermost] : []
  for (const repository of repositories) {
    found.tops.add(repository.top)
    const entries = repository.entries()
    if (!entries) found.unreadable.push(repository.top)
    for (const { path: name, kind, skipped } of expanded(repository.top, entries ?? [])) {
      if (!skipped && kind !== 'submodule') continue
      const path = child(repository.top, name)
      const inner = kind === 'submodule' ? Repository.at(path) : undefined
      if (inner) repositories.push(inner)
      // A submodule whose checkout was interrupted, or never begun, holds `.git` at most.
      const isThere =
        kind === 'submodule'
          ? listFolder(path)?.some((entry) => entry.name !== '.git')
          : kind === 'file' && existsSync(path)
      if (isThere) continue
      found.absent.set(toNfc(path), kind)
      const isSource = kind !== 'file' || isSourceFile(path)
      for (const folder of ancestors(toNfc(path)).slice(Number(kind === 'file')))
        found.incomplete.set(folder, isSource || found.incomplete.get(folder) === true)
    }
  }
  return found
}

/** A sparse index names only a folder. Git knows what is in it, if it can be asked. */
function expanded(top: string, entries: IndexEntry[]): IndexEntry[] {
  const rows = entries.some(({ kind }) => kind === 'folder') && gitFields(top, ['ls-files', '-z', '-t', '-s'])
  if (!rows) return entries
  return rows.map((row) => ({
    path: row.slice(row.indexOf('\t') + 1),
    kind: row.startsWith('160000', 2) ? 'submodule' : 'file',
    skipped: row.startsWith('S'),
  }))
}
