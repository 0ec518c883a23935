// The loader gives a test worker an up-to-date snapshot of a project. It reads the last snapshot from the cache,
// compares it with the disk (changes.ts), and asks the scanner process to parse what has changed (update.ts). Workers
// share the cache, and a lock lets one of them scan while the others wait (snapshot-file.ts).
import { openTables, type Snapshot } from '../facts/tables/open-tables'
import type { LoadRequest } from '../facts/request'
import { Refresh } from './refresh'
import type { SnapshotFile } from './snapshot-file'

/** The snapshot of the project as it is now. Returns `known` itself if nothing has changed since it was made. */
export function currentSnapshot(request: LoadRequest, known?: Snapshot, cache?: SnapshotFile): Snapshot {
  const refresh = new Refresh(request, cache)
  const scan = (): Snapshot['tables'] => refresh.scan()
  const earlier = known?.tables ?? cache?.readIfNew() ?? cache?.readElsewhere(request.root)
  const tables =
    refresh.check(earlier) ?? (cache ? cache.share((others) => refresh.check(others), scan) : scan())
  return tables === known?.tables ? known : openTables(tables, request.texts)
}
