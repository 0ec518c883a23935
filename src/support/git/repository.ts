// Finds a git repository and reads its index, without running git.
import { readFileSync } from 'node:fs'
import { attempt } from '../errors'
import { entryKindOf, listFolder, statOf, type EntryKind } from '../files'
import { absolute, ancestors, child, fromNative, isWithin, join } from '../paths'
import { readIndex, type IndexEntry } from './index-file'

/** How the files are read. The scanner passes its `Disk`, which records each read so that the cache can be invalidated. */
export interface GitFileReader {
  find(path: string): { kind: EntryKind } | undefined
  list(folder: string): unknown
  bytes(path: string): Buffer | undefined
}

const DISK_READER: GitFileReader = {
  find(path) {
    const stats = statOf(path)
    return stats && { kind: entryKindOf(stats) }
  },
  list: listFolder,
  bytes: (path) => attempt(() => readFileSync(path)),
}

export class Repository {
  private constructor(
    /** The root of the work tree. */
    readonly top: string,
    readonly gitFolder: string,
    private readonly reader: GitFileReader,
    /** The work tree has no `.git`, so only `GIT_DIR` leads to the repository. */
    readonly isDetached: boolean = false,
  ) {}

  /** The repository whose work tree has exactly this folder as its root. */
  static at(top: string, reader: GitFileReader = DISK_READER): Repository | undefined {
    const path = child(top, '.git')
    const kind = reader.find(path)?.kind
    if (kind === 'folder') {
      const isStray = !reader.find(child(path, 'HEAD')) && reader.list(path) !== undefined
      return isStray ? undefined : new Repository(top, path, reader)
    }
    const link = kind && /^gitdir: (.*)/.exec(String(reader.bytes(path)))?.[1]
    return link ? new Repository(top, join(top, fromNative(link)), reader) : undefined
  }

  /**
   * The repository that contains the folder. The nearest `.git` wins over `GIT_DIR`, because a git hook sets that
   * variable for the folder in which the hook started.
   */
  static around(folder: string, reader: GitFileReader = DISK_READER): Repository | undefined {
    for (const top of ancestors(folder)) {
      const found = Repository.at(top, reader)
      if (found) return found
    }
    const { GIT_DIR, GIT_WORK_TREE } = process.env
    return GIT_DIR && GIT_WORK_TREE && isWithin(absolute(GIT_WORK_TREE), folder)
      ? new Repository(absolute(GIT_WORK_TREE), absolute(GIT_DIR), reader, true)
      : undefined
  }

  /** The git folder that linked worktrees share. */
  get commonFolder(): string {
    const link = this.reader.bytes(child(this.gitFolder, 'commondir'))?.toString().trim()
    return link ? join(this.gitFolder, fromNative(link)) : this.gitFolder
  }

  /** The tracked files, or undefined if the index cannot be read. */
  entries(): IndexEntry[] | undefined {
    const has = (name: string): boolean => this.reader.find(child(this.gitFolder, name)) !== undefined
    if (!has('index')) return has('HEAD') ? [] : undefined
    return readIndex((name) => this.reader.bytes(child(this.gitFolder, name)))
  }
}
