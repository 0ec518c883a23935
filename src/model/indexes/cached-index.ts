// This folder keeps indexes in the cache, such as "which file uses which declaration". Without one, a rule about unused
// code would decode the facts of every file after each edit. With one, it decodes only the files that the edit can
// affect.
//
// An index is a table. Each row was read from one file, and is about one declaration, which may be in another file. The
// table is stored by column, in typed arrays, which load without parsing. `basis.ts` tells which rows an edit outdates.
import type { Codebase } from '../codebase'
import type { DeclarationModel } from '../declaration'
import type { FileModel } from '../file'
import { basisOf, changesSince, type IndexBasis } from './basis'
import { RowsByDeclaration, orderOf, type DeclarationOrder } from './rows-by-declaration'

/**
 * Defines an index. A file's rows may depend only on its own facts, and on the declarations that its imports lead to.
 */
export interface Indexer {
  name: string
  read(file: FileModel, add: (declaration: DeclarationModel, note: number) => void): void
}

/** A row is the same position in each column. The rows of one file keep the order in which they were added. */
interface IndexColumns {
  /** The index of the file that the row was read from. */
  sources: Int32Array
  /** The declaration that the row is about: the index of its file, and its index within that file. */
  files: Int32Array
  declarations: Int32Array
  /** A number whose meaning is up to the indexer. It must not be the index of a file, since those change. */
  notes: Int32Array
}

export interface IndexRows extends IndexColumns {
  byDeclaration: RowsByDeclaration
}

interface IndexTable extends IndexColumns, DeclarationOrder {
  /** For each file, 1 if its rows are in the table. */
  hasFile: Uint8Array
}

type StoredIndex = IndexTable & IndexBasis & { snapshot: string }

const COLUMNS = ['sources', 'files', 'declarations', 'notes'] as const

function mapColumns(make: (column: keyof IndexColumns) => Int32Array): IndexColumns {
  return Object.fromEntries(COLUMNS.map((column) => [column, make(column)])) as Record<
    keyof IndexColumns,
    Int32Array
  >
}

/** The rows whose source file is marked in `isKept`. */
function rowsFrom(rows: IndexColumns, isKept: Uint8Array): IndexColumns {
  const { sources } = rows
  const kept = new Int32Array(sources.length)
  let count = 0
  for (let at = 0; at < sources.length; at++) if (isKept[sources[at]!]) kept[count++] = at
  return mapColumns((column) => kept.subarray(0, count).map((at) => rows[column][at]!))
}

function toTable(columns: IndexColumns, hasFile: Uint8Array): IndexTable {
  return { ...columns, ...orderOf(hasFile.length, columns.files, columns.declarations), hasFile }
}

/** The rows of an earlier snapshot's index that are still valid, with today's file indexes. */
function carriedOver(earlier: StoredIndex, codebase: Codebase): IndexTable {
  const { moved, outdated } = changesSince(earlier, codebase)
  const isValid = earlier.hasFile.map((isKnown, was) =>
    Number(isKnown && moved[was] !== -1 && !outdated.has(moved[was]!)),
  )
  const hasFile = new Uint8Array(codebase.all.length)
  isValid.forEach((isKept, was) => isKept && (hasFile[moved[was]!] = 1))
  const { sources, files, declarations, notes } = rowsFrom(earlier, isValid)
  const renumbered = (column: Int32Array): Int32Array => column.map((was) => moved[was]!)
  return toTable({ sources: renumbered(sources), files: renumbered(files), declarations, notes }, hasFile)
}

function withFiles(index: IndexTable, indexer: Indexer, missing: readonly FileModel[]): IndexTable {
  const more: Record<keyof IndexColumns, number[]> = { sources: [], files: [], declarations: [], notes: [] }
  const hasFile = index.hasFile.slice()
  for (const source of missing) {
    indexer.read(source, (declaration, note) => {
      more.sources.push(source.index)
      more.files.push(declaration.file.index)
      more.declarations.push(declaration.index)
      more.notes.push(note)
    })
    hasFile[source.index] = 1
  }
  const columns = mapColumns((column) => {
    const whole = new Int32Array(index[column].length + more[column].length)
    whole.set(index[column])
    whole.set(more[column], index[column].length)
    return whole
  })
  return toTable(columns, hasFile)
}

class CachedIndex {
  #index: IndexTable
  #isSaved: boolean

  constructor(
    private readonly codebase: Codebase,
    private readonly indexer: Indexer,
  ) {
    const earlier = codebase.stored.read<StoredIndex>(indexer.name)
    this.#isSaved = earlier?.snapshot === codebase.snapshot.tables.header.id
    if (earlier) this.#index = this.#isSaved ? earlier : carriedOver(earlier, codebase)
    else
      this.#index = toTable(
        mapColumns(() => new Int32Array()),
        new Uint8Array(codebase.all.length),
      )
  }

  of(files: readonly FileModel[]): IndexRows {
    const { codebase, indexer } = this
    const missing = files.filter(({ index }) => !this.#index.hasFile[index])
    if (missing.length > 0) this.#index = withFiles(this.#index, indexer, [...new Set(missing)])
    if (codebase.stored.keeps && (missing.length > 0 || !this.#isSaved)) {
      const snapshot = codebase.snapshot.tables.header.id
      codebase.stored.write(indexer.name, { ...this.#index, ...basisOf(codebase), snapshot })
      this.#isSaved = true
    }
    const isAsked = new Uint8Array(codebase.all.length)
    for (const { index } of files) isAsked[index] = 1
    const isWhole = Buffer.compare(isAsked, this.#index.hasFile) === 0
    const asked = isWhole ? this.#index : toTable(rowsFrom(this.#index, isAsked), isAsked)
    return { ...mapColumns((column) => asked[column]), byDeclaration: new RowsByDeclaration(asked) }
  }
}

/** The rows that were read from these files. It reads the files that are not in the cached index yet. */
export function indexRowsOf(codebase: Codebase, indexer: Indexer, files: readonly FileModel[]): IndexRows {
  return codebase.memoize(indexer, () => new CachedIndex(codebase, indexer)).of(files)
}
