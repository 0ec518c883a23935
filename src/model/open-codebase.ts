// Opens the codebase behind `loadProject`. Calls with the same options share one, until a file changes.
import type { LoadRequest } from '../facts/request'
import type { Snapshot } from '../facts/tables/open-tables'
import { CacheFile, defaultCacheFolder } from '../loader/cache'
import { DeferredFacts } from '../loader/deferred-facts'
import { Drafts } from '../loader/drafts'
import { currentSnapshot } from '../loader/load'
import { toRequest, type ProjectOptions } from '../loader/options'
import { requestKeyOf } from '../loader/update'
import { SnapshotFile } from '../loader/snapshot-file'
import { CannotCheckError } from '../support/errors'
import { fromNative, join } from '../support/paths'
import { Codebase, type UnresolvedOptions } from './codebase'
import { editorView, type EditorView, type OpenedProject } from './editor-view'
import { unresolvedTracker } from './imports/unresolved'

const MAX_OPEN_PROJECTS = 16

/** Loads a project with one set of options, and remembers the last result. */
class ProjectLoader {
  readonly #file: SnapshotFile | undefined
  #snapshot: Snapshot | undefined
  #codebase: Codebase | undefined
  #drafts: Drafts | undefined

  constructor(
    private readonly request: LoadRequest,
    private readonly options: UnresolvedOptions,
    cache: CacheFile | undefined,
  ) {
    this.#file = cache && new SnapshotFile(cache)
  }

  /** Returns the last codebase unless something on disk has changed, as it may in watch mode. */
  open(): Codebase {
    const snapshot = this.#savedSnapshot()
    const known = this.#codebase
    if (snapshot === known?.snapshot && !known.checker.isOutdated) return known
    return (this.#codebase = this.#codebaseOf(snapshot))
  }

  /** Always makes a new codebase, so that files which no snapshot tracks, such as a diagram, are read again too. */
  openInEditor({ texts }: EditorView): OpenedProject {
    if (Object.keys(texts).length === 0) {
      const snapshot = this.#savedSnapshot()
      return { codebase: this.#codebaseOf(snapshot), isCurrent: () => this.#savedSnapshot() === snapshot }
    }
    const request = { ...this.request, texts }
    const drafts = (this.#drafts ??= new Drafts(this.#file?.file))
    const next = (): Snapshot => drafts.next(request, () => this.#savedSnapshot())
    const draft = next()
    return {
      codebase: this.#codebaseOf(draft, drafts.cache, new DeferredFacts(draft, request, undefined)),
      isCurrent: () => next().tables.header.id === draft.tables.header.id,
    }
  }

  #savedSnapshot(): Snapshot {
    return (this.#snapshot = currentSnapshot(this.request, this.#snapshot, this.#file))
  }

  #codebaseOf(
    snapshot: Snapshot,
    cache: CacheFile | undefined = this.#file?.file,
    deferredFacts: DeferredFacts = new DeferredFacts(snapshot, this.request, this.#file),
  ): Codebase {
    const codebase = new Codebase(snapshot, { ...this.options, cache, deferredFacts, request: this.request })
    // Making the tracker checks its options, so that wrong ones are refused at once.
    unresolvedTracker(codebase)
    return codebase
  }
}

/** Least recently used first. */
const loaders = new Map<string, ProjectLoader>()

export function openCodebase(location: string | URL, options: ProjectOptions): Codebase {
  const editor = editorView()
  const request = toRequest(location, options, editor?.cwd)
  const { cache = defaultCacheFolder(request.root), ignoreUnresolved, onUnresolved } = options
  if (cache !== false && typeof cache !== 'string')
    throw new CannotCheckError('The cache option takes a folder, or false.')
  const identity = requestKeyOf(request)
  const key = `${cache} ${onUnresolved} ${ignoreUnresolved} ${identity}`
  const loader =
    loaders.get(key) ??
    new ProjectLoader(
      request,
      { ignoreUnresolved, onUnresolved },
      cache === false ? undefined : new CacheFile(join(request.root, fromNative(cache)), identity),
    )
  const codebase = editor ? editor.project(key, () => loader.openInEditor(editor)) : loader.open()
  loaders.delete(key)
  loaders.set(key, loader)
  if (loaders.size > MAX_OPEN_PROJECTS) loaders.delete(loaders.keys().next().value!)
  return codebase
}
