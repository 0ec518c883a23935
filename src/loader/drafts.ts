// A draft is a snapshot that includes an editor's unsaved text. Neither it nor anything derived from it reaches the disk.
import type { LoadRequest } from '../facts/request'
import { openTables, type Snapshot } from '../facts/tables/open-tables'
import { digestAt } from '../facts/tables/tables'
import { PrivateCacheFile, type CacheFile } from './cache'
import { SnapshotUpdater } from './update'

/** The successive drafts of one project. Each is made from the previous one, so a keystroke parses only one file. */
export class Drafts {
  /** An in-memory cache for data that is derived from the drafts. */
  readonly cache: CacheFile | undefined
  #latest: Snapshot | undefined

  constructor(shared: CacheFile | undefined) {
    this.cache = shared && new PrivateCacheFile(shared)
  }

  /** The project as it is now, with the request's texts. The first draft starts from `saved`. */
  next(request: LoadRequest, saved: () => Snapshot): Snapshot {
    const updater = new SnapshotUpdater(request, undefined)
    const previous = this.#latest ?? saved()
    const tables = updater.check(previous.tables) ?? updater.scan(true)
    const draft = openTables(tables, request.texts)
    // The same `paths` array means that the tables were only patched. Unedited files then keep their decoded facts.
    if (tables.paths === previous.tables.paths)
      for (const [at, facts] of previous.decoded)
        if (digestAt(tables, at) === digestAt(previous.tables, at)) draft.decoded.set(at, facts)
    return (this.#latest = draft)
  }
}
