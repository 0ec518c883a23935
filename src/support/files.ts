// File system queries that return undefined instead of throwing.
import { readdirSync, statSync, type Dirent, type Stats } from 'node:fs'
import { attempt } from './errors'

export type EntryKind = 'file' | 'folder' | 'link' | 'other'

export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false })
  } catch {
    return undefined
  }
}

export function entryKindOf(entry: Dirent | Stats): EntryKind {
  return entry.isFile() ? 'file' : entry.isDirectory() ? 'folder' : entry.isSymbolicLink() ? 'link' : 'other'
}

export function listFolder(path: string): Dirent[] | undefined {
  return attempt(() => readdirSync(path, { withFileTypes: true }))
}
