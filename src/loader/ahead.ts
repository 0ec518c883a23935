// In watch mode the runner's process outlives its workers. It brings their caches up to date with each save, while the
// next worker is still starting. That only saves time: the worker compares the cache with the disk, as always.
import { appendFileSync, readFileSync } from 'node:fs'
import type { LoadRequest } from '../facts/request'
import type { Tables } from '../facts/tables/tables'
import { remember } from '../support/collections'
import { attempt } from '../support/errors'
import { dirname } from '../support/paths'
import { envVar } from '../support/env'
import { CacheFile } from './cache'
import { Refresh } from './refresh'
import { SnapshotFile } from './snapshot-file'

/** Names the file in which workers note what they load. */
export const LOADS_VARIABLE = 'EXPECT_ARCH_LOADS'

export function noteLoad({ path, request }: CacheFile): void {
  const notes = envVar(LOADS_VARIABLE)
  if (notes) attempt(() => appendFileSync(notes, `${JSON.stringify([dirname(path), request])}\n`))
}

class NotedLoad {
  readonly #cache: SnapshotFile
  readonly #request: LoadRequest
  #tables: Tables | undefined

  constructor(note: string) {
    const [folder, identity] = JSON.parse(note) as [string, string]
    this.#cache = new SnapshotFile(new CacheFile(folder, identity))
    this.#request = JSON.parse(identity) as LoadRequest
  }

  /** It never waits for a worker that is scanning. */
  update(saved: ReadonlySet<string>): void {
    const cache = this.#cache
    if (!cache.lock.take()) return
    try {
      const tables = (this.#tables = cache.readIfNew() ?? this.#tables)
      const refresh = new Refresh(this.#request, cache)
      if (!tables || !cache.holds(tables) || !refresh.findsEdits(tables, saved)) return
      this.#tables = refresh.scan(true)
    } finally {
      cache.lock.release()
    }
  }
}

export class ScanAhead {
  readonly #loads = new Map<string, NotedLoad>()

  constructor(readonly notes: string) {}

  /** Takes absolute paths. */
  update(saved: ReadonlySet<string>): void {
    const notes = new Set(attempt(() => readFileSync(this.notes, 'utf8'))?.split('\n'))
    notes.delete('')
    for (const note of notes)
      attempt(() => remember(this.#loads, note, () => new NotedLoad(note)).update(saved))
  }
}
