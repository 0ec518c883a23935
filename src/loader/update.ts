// Brings a snapshot up to date in two steps: `check` finds what has changed, and `scan` has the scanner read that.
import { existsSync } from 'node:fs'
import { packColumns } from '../facts/tables/columns'
import { applyPatch, linkInputs, storedFile } from '../facts/tables/patch'
import type { LoadRequest, ScanTask } from '../facts/request'
import { diskPathAt, type Tables } from '../facts/tables/tables'
import { findChanges, type DiskChanges } from './changes'
import { hasLiveScanner } from './scan/live-scanner'
import { scanInChild, type ScanResult } from './scan/scan'
import type { SnapshotFile } from './snapshot-file'

declare const BUILD_ID: string

/**
 * A key that is equal for two requests that one snapshot can serve. Unsaved text only counts where it adds a file;
 * otherwise it is an edit.
 */
export function requestKeyOf(request: LoadRequest): string {
  const added = Object.keys(request.texts ?? {}).filter(
    (path) => request.from === 'texts' || !existsSync(path),
  )
  return JSON.stringify({ ...request, texts: added.length > 0 ? added : undefined })
}

export class SnapshotUpdater {
  readonly #key: string
  #outdated: { tables: Tables; changes: DiskChanges } | undefined

  constructor(
    private readonly request: LoadRequest,
    private readonly cache: SnapshotFile | undefined,
  ) {
    // `GIT_DIR` and `GIT_WORK_TREE` decide which files git ignores, and no file on disk shows that they changed.
    this.#key = BUILD_ID + requestKeyOf(request) + (process.env.GIT_WORK_TREE ? process.env.GIT_DIR : '')
  }

  /** Returns the tables if they are up to date. Otherwise it remembers them and their changes for `scan`. */
  check(tables: Tables | undefined): Tables | undefined {
    if (!tables) return undefined
    const changes = findChanges(tables, this.request.texts)
    changes.layout ||= tables.header.key !== this.#key
    if (changes.layout || changes.edited.length > 0) {
      this.#outdated = { tables, changes }
      return undefined
    }
    if (changes.restamped) this.cache?.write(tables)
    return tables
  }

  /**
   * Has the scanner update the outdated tables, or make new ones. With `keepAlive`, the scanner then waits for the next
   * edit.
   */
  scan(keepAlive?: boolean): Tables {
    const { request, cache } = this
    const task: ScanTask = {
      request,
      key: this.#key,
      lock: cache?.lock.isHeld ? cache.lock.path : undefined,
      keepAlive,
    }
    if (!this.#outdated) return this.#accept(scanInChild(task))
    const { tables, changes } = this.#outdated
    const { layout } = changes
    const stored = cache?.holds(tables) ? cache.file.path : undefined
    const edited = changes.edited.map((at) => ({
      at,
      path: diskPathAt(tables, at),
      linkInputs: layout ? '' : linkInputs(storedFile(tables, at)),
    }))
    task.autoImports = tables.header.autoImports
    const previous = { id: tables.header.id, layout, edited, stored }
    if (stored) return this.#accept(scanInChild({ ...task, previous }))

    // The tables are not in the cache, as for a draft, and sending them takes longer than parsing a file. So try first
    // without them, which serves unless an import changed, and then without their facts, which serves unless the set of
    // files changed.
    const parts = layout || !hasLiveScanner() ? [] : [undefined, { ...tables, facts: new Uint8Array() }]
    for (const part of parts) {
      const result = scanInChild(
        { ...task, previous: { ...previous, isPartial: true } },
        part && packColumns(part),
      )
      if ('patch' in result && result.patch.files.length > 0) return this.#accept(result)
    }
    return this.#accept(scanInChild({ ...task, previous }, packColumns(tables)))
  }

  #accept(result: ScanResult): Tables {
    const tables = 'patch' in result ? applyPatch(this.#outdated!.tables, result.patch) : result.tables
    this.cache?.write(tables, 'bytes' in result ? result.bytes : undefined)
    return tables
  }
}
