// Where a git repository keeps its files, found without running git.
import { readFileSync } from 'node:fs'
import { attempt } from '../errors'
import { entryKindOf, listFolder, statOf, type EntryKind } from '../files'
import { absolute, ancestors, child, fromNative, isWithin, join } from '../paths'
import { readIndex, type IndexEntry } from './index-file'

/** A scan passes its `Disk`, so that the cache knows what was read. */
export interface Reader {
  find(path: string): { kind: EntryKind } | undefined
  list(folder: string): unknown
  bytes(path: string): Buffer | undefined
}

const DIRECT: Reader = {
  find(path) {
    const stats = statOf(path)
    return stats && { kind: entryKindOf(stats) }
  },
  list: listFolder,
  bytes: (path) => attempt(() => readFileSync(path)),
}

export class Repository {
  private constructor(
    /** The top of its work tree. */
    readonly top: string,
    readonly gitFolder: string,
    private readonly reader: Reader,
    /** Only `GIT_DIR` leads to it: its work tree has no `.git`. */
    readonly isDetached: boolean = false,
  ) {}

  /** The repository whose work tree starts at this very folder. */
  static at(top: string, reader: Reader = DIRECT): Repository | undefined {
    const path = child(top, '.git')
    const kind = reader.find(path)?.kind
    if (kind === 'folder') {
      const isStray = !reader.find(child(path, 'HEAD')) && reader.list(path) !== undefined
      return isStray ? undefined : new Repository(top, path, reader)
    }
    const link = kind && /^gitdir: (.*)/.exec(String(reader.bytes(path)))?.[1]
    return link ? new Repository(top, join(top, fromNative(link)), reader) : undefined
  }

  /** The nearest `.git` wins over a hook's variables, which are about the folder in which the hook began. */
  static around(folder: string, reader: Reader = DIRECT): Repository | undefined {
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

  /** What it tracks, or nothing if that cannot be known. */
  entries(): IndexEntry[] | undefined {
    const has = (name: string): boolean => this.reader.find(child(this.gitFolder, name)) !== undefined
    if (!has('index')) return has('HEAD') ? [] : undefined
    return readIndex((name) => this.reader.bytes(child(this.gitFolder, name)))
  }
}
