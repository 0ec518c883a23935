// A large project's files are first only skimmed for their imports. A rule that needs more has them read in full.
import { decodeFacts } from '../facts/fact-codec'
import type { LoadRequest } from '../facts/request'
import type { Snapshot } from '../facts/tables/open-tables'
import { filesIn, storedFile, withFiles, type Patch, type PatchedFile } from '../facts/tables/patch'
import { digestAt, diskPathAt, factsAt, traitsAt, type Tables } from '../facts/tables/tables'
import { defer } from '../support/defer'
import { hasLiveScanner } from './scan/live-scanner'
import { scanInChild } from './scan/scan'
import type { SnapshotFile } from './snapshot-file'

/** Once a spec has asked for this part of the files, it is likely to want the rest. */
const SHARE_ON_DEMAND = 1 / 2
const MOST_ON_DEMAND = 500
/** Files in a row may have a few between them that need no reading. */
const MOST_GAP = 3
/** Each save writes the whole cache. */
const MOST_SAVES = 12
/** So many files are worth waiting for, while another worker reads them. */
const MANY = 300

export class Details {
  /** Read in full, and not yet in the tables. */
  readonly #unsaved = new Map<number, PatchedFile>()
  #demanded = 0
  /** The files that the last job on demand was for. */
  #run = { end: Infinity, count: 0 }
  #saves = 0
  #hasReadAll = false

  constructor(
    private readonly snapshot: Snapshot,
    private readonly request: LoadRequest,
    private readonly cache: SnapshotFile | undefined,
  ) {}

  /** Encoded. Nothing for a file that has changed since the load: its new facts belong to no snapshot yet. */
  factsAt(at: number): Buffer | string | undefined {
    if (this.#lacks(at)) this.#readOnDemand(at)
    return this.#lacks(at) ? undefined : (this.#unsaved.get(at)?.facts ?? factsAt(this.snapshot.tables, at))
  }

  read(files: readonly number[]): void {
    const wanted = files.filter((at) => this.#lacks(at))
    if (wanted.length === 0 || this.#hasReadAll) return
    if (wanted.length >= MANY || !hasLiveScanner()) return this.#readShared(wanted)
    this.#scan(wanted)
    defer(this.#save)
  }

  #lacks(at: number): boolean {
    return traitsAt(this.snapshot.tables, at).skimmed === true && !this.#unsaved.has(at)
  }

  /** A selection asks for its files in order. While that goes on, each job reads twice as far ahead as the last. */
  #readOnDemand(at: number): void {
    const { length } = this.snapshot.tables.paths
    const goesOn = at >= this.#run.end && at < this.#run.end + MOST_GAP
    const count = goesOn ? this.#run.count * 2 : 1
    this.#run = { end: at + count, count }
    this.#demanded += count
    const isFew = this.#demanded <= Math.min(length * SHARE_ON_DEMAND, MOST_ON_DEMAND)
    if (!hasLiveScanner() || !isFew || this.#saves >= MOST_SAVES) return this.#readAll()
    this.read(Array.from({ length: Math.min(count, length - at) }, (_, step) => at + step))
  }

  #readAll(): void {
    if (!this.#hasReadAll) this.#readShared([...this.snapshot.tables.paths.keys()])
    this.#hasReadAll = true
  }

  #readShared(wanted: readonly number[]): void {
    const work = (): Tables => {
      this.#scan(wanted.filter((at) => this.#lacks(at)))
      this.#save()
      return this.snapshot.tables
    }
    const adopt = (others: Tables): Tables | undefined => {
      this.#adopt(others)
      return wanted.some((at) => this.#lacks(at)) ? undefined : others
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
    const { patch } = scanInChild({ request, key, lock, autoImports, details: { id, files } }) as {
      patch: Patch
    }
    const places = (facts: Buffer | string): string => String(decodeFacts(facts, 'places'))
    for (const file of filesIn(patch)) {
      const { at, reading, facts } = file
      const isSame = reading.digest === digestAt(tables, at) && places(facts) === places(factsAt(tables, at))
      if (isSame && !reading.fault) this.#unsaved.set(at, file)
    }
  }

  /** Takes what another worker has read of the same snapshot. */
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
    // Otherwise the cache has gone on to a later snapshot.
    if (cache?.holds(snapshot.tables)) cache.write(snapshot.tables)
  }
}
