import { packColumns, unpackColumns } from '../facts/tables/columns'
import type { Tables } from '../facts/tables/tables'
import { statOf } from '../support/files'
import type { CacheFile } from './cache'
import { Lock } from './lock'

/** A digest of this library's sources and of its parsers' versions, set by the build. */
declare const BUILD_ID: string

/**
 * How often a worker waits for the lock before it scans anyway. The lock's owner may have failed, or read other files.
 */
const MAX_WAITS = 3

function usableTables(bytes: Buffer | undefined): Tables | undefined {
  const tables = bytes && unpackColumns<Partial<Tables>>(bytes)
  return String(tables?.header?.key).startsWith(BUILD_ID) ? (tables as Tables) : undefined
}

/** The cache file with a request's snapshot, which several workers share. */
export class SnapshotFile {
  readonly lock: Lock
  #version: string | undefined
  #id: string | undefined

  constructor(readonly file: CacheFile) {
    this.lock = new Lock(`${file.path}.lock`)
  }

  /** The stored tables, or `undefined` if the file is unchanged since this object last read or wrote it. */
  readIfNew(): Tables | undefined {
    const version = this.#versionNow()
    if (version === this.#version) return undefined
    const tables = usableTables(this.file.read())
    this.#version = version
    this.#id = tables?.header.id
    return tables
  }

  /**
   * The snapshot that a checkout at another path wrote, moved to this root. Its key is cleared, so every import is
   * resolved again; it only saves parsing the files whose content is the same.
   */
  readElsewhere(root: string): Tables | undefined {
    const tables = usableTables(this.file.readElsewhere())
    if (!tables) return undefined
    const header = { ...tables.header, root, key: '', id: '', observations: [] }
    return { ...tables, header, traits: tables.traits.map((each) => ({ ...each, diskPath: undefined })) }
  }

  write(tables: Tables, bytes: Buffer = packColumns(tables)): void {
    if (!this.file.write(bytes)) return
    this.#version = this.#versionNow()
    this.#id = tables.header.id
  }

  /** Whether the file held this snapshot when it was last read or written. */
  holds({ header }: Tables): boolean {
    return header.id === this.#id
  }

  /**
   * Runs `work` under the lock. If another worker has written the cache meanwhile, `adopt` gets its tables first, and
   * returns them if they make the work unnecessary.
   */
  share(adopt: (others: Tables) => Tables | undefined, work: () => Tables): Tables {
    this.file.prepare()
    try {
      for (let waits = 0; ; waits++) {
        const mayWork = this.lock.take() || waits === MAX_WAITS
        if (!mayWork) this.lock.wait()
        const others = this.readIfNew()
        const result = (others && adopt(others)) ?? (mayWork ? work() : undefined)
        if (result) return result
      }
    } finally {
      this.lock.release()
    }
  }

  #versionNow(): string | undefined {
    const stats = statOf(this.file.path)
    return stats && `${stats.ino} ${stats.size} ${stats.mtimeMs}`
  }
}
