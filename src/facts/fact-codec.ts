// Encodes a file's facts as text, with one line of JSON for each section, so that a rule decodes only the section that
// it needs. Imports and exports, which most rules read, are arrays instead of objects, which takes a third of the space.
import type {
  DependencyKind,
  ExportFact,
  ExportFacts,
  Facts,
  ImportedName,
  ImportFact,
  ParsedFacts,
} from './facts'

const SECTIONS = ['places', 'imports', 'emit', 'exports', 'declarations', 'uses', 'loading'] as const
const KINDS: DependencyKind[] = [
  'import',
  're-export',
  'dynamic-import',
  'require',
  'type-import',
  'auto-import',
]
const NEWLINE = 10

/** In a row, 0 stands for a missing string, and -1 for a missing index. */
type OptionalText = string | 0
/** `local` is 1 where it equals the name. */
type NameRow = [
  name: string,
  local: OptionalText | 1,
  typeOnly: number,
  line: number,
  column: number,
  usedNames?: string[],
]
type RareFields = Pick<ImportFact, 'mode' | 'filePattern' | 'asText' | 'lazy'>
type ImportRow = [
  specifier: string,
  kind: number,
  typeOnly: number,
  computed: number,
  line: number,
  column: number,
  owner: number,
  names: NameRow[],
  rare?: RareFields,
]
type ExportRow = [
  name: string,
  line: number,
  column: number,
  declaration: number,
  local: OptionalText,
  from: number,
  imported: OptionalText,
  implied: number,
]
type ExportRows = Omit<ExportFacts, 'named'> & { named: ExportRow[] }

const toIndex = (index: number): number | undefined => (index === -1 ? undefined : index)
const toText = (text: OptionalText): string | undefined => (text === 0 ? undefined : text)

function nameRow({ name, local, typeOnly, line, column, usedNames }: ImportedName): NameRow {
  const row: NameRow = [name, local === name ? 1 : (local ?? 0), typeOnly ? 1 : 0, line, column]
  if (usedNames) row[5] = usedNames
  return row
}

const toName = (row: NameRow): ImportedName => ({
  name: row[0],
  local: row[1] === 1 ? row[0] : toText(row[1]),
  typeOnly: row[2] === 1,
  line: row[3],
  column: row[4],
  usedNames: row[5],
})

function importRow(fact: ImportFact): ImportRow {
  const { mode, filePattern, asText, lazy } = fact
  const row: ImportRow = [
    fact.specifier,
    KINDS.indexOf(fact.kind),
    fact.typeOnly ? 1 : 0,
    fact.computed ? 1 : 0,
    fact.line,
    fact.column,
    fact.owner ?? -1,
    fact.names.map(nameRow),
  ]
  if (mode ?? filePattern ?? asText ?? lazy) row[8] = { mode, filePattern, asText, lazy }
  return row
}

function toImport(row: ImportRow): ImportFact {
  const fact = {
    specifier: row[0],
    kind: KINDS[row[1]]!,
    typeOnly: row[2] === 1,
    computed: row[3] === 1 || undefined,
    line: row[4],
    column: row[5],
    owner: toIndex(row[6]),
    names: row[7].map(toName),
  }
  return row.length > 8 ? Object.assign(fact, row[8]) : fact
}

const exportRow = (fact: ExportFact): ExportRow => [
  fact.name,
  fact.line,
  fact.column,
  fact.declaration ?? -1,
  fact.local ?? 0,
  fact.from ?? -1,
  fact.imported ?? 0,
  fact.implied ? 1 : 0,
]

const toExport = (row: ExportRow): ExportFact => ({
  name: row[0],
  line: row[1],
  column: row[2],
  declaration: toIndex(row[3]),
  local: toText(row[4]),
  from: toIndex(row[5]),
  imported: toText(row[6]),
  implied: row[7] === 1,
})

/** The first two sections, which are all that a skimmed file has. */
export function encodeImports(imports: readonly ImportFact[]): string {
  const places: number[] = []
  for (const { line, column } of imports) places.push(line, column)
  return `${JSON.stringify(places)}\n${JSON.stringify(imports.map(importRow))}\n`
}

export function encodeFacts({ imports, emit, exports, declarations, uses, loading }: ParsedFacts): string {
  const sections = [emit, { ...exports, named: exports.named.map(exportRow) }, declarations, uses, loading]
  return encodeImports(imports) + sections.map((section) => `${JSON.stringify(section)}\n`).join('')
}

const DECODERS: { [S in keyof Facts]?: (json: never) => Facts[S] } = {
  imports: (rows: ImportRow[]) => rows.map(toImport),
  exports: (rows: ExportRows) => ({ ...rows, named: rows.named.map(toExport) }),
}

export function decodeFacts<S extends keyof Facts>(encoded: Buffer | string, section: S): Facts[S] {
  const endOf = (from: number): number =>
    typeof encoded === 'string' ? encoded.indexOf('\n', from) : encoded.indexOf(NEWLINE, from)
  let from = 0
  for (let skip = SECTIONS.indexOf(section); skip > 0; skip--) from = endOf(from) + 1
  const json = JSON.parse(
    typeof encoded === 'string'
      ? encoded.slice(from, endOf(from))
      : encoded.toString('utf8', from, endOf(from)),
  ) as never
  return DECODERS[section]?.(json) ?? json
}
