import { openTables, type Snapshot } from '../facts/tables/open-tables'
import type { LoadRequest } from '../facts/request'
import { Refresh } from './refresh'
import type { SnapshotFile } from './snapshot-file'

/** The project as it is now. This is `known` itself if nothing that it rests on has changed. */
export function currentSnapshot(request: LoadRequest, known?: Snapshot, cache?: SnapshotFile): Snapshot {
  const refresh = new Refresh(request, cache)
  const scan = (): Snapshot['tables'] => refresh.scan()
  const earlier = known?.tables ?? cache?.readIfNew() ?? cache?.readElsewhere(request.root)
  const tables =
    refresh.check(earlier) ?? (cache ? cache.share((others) => refresh.check(others), scan) : scan())
  return tables === known?.tables ? known : openTables(tables, request.texts)
}
