// How the cache detects changes. The scanner records each query of the disk as an observation, with a digest of the
// result. An observation also has a stamp, taken from `stat`: while the stamp is unchanged, the query need not be
// repeated.
import { lstatSync, readFileSync, realpathSync, type Dirent, type Stats } from 'node:fs'
import { attempt } from '../support/errors'
import { entryKindOf, listFolder } from '../support/files'
import { crypto } from '../support/lazy'
import { fromNative } from '../support/paths'

/**
 * A file's size, mtime, ctime and inode. No tool can set ctime back. `null` means that the content must be compared.
 */
export type Stamp = [number, number, number, number] | null

/** List a folder, read a file, ask whether a path is a file, folder or symlink, or resolve a symlink. */
export type DiskQuery = 'list' | 'read' | 'kind' | 'real'

export type Observation = [question: DiskQuery, path: string, digest: string, stamp: Stamp]

export const CACHE_FILE = /^project-[0-9a-f]+\.cache(?<unfinished>\..+\.tmp|\.lock)?$/

/** The digest of something that is missing or unreadable. */
export const ABSENT = ''

/** Call it before reading the content, so that a write in between changes the stamp. */
export function stampOf(stats: Stats | undefined): Stamp {
  if (!stats) return null
  // A second write within one tick of the file system's clock would leave the stamp as it is.
  const tick = stats.ctimeMs % 10 === 0 ? 2100 : 25
  return Date.now() - stats.ctimeMs < tick ? null : [stats.size, stats.mtimeMs, stats.ctimeMs, stats.ino]
}

export function hasStamp(stats: Stats | undefined, stamp: Stamp): boolean {
  if (!stats || !stamp) return false
  return (
    stats.size === stamp[0] &&
    stats.mtimeMs === stamp[1] &&
    stats.ctimeMs === stamp[2] &&
    stats.ino === stamp[3]
  )
}

export function digestOf(content: Buffer | string | undefined): string {
  return content === undefined ? ABSENT : crypto().hash('sha1', content, 'base64').slice(0, 16)
}

/**
 * A folder's entries without the cache's own files. The cache may lie in the project, and writing it must not outdate
 * it.
 */
export function listingOf(folder: string): Dirent[] | undefined {
  return listFolder(folder)?.filter(({ name }) => !CACHE_FILE.test(name))
}

export function digestOfListing(entries: Dirent[] | undefined): string {
  return digestOf(
    entries
      ?.map((entry) => `${entry.name}/${entryKindOf(entry)}`)
      .sort()
      .join('/'),
  )
}

/** Runs a query, and returns the text by which two results are compared. */
export function queryDisk(question: DiskQuery, path: string): string {
  if (question === 'list') return digestOfListing(listingOf(path))
  if (question === 'read') return digestOf(attempt(() => readFileSync(path)))
  if (question === 'real') return attempt(() => fromNative(realpathSync.native(path))) ?? ABSENT
  const stats = attempt(() => lstatSync(path, { throwIfNoEntry: false }))
  return stats ? entryKindOf(stats) : ABSENT
}
