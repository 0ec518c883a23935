// How a snapshot knows that it is still true. Each thing that a scan asks of the disk is recorded with a
// digest of the answer, and with a stamp that makes asking again unnecessary.
import { lstatSync, readFileSync, realpathSync, type Dirent, type Stats } from 'node:fs'
import { attempt } from '../support/errors'
import { entryKindOf, listFolder } from '../support/files'
import { crypto } from '../support/lazy'
import { fromNative } from '../support/paths'

/** Size, mtime, ctime and inode. No tool can set ctime back. `null` vouches for nothing. */
export type Stamp = [number, number, number, number] | null

export type Question = 'list' | 'read' | 'kind' | 'real'

export type Observation = [question: Question, path: string, digest: string, stamp: Stamp]

export const CACHE_FILE = /^project-[0-9a-f]+\.cache(?<unfinished>\..+\.tmp|\.lock)?$/

/** The digest of something that is missing or unreadable. */
export const ABSENT = ''

/** To be taken before the content is read. */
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

/** A cache folder may lie in the project. What is written there must not outdate the snapshot that it holds. */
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

export function ask(question: Question, path: string): string {
  if (question === 'list') return digestOfListing(listingOf(path))
  if (question === 'read') return digestOf(attempt(() => readFileSync(path)))
  if (question === 'real') return attempt(() => fromNative(realpathSync.native(path))) ?? ABSENT
  const stats = attempt(() => lstatSync(path, { throwIfNoEntry: false }))
  return stats ? entryKindOf(stats) : ABSENT
}
