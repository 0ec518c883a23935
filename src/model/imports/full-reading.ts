// Chooses the skimmed files that a scan reads in full. Each scan starts a process, so there are few.
import type { Snapshot } from '../../facts/tables/open-tables'
import { traitsAt, type Tables } from '../../facts/tables/tables'

export type WithDetails = (skimmed: Tables, wanted: readonly number[]) => Tables

const MOST_PARTS = 2
/** The rest of the files cost less than another scan for them would. */
const NEARLY_ALL = 0.8

export class FullReading {
  #parts = 0

  constructor(
    private readonly snapshot: Snapshot,
    private withDetails: WithDetails | undefined,
  ) {}

  /** These files and all that they import: what a name means is often written where it comes from. */
  some(files: readonly number[]): void {
    if (!this.withDetails || !this.snapshot.tables.traits.some(({ skimmed }) => skimmed)) return
    const wanted = this.#skimmedAmong(this.#reachedFrom(files))
    if (wanted.length === 0) return
    const left = this.#skimmedAmong(this.snapshot.tables.paths.keys())
    if (this.#parts++ === MOST_PARTS || wanted.length > left.length * NEARLY_ALL) this.all()
    else this.snapshot.tables = this.withDetails(this.snapshot.tables, wanted)
  }

  all(): void {
    const { tables } = this.snapshot
    if (this.withDetails)
      this.snapshot.tables = this.withDetails(tables, this.#skimmedAmong(tables.paths.keys()))
    this.withDetails = undefined
  }

  #skimmedAmong(files: Iterable<number>): number[] {
    return [...files].filter((at) => traitsAt(this.snapshot.tables, at).skimmed)
  }

  #reachedFrom(files: readonly number[]): Set<number> {
    const { paths, links, linkStarts, targets, richTargets } = this.snapshot.tables
    const indexes = new Map(paths.map((path, at) => [path, at]))
    const reached = new Set(files)
    for (const at of reached) {
      for (let link = linkStarts[at]!; link < linkStarts[at + 1]!; link++) {
        const to = targets[links[link]! >> 1]!
        const file = to < 0 ? indexes.get(richTargets[~to]!.file!) : to
        if (file !== undefined) reached.add(file)
      }
    }
    return reached
  }
}
