import type { Header } from '../../facts/tables/tables'
import { compareText } from '../../support/collections'
import { child, isDeclarationFile, isSourceFile, isWithin } from '../../support/paths'
import type { Disk } from '../disk/disk'
import { showLife } from '../progress'
import type { GitIgnore, IgnoreScope } from './git-ignore'

export interface WalkOptions {
  gitIgnore?: GitIgnore
  /** Called on entering each folder, with its real path. `false` skips it. */
  enters(folder: string): boolean
}

/** The path by which a project knows a real file. */
export function mountedName(root: string, mounts: Header['mounts'], real: string): string {
  if (isWithin(root, real)) return real
  for (const [target, link] of mounts) if (isWithin(target, real)) return link + real.slice(target.length)
  return real
}

/** The files under some folders. */
export class FileTree {
  /** Real paths. */
  readonly files = new Set<string>()
  /** How many of them are source files. */
  sourceCount: number = 0
  /** The folders and declaration files at which a walk stopped because git ignores them. */
  readonly ignored: string[] = []
  readonly unlisted: string[] = []
  /** The ignored files that git may track all the same, each with the git folder that could not be read. */
  readonly undecided = new Map<string, string>()
  readonly mounts: Header['mounts'] = []
  readonly #entered = new Set<string>()

  constructor(
    private readonly disk: Disk,
    private readonly root: string,
  ) {}

  nameOf(real: string): string {
    return mountedName(this.root, this.mounts, real)
  }

  walk(start: string, { gitIgnore, enters }: WalkOptions): void {
    const queue: { folder: string; inherited: IgnoreScope }[] = [
      { folder: start, inherited: gitIgnore?.inherited ?? { files: [] } },
    ]
    for (const { folder, inherited } of queue) {
      if (this.#entered.has(folder) || !enters(folder)) continue
      this.#entered.add(folder)
      showLife()
      const listing = this.disk.list(folder)
      if (!listing) {
        this.unlisted.push(folder)
        continue
      }
      const named = this.nameOf(folder)
      const scope = gitIgnore && named === folder ? gitIgnore.enter(inherited, folder) : inherited
      if (!scope) continue
      for (const { name, kind } of [...listing.values()].sort((a, b) => compareText(a.name, b.name))) {
        if (name === 'node_modules' || name === '.git') continue
        const path = child(named, name)
        const found = kind === 'link' ? this.disk.findIn(folder, name) : { path: child(folder, name), kind }
        if (!found) continue
        const isFolder = found.kind === 'folder'
        const ignored = gitIgnore?.matches(scope, path, isFolder) === true
        const isSeen = !ignored || ((isFolder || isSourceFile(name)) && gitIgnore?.isTracked(scope, path))
        if (isSeen === false) {
          if (isFolder || isDeclarationFile(name)) this.ignored.push(found.path)
          continue
        }
        if (kind === 'link' && !this.#mount(found.path, path)) continue
        if (isFolder) {
          // Git tracks a link and not what lies behind it, so a tracked one brings in all of that.
          const within = !ignored ? scope : kind === 'link' && isSeen ? { files: [] } : { ...scope, ignored }
          queue.push({ folder: found.path, inherited: within })
        } else if (!isSeen) this.undecided.set(found.path, scope.repository!.gitFolder)
        else if (found.kind === 'file') this.#add(found.path)
      }
    }
  }

  #add(file: string): void {
    this.files.add(file)
    if (isSourceFile(file)) this.sourceCount++
  }

  /** A link into the root adds nothing: its files are there under their real names. One above it would loop. */
  #mount(target: string, link: string): boolean {
    if (isWithin(this.root, target) || isWithin(target, this.root) || target.includes('/node_modules/'))
      return false
    if (this.nameOf(target) === target) this.mounts.push([target, link])
    return true
  }
}
