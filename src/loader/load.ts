// The loader gives a test worker an up-to-date snapshot of a project. It reads the last snapshot from the cache,
// compares it with the disk (changes.ts), and asks the scanner process to parse what has changed (update.ts). Workers
// share the cache, and a lock lets one of them scan while the others wait (snapshot-file.ts).
import { openTables, type Snapshot } from '../facts/tables/open-tables'
import type { LoadRequest } from '../facts/request'
import { SnapshotUpdater } from './update'
import type { SnapshotFile } from './snapshot-file'

/** The snapshot of the project as it is now. Returns `known` itself if nothing has changed since it was made. */
export function currentSnapshot(request: LoadRequest, known?: Snapshot, cache?: SnapshotFile): Snapshot {
  const updater = new SnapshotUpdater(request, cache)
  const scan = (): Snapshot['tables'] => updater.scan()
  const previous = known?.tables ?? cache?.readIfNew() ?? cache?.readElsewhere(request.root)
  const tables =
    updater.check(previous) ?? (cache ? cache.share((others) => updater.check(others), scan) : scan())
  return tables === known?.tables ? known : openTables(tables, request.texts)
}
