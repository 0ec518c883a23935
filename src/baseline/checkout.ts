// Whether a file is gone, or only not checked out.
import { existsSync } from 'node:fs'
import type { IndexEntry } from '../support/git/index-file'
import { Repository } from '../support/git/repository'
import { findAbsentFiles, type AbsentFiles } from '../support/git/absent-files'
import { ancestors, toNfc, isWithin } from '../support/paths'

/** Paths are absolute. Git's index is read at the first question that the disk cannot answer. */
export class Checkout {
  #survey: AbsentFiles | undefined

  constructor(readonly folder: string) {}

  /** What is not checked out, with its kind. */
  get absent(): ReadonlyMap<string, IndexEntry['kind']> {
    return this.#surveyed.absent
  }

  /** It is on the disk, or would be in a full checkout. */
  has(path: string): boolean {
    return existsSync(path) || this.isAbsent(path)
  }

  /** It is not checked out, or is a folder of which some part is not. */
  isAbsent(path: string): boolean {
    const { absent, incomplete } = this.#surveyed
    const name = toNfc(path)
    return incomplete.has(name) || (ancestors(name).some((each) => absent.has(each)) && !existsSync(path))
  }

  lacksSourcesIn(folder: string): boolean {
    return this.#surveyed.incomplete.get(toNfc(folder)) === true
  }

  /** It is not on the disk, and nothing tells whether it was deleted. */
  mayBeAbsent(path: string): boolean {
    return this.#surveyed.unreadable.some((top) => isWithin(top, path)) && !existsSync(path)
  }

  /** Not so for a file of another worktree or clone that merely lies inside this one. */
  owns(path: string): boolean {
    const top = Repository.around(path)?.top
    const own = Repository.around(this.folder)?.top
    return !own || top === own || this.#surveyed.tops.has(top!)
  }

  get #surveyed(): AbsentFiles {
    return (this.#survey ??= findAbsentFiles(Repository.around(this.folder)))
  }
}
