// The first scan of a project computes only each file's imports, which is all that most rules need. Such a file is
// "skimmed". When a rule asks for its other facts, such as exports or declarations, the scanner reads it in full.
import { decodeFacts } from '../facts/fact-codec'
import type { LoadRequest } from '../facts/request'
import type { Snapshot } from '../facts/tables/open-tables'
import { filesIn, storedFile, withFiles, type Patch, type PatchedFile } from '../facts/tables/patch'
import { digestAt, diskPathAt, factsAt, traitsAt, type Tables } from '../facts/tables/tables'
import { defer } from '../support/defer'
import { hasLiveScanner } from './scan/live-scanner'
import { scanInChild } from './scan/scan'
import type { SnapshotFile } from './snapshot-file'

/** A spec that has asked for this share of the files one by one probably wants them all, so all are read at once. */
const SHARE_ON_DEMAND = 1 / 2
const MAX_ON_DEMAND = 500
/** Requests still count as sequential if they skip fewer files than this, since some files need no reading. */
const MAX_GAP = 3
/** Each save rewrites the whole cache file. After this many, all remaining files are read at once. */
const MAX_SAVES = 12
/**
 * From this many files on, a worker takes the cache's lock, so that other workers wait instead of repeating the job.
 */
const FILES_WORTH_LOCKING = 300

export class DeferredFacts {
  /** Read in full, and not yet in the tables. */
  readonly #unsaved = new Map<number, PatchedFile>()
  #filesDemanded = 0
  /** The last read-ahead: the index after its last file, and its number of files. */
  #readAhead = { end: Infinity, count: 0 }
  #saves = 0
  #hasReadAll = false

  constructor(
    private readonly snapshot: Snapshot,
    private readonly request: LoadRequest,
    private readonly cache: SnapshotFile | undefined,
  ) {}

  /**
   * A file's complete facts, encoded. `undefined` if the file was edited after the load, and no longer fits the
   * snapshot.
   */
  factsAt(at: number): Buffer | string | undefined {
    if (this.#isSkimmed(at)) this.#readOnDemand(at)
    return this.#isSkimmed(at)
      ? undefined
      : (this.#unsaved.get(at)?.facts ?? factsAt(this.snapshot.tables, at))
  }

  /** Reads these files in full, in one job. */
  read(files: readonly number[]): void {
    const wanted = files.filter((at) => this.#isSkimmed(at))
    if (wanted.length === 0 || this.#hasReadAll) return
    if (wanted.length >= FILES_WORTH_LOCKING || !hasLiveScanner()) return this.#readShared(wanted)
    this.#scan(wanted)
    defer(this.#save)
  }

  #isSkimmed(at: number): boolean {
    return traitsAt(this.snapshot.tables, at).skimmed === true && !this.#unsaved.has(at)
  }

  /**
   * Reads a file, and some that follow it. A selection asks for its files in order, so the read-ahead doubles while
   * that goes on.
   */
  #readOnDemand(at: number): void {
    const { length } = this.snapshot.tables.paths
    const isSequential = at >= this.#readAhead.end && at < this.#readAhead.end + MAX_GAP
    const count = isSequential ? this.#readAhead.count * 2 : 1
    this.#readAhead = { end: at + count, count }
    this.#filesDemanded += count
    const isFew = this.#filesDemanded <= Math.min(length * SHARE_ON_DEMAND, MAX_ON_DEMAND)
    if (!hasLiveScanner() || !isFew || this.#saves >= MAX_SAVES) return this.#readAll()
    this.read(Array.from({ length: Math.min(count, length - at) }, (_, step) => at + step))
  }

  #readAll(): void {
    if (!this.#hasReadAll) this.#readShared([...this.snapshot.tables.paths.keys()])
    this.#hasReadAll = true
  }

  /** Reads files under the cache's lock, unless another worker turns out to have read them. */
  #readShared(wanted: readonly number[]): void {
    const work = (): Tables => {
      this.#scan(wanted.filter((at) => this.#isSkimmed(at)))
      this.#save()
      return this.snapshot.tables
    }
    const adopt = (others: Tables): Tables | undefined => {
      this.#adopt(others)
      return wanted.some((at) => this.#isSkimmed(at)) ? undefined : others
    }
    if (this.cache) this.cache.share(adopt, work)
    else work()
  }

  #scan(wanted: readonly number[]): void {
    const { request, cache } = this
    const { tables } = this.snapshot
    const { id, key, autoImports } = tables.header
    const files = wanted.map((at) => ({ at, path: diskPathAt(tables, at) }))
    const lock = cache?.lock.isHeld ? cache.lock.path : undefined
    const { patch } = scanInChild({ request, key, lock, autoImports, readInFull: { id, files } }) as {
      patch: Patch
    }
    const places = (facts: Buffer | string): string => String(decodeFacts(facts, 'places'))
    for (const file of filesIn(patch)) {
      const { at, summary, facts } = file
      const isSame = summary.digest === digestAt(tables, at) && places(facts) === places(factsAt(tables, at))
      if (isSame && !summary.fault) this.#unsaved.set(at, file)
    }
  }

  /** Takes over the files that another worker has read in full, if its tables are of the same snapshot. */
  #adopt(others: Tables): void {
    const own = this.snapshot.tables
    if (others.header.id !== own.header.id) return
    for (const at of own.paths.keys())
      if (traitsAt(others, at).skimmed && !traitsAt(own, at).skimmed)
        this.#unsaved.set(at, { ...storedFile(own, at), at })
    this.snapshot.tables = others
  }

  readonly #save = (): void => {
    if (this.#unsaved.size === 0) return
    const { snapshot, cache } = this
    const others = cache?.readIfNew()
    if (others) this.#adopt(others)
    snapshot.tables = withFiles(snapshot.tables, [...this.#unsaved.values()])
    this.#unsaved.clear()
    this.#saves++
    // Do not overwrite a newer snapshot.
    if (cache?.holds(snapshot.tables)) cache.write(snapshot.tables)
  }
}
