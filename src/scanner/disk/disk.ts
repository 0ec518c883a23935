// The scan's only way to the file system, apart from reading source files. `Disk` records each question with its
// answer, as an observation. A later load asks the same questions again, and uses the cached snapshot only if all
// answers are the same. `Disk` also lays texts over the real files: an editor's unsaved changes, or a whole project in
// memory.
import { readFileSync } from 'node:fs'
import {
  queryDisk,
  digestOf,
  digestOfListing,
  listingOf,
  stampOf,
  type Observation,
  type DiskQuery,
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
  /** The real path: spelled as on the disk, with every symbolic link followed. */
  path: string
  kind: EntryKind
}

/** By name in Unicode's composed form (NFC), since macOS may list an `é` as `e` and an accent. */
type FolderListing = Map<string, FolderEntry>

/** Under Yarn's Plug'n'Play, Node reads a zip file like a folder. */
function holdsFiles({ path, kind }: FoundPath): boolean {
  return kind === 'folder' || (process.versions.pnp !== undefined && path.endsWith('.zip'))
}

export class Disk {
  readonly #observations = new Map<string, Observation>()
  readonly #listings = new Map<string, FolderListing | undefined>()
  readonly #found = new Map<string, FoundPath | undefined>()
  /** The files in `texts` and their folders, by the folder that holds them. */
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

  /** `folder` is a real path. `undefined` if it cannot be listed. */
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

  entriesIn(folder: string): FolderEntry[] {
    return [...(this.list(folder)?.values() ?? [])]
  }

  /** The names are in composed form. */
  namesIn(folder: string): string[] {
    return [...(this.list(folder)?.keys() ?? [])]
  }

  /** The file or folder at an absolute path, if there is one. */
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

  /** The real path, if there is a file at this one. */
  file(path: string): string | undefined {
    const found = this.find(path)
    return found?.kind === 'file' ? found.path : undefined
  }

  /** The real path, if there is a folder at this one. */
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

  /** Records a file that other code has read, so that a change in it outdates the cache too. */
  observeFile(path: string): void {
    if (!this.#observations.has(`read${path}`)) this.bytes(path)
  }

  #entry(folder: string, name: string): FolderEntry | undefined {
    // The folders above the project, such as a home folder, are large and change all the time. Listing one would
    // outdate the cache for no reason, so only the one name is asked for.
    const isAboveRoot = folder.length < this.root.length && isWithin(folder, this.root)
    if (!isAboveRoot || this.inMemory) return this.list(folder)?.get(toNfc(name))
    const kind = this.#ask('kind', child(folder, name)) as EntryKind | ''
    return kind ? { name, kind } : this.#unsaved.get(folder)?.get(name)
  }

  #ask(question: 'kind' | 'real', path: string): string {
    const answer = this.#observations.get(question + path)?.[2] ?? queryDisk(question, path)
    this.#observe(question, path, answer, null)
    return answer
  }

  /** Only the first answer is kept, so that the next load notices if the disk changed during the scan. */
  #observe(question: DiskQuery, path: string, digest: string, stamp: Stamp): void {
    remember(this.#observations, question + path, () => [question, path, digest, stamp])
  }
}
