import type { Ignore } from 'ignore'
import { groupBy, remember } from '../../support/collections'
import type { IndexEntry } from '../../support/git/index-file'
import { Repository } from '../../support/git/repository'
import { ignore } from '../../support/lazy'
import { ancestors, child, toNfc, dirname, isWithin, relative } from '../../support/paths'
import type { Disk } from '../disk/disk'

const noRules = (): Ignore => ignore()({ ignorecase: false, allowRelativePaths: true })

/** What is in force in a folder. */
export interface IgnoreScope {
  repository?: Repository
  /** The ignore files, outermost first. */
  files: readonly { folder: string; rules: Ignore }[]
  /** The folder is ignored, and so is all that is in it. */
  ignored?: boolean
}

/** By absolute path in lower case. The folders that hold a tracked file are there too. */
type Tracked = Map<string, { path: string; kind: IndexEntry['kind'] }[]>

/** What git ignores. A person's global ignore file is left out, so that every machine sees one project. */
export class GitIgnore {
  /** What comes from above the root. */
  readonly inherited: IgnoreScope = { files: [] }
  readonly #tracked = new Map<Repository, Tracked | undefined>()

  constructor(
    private readonly disk: Disk,
    root: string,
  ) {
    const repository = Repository.around(root, disk)
    if (!repository) return
    let scope = this.#start(repository)
    const below = ancestors(root).filter((folder) => isWithin(repository.top, dirname(folder)))
    for (const folder of below.reverse()) {
      scope = this.#descend(scope, dirname(folder))
      // Whoever loads an ignored folder by name wants what is in it.
      if (this.matches(scope, folder, true)) {
        scope = { repository, files: [] }
        break
      }
    }
    this.inherited = scope
  }

  /** Nothing for another worktree of the same repository, which is a second copy of the project. */
  enter(scope: IgnoreScope, folder: string): IgnoreScope | undefined {
    const outer = scope.repository
    const inner = folder === outer?.top ? undefined : Repository.at(folder, this.disk)
    const kind = inner && outer && this.#kindIn(outer, folder)
    // To git, a folder with tracked files is an ordinary one, even if it holds a repository.
    if (!inner || kind === 'folder') return this.#descend(scope, folder)
    if (!kind && inner.commonFolder === outer?.commonFolder) return undefined
    return this.#descend(this.#start(inner), folder)
  }

  matches({ files, ignored: all }: IgnoreScope, path: string, isFolder: boolean): boolean {
    if (all) return true
    for (const { folder, rules } of files.toReversed()) {
      const inside = toNfc(relative(folder, path))
      const { ignored, unignored } = rules.test(isFolder ? `${inside}/` : inside)
      if (ignored || unignored) return ignored
    }
    return false
  }

  /** Git does not ignore a file that it tracks, nor its folders. Nothing if the index cannot be read. */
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

  #trackedBy(repository: Repository): Tracked | undefined {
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

  #start(repository: Repository): IgnoreScope {
    const exclude = child(repository.commonFolder, 'info/exclude')
    return { repository, files: this.#read(repository.top, exclude) }
  }

  #descend(scope: IgnoreScope, folder: string): IgnoreScope {
    if (scope.ignored) return scope
    // An inner file can bring back a folder that an outer one ignores. `ignore` would go on refusing all that
    // is in it, where git asks the outer file about each path anew, so that file gets the exception too.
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
