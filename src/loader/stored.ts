// The cache for data that is derived from a snapshot, such as the type checker's answers. Each name has a file of its own.
import { packColumns, unpackColumns, type Columns } from '../facts/tables/columns'
import type { CacheFile } from './cache'

declare const BUILD_ID: string

/** Without a cache it stores nothing. If two workers write the same name, the last write wins. */
export class Stored {
  constructor(
    private readonly cache: CacheFile | undefined,
    /** The snapshot's id, which changes with any file, config or folder listing. */
    private readonly identity: string,
  ) {}

  /** Whether there is a cache to write to. */
  get keeps(): boolean {
    return this.cache !== undefined
  }

  /** The checkout's root, for data that holds absolute paths. */
  get home(): string {
    return this.cache?.home ?? ''
  }

  /** Whether `index` stores its result. It does not for an editor's draft, which is never loaded again. */
  get keepsIndexes(): boolean {
    return this.cache?.isShared === true
  }

  /**
   * The data last written under this name. It may be from an earlier snapshot or another checkout, so the caller must
   * validate it.
   */
  read<T extends Columns>(name: string): T | undefined {
    const file = this.cache?.beside(name)
    return this.#unpack(file?.read() ?? file?.readElsewhere(), name, '')
  }

  write(name: string, columns: Columns): void {
    this.#write(name, '', columns)
  }

  /**
   * Returns data that depends on the snapshot alone: from the cache, or from `make` after any change to the project.
   */
  index<T extends Columns>(name: string, make: () => T): T {
    if (!this.keepsIndexes) return make()
    const { identity } = this
    const known = this.#unpack<T>(this.cache?.beside(name).read(), name, identity)
    if (known) return known
    const made = make()
    this.#write(name, identity, made)
    return made
  }

  #unpack<T extends Columns>(bytes: Buffer | undefined, name: string, identity: string): T | undefined {
    const { $key, ...columns } = (bytes && unpackColumns<{ $key?: string }>(bytes)) ?? {}
    return $key === this.#keyOf(name, identity) ? (columns as T) : undefined
  }

  #write(name: string, identity: string, columns: Columns): void {
    this.cache?.beside(name).write(packColumns({ ...columns, $key: this.#keyOf(name, identity) }))
  }

  /** The full key is stored in the file, because two keys can have the same checksum and so the same file name. */
  #keyOf(name: string, identity: string): string {
    return [BUILD_ID, this.cache?.portableRequest, name, identity].join('\n')
  }
}
