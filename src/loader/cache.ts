// The cache's folder and its files: one snapshot for each set of `loadProject` arguments, and files of derived data
// beside it. The cache is disposable, so a failure to read or write it only costs time.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { CACHE_FILE } from '../facts/stamps'
import { writeAtomically } from '../support/atomic-write'
import { attempt } from '../support/errors'
import { statOf } from '../support/files'
import { zlib } from '../support/lazy'
import { ancestors, basename, child, dirname } from '../support/paths'
import { packageFolderOf } from './options'

const MAX_FILES = 64
const MAX_BYTES = 512 * 2 ** 20
const ABANDONED_AFTER_MS = 10 * 60_000
/** The cache under Yarn's Plug'n'Play. The path has a `node_modules` in it, because scans skip those folders. */
const YARN_FOLDER = '.yarn/node_modules/.cache/expect-arch'

export function defaultCacheFolder(root: string): string {
  const folders = ancestors(root)
  const having = (name: string): string | undefined =>
    folders.find((folder) => existsSync(child(folder, name)))
  // Under Plug'n'Play the project has no node_modules, and git is seldom told to ignore one.
  const plugged = process.versions.pnp && having('.pnp.cjs')
  if (plugged) return child(plugged, YARN_FOLDER)
  return child(having('node_modules') ?? having('package.json') ?? root, 'node_modules/.cache/expect-arch')
}

/** The root of the git checkout that a request lies in. Without git, the folder of the nearest package.json. */
function homeOf(request: string): string {
  const { root } = JSON.parse(request) as { root: string }
  return ancestors(root).find((folder) => existsSync(child(folder, '.git'))) ?? packageFolderOf(root)
}

const checksum = (text: string): string => zlib().crc32(text).toString(16).padStart(8, '0')

/**
 * One file of the cache. Its name is a checksum of the request, followed by one of the checkout's path. The first part
 * finds a cache that CI has restored onto a clone at another path. The second keeps checkouts that share a cache folder
 * from overwriting each other's files.
 */
export class CacheFile {
  readonly path: string
  /** The request, with a placeholder for the checkout's path. */
  readonly portableRequest: string
  /** Whether other processes read what is written. */
  readonly isShared: boolean = true

  constructor(
    folder: string,
    readonly request: string,
    readonly home: string = homeOf(request),
  ) {
    const path = JSON.stringify(home).slice(0, -1)
    this.portableRequest = request.replaceAll(`${path}/`, '"\0/').replaceAll(`${path}"`, '"\0"')
    this.path = child(folder, `project-${checksum(this.portableRequest)}${checksum(home)}.cache`)
  }

  /** A file for data that is derived from this one, such as an index. */
  beside(name: string): CacheFile {
    return new CacheFile(dirname(this.path), `${this.request}\n${name}`, this.home)
  }

  read(): Buffer | undefined {
    return attempt(() => readFileSync(this.path))
  }

  /**
   * If this checkout has no such file, the newest one that a checkout at another path wrote. The caller must validate
   * it.
   */
  readElsewhere(): Buffer | undefined {
    if (existsSync(this.path)) return undefined
    const [folder, own] = [dirname(this.path), basename(this.path)]
    const start = own.slice(0, -'00000000.cache'.length)
    const [newest] = (attempt(() => readdirSync(folder)) ?? [])
      .filter((name) => name.startsWith(start) && name.length === own.length)
      .map((name) => ({ path: child(folder, name), time: statOf(child(folder, name))?.mtimeMs ?? 0 }))
      .sort((a, b) => b.time - a.time)
    return newest && attempt(() => readFileSync(newest.path))
  }

  /**
   * Creates the folder. Call it before a scan: a `node_modules` that appeared afterwards would outdate the snapshot.
   */
  prepare(): void {
    const folder = dirname(this.path)
    attempt(() => {
      const isNew = mkdirSync(folder, { recursive: true })
      if (isNew && folder.endsWith(YARN_FOLDER)) writeFileSync(child(folder, '.gitignore'), '*\n')
    })
  }

  /** Returns whether the write succeeded. */
  write(bytes: Buffer): boolean {
    const isWritten = attempt(() => (writeAtomically(this.path, bytes), true)) ?? false
    attempt(() => this.#prune())
    return isWritten
  }

  /** Deletes the oldest files beyond the limits, and the locks and temporary files that a crashed process left. */
  #prune(): void {
    const folder = dirname(this.path)
    const entries = readdirSync(folder).flatMap((name) => {
      const match = CACHE_FILE.exec(name)
      const stats = match && statOf(child(folder, name))
      return stats ? [{ path: child(folder, name), stats, unfinished: match.groups?.unfinished }] : []
    })
    let files = 0
    let bytes = 0
    for (const { path, stats, unfinished } of entries.sort((a, b) => b.stats.mtimeMs - a.stats.mtimeMs)) {
      const surplus = unfinished
        ? Date.now() - stats.mtimeMs > ABANDONED_AFTER_MS
        : ++files > MAX_FILES || (bytes += stats.size) > MAX_BYTES
      if (surplus && path !== this.path) rmSync(path, { force: true })
    }
  }
}

/** A cache file that reads from the disk but writes only to memory, for results that depend on unsaved text. */
export class PrivateCacheFile extends CacheFile {
  override readonly isShared: boolean = false

  constructor(
    file: CacheFile,
    private readonly written: Map<string, Buffer> = new Map(),
  ) {
    super(dirname(file.path), file.request, file.home)
  }

  override beside(name: string): CacheFile {
    return new PrivateCacheFile(super.beside(name), this.written)
  }

  override read(): Buffer | undefined {
    const bytes = this.written.get(this.path)
    // A copy, because readers take views of the bytes and may change them.
    return bytes ? Buffer.from(bytes) : super.read()
  }

  override write(bytes: Buffer): boolean {
    this.written.set(this.path, bytes)
    return true
  }
}
