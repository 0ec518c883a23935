// What files say about declarations, as columns that are kept between runs. A question about the whole project then
// decodes only the files that an edit can affect.
import type { Codebase } from '../codebase'
import type { DeclarationModel } from '../declaration'
import type { FileModel } from '../file'
import { basisOf, compare, type Basis } from './basis'
import { ByDeclaration, orderOf, type DeclarationOrder } from './by-declaration'

/** A file's entries may rest on its own facts and on what its imported names stand for, and on nothing else. */
export interface Indexer {
  name: string
  read(file: FileModel, add: (declaration: DeclarationModel, note: number) => void): void
}

/** An entry is one place in each column. The entries of one source keep their order. */
interface Columns {
  /** The file that it was read from. */
  sources: Int32Array
  /** The declaration that it is about, by its file and its index there. */
  files: Int32Array
  declarations: Int32Array
  /** Its indexer's own. It may be the index of a declaration in the source. */
  notes: Int32Array
}

export interface Entries extends Columns {
  byDeclaration: ByDeclaration
}

interface Index extends Columns, DeclarationOrder {
  /** For each file, whether it has been read. */
  known: Uint8Array
}

type StoredIndex = Index & Basis & { snapshot: string }

const COLUMNS = ['sources', 'files', 'declarations', 'notes'] as const

function mapColumns(make: (column: keyof Columns) => Int32Array): Columns {
  return Object.fromEntries(COLUMNS.map((column) => [column, make(column)])) as Record<
    keyof Columns,
    Int32Array
  >
}

function only(entries: Columns, isKept: Uint8Array): Columns {
  const { sources } = entries
  const kept = new Int32Array(sources.length)
  let count = 0
  for (let at = 0; at < sources.length; at++) if (isKept[sources[at]!]) kept[count++] = at
  return mapColumns((column) => kept.subarray(0, count).map((at) => entries[column][at]!))
}

function indexOf(columns: Columns, known: Uint8Array): Index {
  return { ...columns, ...orderOf(known.length, columns.files, columns.declarations), known }
}

/** What still holds of an index of an earlier snapshot. */
function carriedOver(earlier: StoredIndex, codebase: Codebase): Index {
  const { moved, outdated } = compare(earlier, codebase)
  const holds = earlier.known.map((isKnown, was) =>
    Number(isKnown && moved[was] !== -1 && !outdated.has(moved[was]!)),
  )
  const known = new Uint8Array(codebase.all.length)
  holds.forEach((isKept, was) => isKept && (known[moved[was]!] = 1))
  const { sources, files, declarations, notes } = only(earlier, holds)
  const renumbered = (column: Int32Array): Int32Array => column.map((was) => moved[was]!)
  return indexOf({ sources: renumbered(sources), files: renumbered(files), declarations, notes }, known)
}

function extended(index: Index, indexer: Indexer, unread: readonly FileModel[]): Index {
  const more: Record<keyof Columns, number[]> = { sources: [], files: [], declarations: [], notes: [] }
  const known = index.known.slice()
  for (const source of unread) {
    indexer.read(source, (declaration, note) => {
      more.sources.push(source.index)
      more.files.push(declaration.file.index)
      more.declarations.push(declaration.index)
      more.notes.push(note)
    })
    known[source.index] = 1
  }
  const columns = mapColumns((column) => {
    const whole = new Int32Array(index[column].length + more[column].length)
    whole.set(index[column])
    whole.set(more[column], index[column].length)
    return whole
  })
  return indexOf(columns, known)
}

class KeptIndex {
  #index: Index
  #isSaved: boolean

  constructor(
    private readonly codebase: Codebase,
    private readonly indexer: Indexer,
  ) {
    const earlier = codebase.stored.read<StoredIndex>(indexer.name)
    this.#isSaved = earlier?.snapshot === codebase.snapshot.tables.header.id
    if (earlier) this.#index = this.#isSaved ? earlier : carriedOver(earlier, codebase)
    else
      this.#index = indexOf(
        mapColumns(() => new Int32Array()),
        new Uint8Array(codebase.all.length),
      )
  }

  of(files: readonly FileModel[]): Entries {
    const { codebase, indexer } = this
    const unread = files.filter(({ index }) => !this.#index.known[index])
    if (unread.length > 0) this.#index = extended(this.#index, indexer, [...new Set(unread)])
    if (codebase.stored.keeps && (unread.length > 0 || !this.#isSaved)) {
      const snapshot = codebase.snapshot.tables.header.id
      codebase.stored.write(indexer.name, { ...this.#index, ...basisOf(codebase), snapshot })
      this.#isSaved = true
    }
    const isAsked = new Uint8Array(codebase.all.length)
    for (const { index } of files) isAsked[index] = 1
    const isWhole = Buffer.compare(isAsked, this.#index.known) === 0
    const asked = isWhole ? this.#index : indexOf(only(this.#index, isAsked), isAsked)
    return { ...mapColumns((column) => asked[column]), byDeclaration: new ByDeclaration(asked) }
  }
}

export function entriesOf(codebase: Codebase, indexer: Indexer, files: readonly FileModel[]): Entries {
  return codebase.memoize(indexer, () => new KeptIndex(codebase, indexer)).of(files)
}
