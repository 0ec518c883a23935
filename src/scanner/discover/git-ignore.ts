// Tells which files git ignores, without running git. It reads each .gitignore and `.git/info/exclude`. A person's
// global ignore file is left out, so that every machine sees the same project.
import type { Ignore } from 'ignore'
import { groupBy, remember } from '../../support/collections'
import type { IndexEntry } from '../../support/git/index-file'
import { Repository } from '../../support/git/repository'
import { ignore } from '../../support/lazy'
import { ancestors, child, toNfc, dirname, isWithin, relative } from '../../support/paths'
import type { Disk } from '../disk/disk'

const noRules = (): Ignore => ignore()({ ignorecase: false, allowRelativePaths: true })

/** The ignore rules that apply in one folder. */
export interface IgnoreScope {
  repository?: Repository
  /** The ignore files, outermost first. */
  files: readonly { folder: string; rules: Ignore }[]
  /** The folder is ignored, and so is all that is in it. */
  ignored?: boolean
}

/** The files that git tracks and their folders, by absolute path in lower case. */
type TrackedPaths = Map<string, { path: string; kind: IndexEntry['kind'] }[]>

export class GitIgnore {
  /** The rules that the root inherits from the folders above it. */
  readonly inherited: IgnoreScope = { files: [] }
  readonly #tracked = new Map<Repository, TrackedPaths | undefined>()

  constructor(
    private readonly disk: Disk,
    root: string,
  ) {
    const repository = Repository.around(root, disk)
    if (!repository) return
    let scope = this.#scopeAtTop(repository)
    const downToRoot = ancestors(root).filter((folder) => isWithin(repository.top, dirname(folder)))
    for (const folder of downToRoot.reverse()) {
      scope = this.#descend(scope, dirname(folder))
      // Whoever loads an ignored folder by name wants what is in it.
      if (this.matches(scope, folder, true)) {
        scope = { repository, files: [] }
        break
      }
    }
    this.inherited = scope
  }

  /** The rules inside a folder. `undefined` for another worktree of the same repository: that is a copy of the project. */
  enter(scope: IgnoreScope, folder: string): IgnoreScope | undefined {
    const outer = scope.repository
    const inner = folder === outer?.top ? undefined : Repository.at(folder, this.disk)
    const kind = inner && outer && this.#kindIn(outer, folder)
    // To git, a folder with tracked files is an ordinary one, even if it holds a repository.
    if (!inner || kind === 'folder') return this.#descend(scope, folder)
    if (!kind && inner.commonFolder === outer?.commonFolder) return undefined
    return this.#descend(this.#scopeAtTop(inner), folder)
  }

  /** Whether the rules ignore a path. The innermost ignore file that mentions it decides. */
  matches({ files, ignored: isAllIgnored }: IgnoreScope, path: string, isFolder: boolean): boolean {
    if (isAllIgnored) return true
    for (const { folder, rules } of files.toReversed()) {
      const inside = toNfc(relative(folder, path))
      const { ignored, unignored } = rules.test(isFolder ? `${inside}/` : inside)
      if (ignored || unignored) return ignored
    }
    return false
  }

  /** Git does not ignore a file that it tracks, nor that file's folders. `undefined` if the index cannot be read. */
  isTracked({ repository }: IgnoreScope, path: string): boolean | undefined {
    if (!repository) return false
    return this.#trackedBy(repository) && this.#kindIn(repository, path) !== undefined
  }

  /** On a disk that ignores case, the index keeps the old spelling of a name whose case has changed. */
  #kindIn(repository: Repository, path: string): IndexEntry['kind'] | undefined {
    const name = toNfc(path)
    const spellings = this.#trackedBy(repository)?.get(name.toLowerCase())
    return spellings?.find((each) => each.path === name || !this.disk.find(each.path))?.kind
  }

  #trackedBy(repository: Repository): TrackedPaths | undefined {
    return remember(this.#tracked, repository, () => {
      const entries = repository.entries()
      if (!entries) return undefined
      const tracked = new Map<string, IndexEntry['kind']>()
      for (const entry of entries) {
        const path = toNfc(child(repository.top, entry.path))
        tracked.set(path, entry.kind)
        for (let at = dirname(path); !tracked.has(at); at = dirname(at)) tracked.set(at, 'folder')
      }
      const all = [...tracked].map(([path, kind]) => ({ path, kind }))
      return groupBy(all, ({ path }) => path.toLowerCase())
    })
  }

  #scopeAtTop(repository: Repository): IgnoreScope {
    const exclude = child(repository.commonFolder, 'info/exclude')
    return { repository, files: this.#read(repository.top, exclude) }
  }

  #descend(scope: IgnoreScope, folder: string): IgnoreScope {
    if (scope.ignored) return scope
    // An inner .gitignore can bring back a folder that an outer one ignores. Git then tests each path in that folder
    // against the outer rules on its own, but the package `ignore` would still ignore them all for their folder. So the
    // outer rules get an exception for folders at this depth.
    const files = scope.files.map((file) => {
      const inside = toNfc(relative(file.folder, folder))
      if (inside === '' || !file.rules.ignores(`${inside}/`)) return file
      const exception = `!/${'*/'.repeat(inside.split('/').length)}`
      return { ...file, rules: noRules().add(file.rules).add(exception) }
    })
    const own = child(folder, '.gitignore')
    // Git does not follow an ignore file that is a link.
    return { ...scope, files: this.disk.file(own) === own ? [...files, ...this.#read(folder, own)] : files }
  }

  #read(folder: string, file: string): IgnoreScope['files'] {
    const text = this.disk.bytes(file)?.toString()
    return text ? [{ folder, rules: noRules().add(toNfc(text)) }] : []
  }
}
