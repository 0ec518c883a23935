import type { LoadRequest } from '../facts/request'
import type { Snapshot } from '../facts/tables/open-tables'
import { CacheFile, defaultCacheFolder } from '../loader/cache'
import { Details } from '../loader/details'
import { Drafts } from '../loader/drafts'
import { currentSnapshot } from '../loader/load'
import { toRequest, type ProjectOptions } from '../loader/options'
import { identityOf } from '../loader/refresh'
import { SnapshotFile } from '../loader/snapshot-file'
import { CannotCheckError } from '../support/errors'
import { fromNative, join } from '../support/paths'
import { Codebase, type UnresolvedOptions } from './codebase'
import { editorView, type EditorView, type OpenedProject } from './editor-view'
import { unresolvedTracker } from './imports/unresolved'

const MOST_KEPT = 16

/** One way of loading a project, and what it gave last. */
class Load {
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

  /** The same codebase again, unless something on disk has changed: a process may live through many edits. */
  open(): Codebase {
    const snapshot = this.#saved()
    const known = this.#codebase
    if (snapshot === known?.snapshot && !known.checker.isOutdated) return known
    return (this.#codebase = this.#codebaseOf(snapshot))
  }

  /** Always a new codebase, so that it also reads again what no snapshot knows of, such as a diagram. */
  openInEditor({ texts }: EditorView): OpenedProject {
    if (Object.keys(texts).length === 0) {
      const snapshot = this.#saved()
      return { codebase: this.#codebaseOf(snapshot), isCurrent: () => this.#saved() === snapshot }
    }
    const request = { ...this.request, texts }
    const drafts = (this.#drafts ??= new Drafts(this.#file?.file))
    const next = (): Snapshot => drafts.next(request, () => this.#saved())
    const draft = next()
    return {
      codebase: this.#codebaseOf(draft, drafts.cache, new Details(draft, request, undefined)),
      isCurrent: () => next().tables.header.id === draft.tables.header.id,
    }
  }

  #saved(): Snapshot {
    return (this.#snapshot = currentSnapshot(this.request, this.#snapshot, this.#file))
  }

  #codebaseOf(
    snapshot: Snapshot,
    cache: CacheFile | undefined = this.#file?.file,
    details: Details = new Details(snapshot, this.request, this.#file),
  ): Codebase {
    const codebase = new Codebase(snapshot, { ...this.options, cache, details, request: this.request })
    // Wrong options are refused at once.
    unresolvedTracker(codebase)
    return codebase
  }
}

/** Least recently used first. */
const loads = new Map<string, Load>()

export function openCodebase(location: string | URL, options: ProjectOptions): Codebase {
  const editor = editorView()
  const request = toRequest(location, options, editor?.cwd)
  const { cache = defaultCacheFolder(request.root), ignoreUnresolved, onUnresolved } = options
  if (cache !== false && typeof cache !== 'string')
    throw new CannotCheckError('The cache option takes a folder, or false.')
  const identity = identityOf(request)
  const key = `${cache} ${onUnresolved} ${ignoreUnresolved} ${identity}`
  const load =
    loads.get(key) ??
    new Load(
      request,
      { ignoreUnresolved, onUnresolved },
      cache === false ? undefined : new CacheFile(join(request.root, fromNative(cache)), identity),
    )
  const codebase = editor ? editor.project(key, () => load.openInEditor(editor)) : load.open()
  loads.delete(key)
  loads.set(key, load)
  if (loads.size > MOST_KEPT) loads.delete(loads.keys().next().value!)
  return codebase
}
