// The part of a repository that is not on the disk: outside a sparse checkout, or in an empty submodule.
import { existsSync } from 'node:fs'
import { listFolder } from '../support/files'
import type { IndexEntry } from '../support/git/index-file'
import { Repository } from '../support/git/repository'
import { gitFields } from '../support/git/run'
import { ancestors, child, composed, isSourceFile, isWithin } from '../support/paths'

interface Survey {
  /** What is not checked out. A `folder` is one whose files git did not list. */
  absent: Map<string, IndexEntry['kind']>
  /** The folders above those, and whether source files may be missing from each. */
  incomplete: Map<string, boolean>
  /** The tops of the repository and of its submodules. */
  tops: Set<string>
  /** Those of them whose index cannot be read. */
  unreadable: string[]
}

/** Paths are absolute. Git's index is read at the first question that the disk cannot answer. */
export class Checkout {
  #survey: Survey | undefined

  constructor(readonly folder: string) {}

  /** What is not checked out, with its kind. */
  get absent(): ReadonlyMap<string, IndexEntry['kind']> {
    return this.#surveyed.absent
  }

  /** It is on the disk, or would be in a full checkout. */
  has(path: string): boolean {
    return existsSync(path) || this.lacks(path)
  }

  /** It is not checked out, or is a folder of which some part is not. */
  lacks(path: string): boolean {
    const { absent, incomplete } = this.#surveyed
    const name = composed(path)
    return incomplete.has(name) || (ancestors(name).some((each) => absent.has(each)) && !existsSync(path))
  }

  lacksSourcesIn(folder: string): boolean {
    return this.#surveyed.incomplete.get(composed(folder)) === true
  }

  /** It is not on the disk, and nothing tells whether it was deleted. */
  mayLack(path: string): boolean {
    return this.#surveyed.unreadable.some((top) => isWithin(top, path)) && !existsSync(path)
  }

  /** Not so for a file of another worktree or clone that merely lies inside this one. */
  owns(path: string): boolean {
    const top = Repository.around(path)?.top
    const own = Repository.around(this.folder)?.top
    return !own || top === own || this.#surveyed.tops.has(top!)
  }

  get #surveyed(): Survey {
    return (this.#survey ??= survey(Repository.around(this.folder)))
  }
}

function survey(outermost: Repository | undefined): Survey {
  const found: Survey = { absent: new Map(), incomplete: new Map(), tops: new Set(), unreadable: [] }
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
      found.absent.set(composed(path), kind)
      const isSource = kind !== 'file' || isSourceFile(path)
      for (const folder of ancestors(composed(path)).slice(Number(kind === 'file')))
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
