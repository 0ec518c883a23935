import { readFileSync } from 'node:fs'
import {
  ask,
  digestOf,
  digestOfListing,
  listingOf,
  stampOf,
  type Observation,
  type Question,
  type Stamp,
} from '../../facts/stamps'
import { remember } from '../../support/collections'
import { attempt } from '../../support/errors'
import { entryKindOf, statOf, type EntryKind } from '../../support/files'
import { ancestors, basename, child, toNfc, dirname, isWithin } from '../../support/paths'
import { decode } from '../../support/text'

export interface FolderEntry {
  name: string
  kind: EntryKind
}

export interface FoundPath {
  /** As the disk spells it, with every link followed. */
  path: string
  kind: EntryKind
}

/** By composed name. */
type FolderListing = Map<string, FolderEntry>

/** Yarn's Plug'n'Play has Node read a zip file like a folder. */
function holdsFiles({ path, kind }: FoundPath): boolean {
  return kind === 'folder' || (process.versions.pnp !== undefined && path.endsWith('.zip'))
}

/** The scan's only view of the disk. It records each question, which is why a cache cannot go stale. */
export class Disk {
  readonly #observations = new Map<string, Observation>()
  readonly #listings = new Map<string, FolderListing | undefined>()
  readonly #found = new Map<string, FoundPath | undefined>()
  readonly #unsaved = new Map<string, FolderListing>()

  constructor(
    private readonly root: string,
    private readonly texts: Readonly<Record<string, string>> = {},
    readonly inMemory: boolean = false,
  ) {
    for (const file of Object.keys(texts)) {
      for (const path of ancestors(file).slice(0, -1)) {
        const entry: FolderEntry = { name: basename(path), kind: path === file ? 'file' : 'folder' }
        remember(this.#unsaved, dirname(path), () => new Map()).set(toNfc(entry.name), entry)
      }
    }
  }

  get observations(): Observation[] {
    return [...this.#observations.values()]
  }

  /** `folder` is a real path. */
  list(folder: string): FolderListing | undefined {
    return remember(this.#listings, folder, () => {
      const unsaved = this.#unsaved.get(folder)
      if (this.inMemory) return unsaved
      const stamp = stampOf(statOf(folder))
      const entries = listingOf(folder)
      this.#observe('list', folder, digestOfListing(entries), stamp)
      if (!entries) return unsaved
      const listing: FolderListing = new Map(unsaved)
      for (const entry of entries) {
        const key = toNfc(entry.name)
        // Linux can hold both spellings of one name. Neither file may be lost.
        listing.set(key !== entry.name && entries.some(({ name }) => name === key) ? entry.name : key, {
          name: entry.name,
          kind: entryKindOf(entry),
        })
      }
      return listing
    })
  }

  find(path: string): FoundPath | undefined {
    return remember(this.#found, path, () => {
      const parentPath = dirname(path)
      if (parentPath === path) return { path, kind: 'folder' }
      const parent = this.find(parentPath)
      return parent && holdsFiles(parent) ? this.findIn(parent.path, basename(path)) : undefined
    })
  }

  /** `folder` is a real path. */
  findIn(folder: string, name: string): FoundPath | undefined {
    const entry = this.#entry(folder, name)
    if (!entry) return undefined
    const path = child(folder, entry.name)
    if (entry.kind !== 'link') return { path, kind: entry.kind }
    const real = this.#ask('real', path)
    return real && real !== path ? this.find(real) : undefined
  }

  file(path: string): string | undefined {
    const found = this.find(path)
    return found?.kind === 'file' ? found.path : undefined
  }

  folder(path: string): string | undefined {
    const found = this.find(path)
    return found?.kind === 'folder' ? found.path : undefined
  }

  text(path: string): string | undefined {
    if (this.inMemory) return this.texts[path]
    const bytes = this.bytes(path)
    return bytes && decode(bytes)
  }

  bytes(path: string): Buffer | undefined {
    const real = this.inMemory ? undefined : this.file(path)
    if (!real) return undefined
    const unsaved = this.texts[real]
    const stamp = unsaved === undefined ? stampOf(statOf(real)) : null
    const bytes = unsaved === undefined ? attempt(() => readFileSync(real)) : Buffer.from(unsaved)
    this.#observe('read', real, digestOf(bytes), stamp)
    return bytes
  }

  /** Makes the scan rest on a file that something else has read. */
  observeFile(path: string): void {
    if (!this.#observations.has(`read${path}`)) this.bytes(path)
  }

  #entry(folder: string, name: string): FolderEntry | undefined {
    // The folders above the project (a home or a temporary folder) are large and change all the time.
    const above = folder.length < this.root.length && isWithin(folder, this.root)
    if (!above || this.inMemory) return this.list(folder)?.get(toNfc(name))
    const kind = this.#ask('kind', child(folder, name)) as EntryKind | ''
    return kind ? { name, kind } : this.#unsaved.get(folder)?.get(name)
  }

  #ask(question: 'kind' | 'real', path: string): string {
    const answer = this.#observations.get(question + path)?.[2] ?? ask(question, path)
    this.#observe(question, path, answer, null)
    return answer
  }

  /** The first answer stands: if the disk changes during a scan, the next load must notice. */
  #observe(question: Question, path: string, digest: string, stamp: Stamp): void {
    remember(this.#observations, question + path, () => [question, path, digest, stamp])
  }
}
