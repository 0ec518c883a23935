// Walks folders and collects their files. It skips node_modules and what git ignores, and follows symbolic links.
import type { SnapshotHeader } from '../../facts/tables/tables'
import { compareText } from '../../support/collections'
import { child, isDeclarationFile, isSourceFile, isWithin } from '../../support/paths'
import type { Disk } from '../disk/disk'
import { heartbeat } from '../progress'
import type { GitIgnore, IgnoreScope } from './git-ignore'

interface TreeWalkOptions {
  gitIgnore?: GitIgnore
  /** Called on entering each folder, with its real path. `false` skips it. */
  enters(folder: string): boolean
}

/** A mount is a symbolic link that leads out of the root. A file behind one goes by its path through the link. */
export function mountedName(root: string, mounts: SnapshotHeader['mounts'], real: string): string {
  if (isWithin(root, real)) return real
  for (const [target, link] of mounts) if (isWithin(target, real)) return link + real.slice(target.length)
  return real
}

export class FileTree {
  /** Real paths. */
  readonly files = new Set<string>()
  /** How many of them are source files. */
  sourceCount: number = 0
  /** The folders and declaration files at which a walk stopped because git ignores them. */
  readonly ignored: string[] = []
  /** The folders that could not be listed. */
  readonly unlisted: string[] = []
  /** Ignored files that git may track all the same. Each maps to the git folder whose index could not be read. */
  readonly undecided = new Map<string, string>()
  readonly mounts: SnapshotHeader['mounts'] = []
  readonly #entered = new Set<string>()

  constructor(
    private readonly disk: Disk,
    private readonly root: string,
  ) {}

  nameOf(real: string): string {
    return mountedName(this.root, this.mounts, real)
  }

  walk(start: string, { gitIgnore, enters }: TreeWalkOptions): void {
    const queue: { folder: string; inherited: IgnoreScope }[] = [
      { folder: start, inherited: gitIgnore?.inherited ?? { files: [] } },
    ]
    for (const { folder, inherited } of queue) {
      if (this.#entered.has(folder) || !enters(folder)) continue
      this.#entered.add(folder)
      heartbeat()
      const listing = this.disk.list(folder)
      if (!listing) {
        this.unlisted.push(folder)
        continue
      }
      const mountedFolder = this.nameOf(folder)
      const scope = gitIgnore && mountedFolder === folder ? gitIgnore.enter(inherited, folder) : inherited
      if (!scope) continue
      for (const { name, kind } of [...listing.values()].sort((a, b) => compareText(a.name, b.name))) {
        if (name === 'node_modules' || name === '.git') continue
        const path = child(mountedFolder, name)
        const found = kind === 'link' ? this.disk.findIn(folder, name) : { path: child(folder, name), kind }
        if (!found) continue
        const isFolder = found.kind === 'folder'
        const ignored = gitIgnore?.matches(scope, path, isFolder) === true
        // `undefined` means that git's index cannot be read.
        const isWanted = !ignored || ((isFolder || isSourceFile(name)) && gitIgnore?.isTracked(scope, path))
        if (isWanted === false) {
          if (isFolder || isDeclarationFile(name)) this.ignored.push(found.path)
          continue
        }
        if (kind === 'link' && !this.#mount(found.path, path)) continue
        if (isFolder) {
          // Git tracks a link and not what lies behind it, so a tracked one brings in all of that.
          const innerScope = !ignored
            ? scope
            : kind === 'link' && isWanted
              ? { files: [] }
              : { ...scope, ignored }
          queue.push({ folder: found.path, inherited: innerScope })
        } else if (!isWanted) this.undecided.set(found.path, scope.repository!.gitFolder)
        else if (found.kind === 'file') this.#add(found.path)
      }
    }
  }

  #add(file: string): void {
    this.files.add(file)
    if (isSourceFile(file)) this.sourceCount++
  }

  /**
   * Returns whether to follow a link. One into the root adds nothing, since its files are found under their real names.
   * One to a folder above the root would loop.
   */
  #mount(target: string, link: string): boolean {
    if (isWithin(this.root, target) || isWithin(target, this.root) || target.includes('/node_modules/'))
      return false
    if (this.nameOf(target) === target) this.mounts.push([target, link])
    return true
  }
}
