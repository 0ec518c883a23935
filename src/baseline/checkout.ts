// Tells a file that was deleted from one that is only not checked out, as in a sparse checkout or an empty submodule.
import { existsSync } from 'node:fs'
import type { IndexEntry } from '../support/git/index-file'
import { Repository } from '../support/git/repository'
import { findAbsentFiles, type AbsentFiles } from '../support/git/absent-files'
import { ancestors, toNfc, isWithin } from '../support/paths'

/** Paths are absolute. Git's index is read lazily, when the disk alone cannot answer. */
export class Checkout {
  #cached: AbsentFiles | undefined

  constructor(readonly folder: string) {}

  /** The tracked paths that are not checked out. */
  get absent(): ReadonlyMap<string, IndexEntry['kind']> {
    return this.#absentFiles.absent
  }

  /** Whether the path is on disk, or would be in a full checkout. */
  has(path: string): boolean {
    return existsSync(path) || this.isAbsent(path)
  }

  /** Whether the path is not checked out, or is a folder that is only partly checked out. */
  isAbsent(path: string): boolean {
    const { absent, incomplete } = this.#absentFiles
    const name = toNfc(path)
    return incomplete.has(name) || (ancestors(name).some((each) => absent.has(each)) && !existsSync(path))
  }

  lacksSourcesIn(folder: string): boolean {
    return this.#absentFiles.incomplete.get(toNfc(folder)) === true
  }

  /** Whether the path is missing and git's index is unreadable, so that it is unknown if the file was deleted. */
  mayBeAbsent(path: string): boolean {
    return this.#absentFiles.unreadable.some((top) => isWithin(top, path)) && !existsSync(path)
  }

  /** Whether the path is in this repository or a submodule, and not in another worktree or clone nested inside it. */
  owns(path: string): boolean {
    const top = Repository.around(path)?.top
    const own = Repository.around(this.folder)?.top
    return !own || top === own || this.#absentFiles.tops.has(top!)
  }

  get #absentFiles(): AbsentFiles {
    return (this.#cached ??= findAbsentFiles(Repository.around(this.folder)))
  }
}
