// Whether an imported name exists at run time or is only a type, however many re-exports lie between. The compiler
// erases an import of types even without `import type`, so an import's timing depends on this.
import type { ExportFact } from '../../facts/facts'
import { groupBy, remember, addIfNew } from '../../support/collections'
import { isDeclarationFile, isJavaScript } from '../../support/paths'
import type { FileModel } from '../file'
import { reExportOf, indexStars, type StarIndex } from './bindings'

export type RuntimeMeaning = 'type' | 'const enum' | 'value'

const BY_PRECEDENCE: RuntimeMeaning[] = ['value', 'const enum', 'type']
const meaningsByFile = new WeakMap<FileModel, Map<string, RuntimeMeaning>>()
const exportsByName = new WeakMap<FileModel, Map<string, ExportFact[]>>()
const starIndexes = new WeakMap<FileModel, StarIndex>()
const MANY_STARS = 100

/** `path` is the imported name, and the members read from it. A name that cannot be followed counts as a value. */
export function meaningOf(importer: FileModel, importIndex: number, path: readonly string[]): RuntimeMeaning {
  const file = importer.codebase.moduleOf(importer.targetOf(importIndex))
  if (!file) return 'value'
  const known = remember(meaningsByFile, file, () => new Map<string, RuntimeMeaning>())
  const find = (): RuntimeMeaning => meaningOfImport(importer, importIndex, path, new Set()) ?? 'value'
  return remember(known, path.join('.'), find)
}

/** Nothing, if the module has no such name. */
function meaningOfImport(
  importer: FileModel,
  importIndex: number,
  path: readonly string[],
  seen: Set<string>,
): RuntimeMeaning | undefined {
  const file = importer.codebase.moduleOf(importer.targetOf(importIndex))
  const [name, ...rest] = path[0] === '*' ? path.slice(1) : path
  if (!file || name === undefined || !addIfNew(seen, `${file.index} ${name}`)) return undefined
  const { typeExports, constEnums } = file.facts('emit')
  if (typeExports?.includes(name)) return 'type'
  if (constEnums?.includes(name)) return 'const enum'

  const { named } = file.facts('exports')
  const own = remember(exportsByName, file, () => groupBy(named, (fact) => fact.name)).get(name)
  if (own) {
    const meanings = own.map((fact) => meaningOfExport(file, fact, rest, seen))
    return BY_PRECEDENCE.find((meaning) => meanings.includes(meaning))
  }
  let asType: RuntimeMeaning | undefined
  for (const star of name === 'default' ? [] : starsFor(file, name)) {
    const meaning = meaningOfImport(file, star, [name, ...rest], seen)
    if (meaning && !file.imports[star]!.typeOnly) return meaning
    if (meaning) asType = 'type'
  }
  return asType
}

/** The `export *` statements that may offer a name. Only a large barrel gets an index, which reads all its sources. */
function starsFor(file: FileModel, name: string): readonly number[] {
  const { stars } = file.facts('exports')
  if (stars.length < MANY_STARS) return stars
  const sourceAt = (star: number): FileModel[] => [file.codebase.moduleOf(file.targetOf(star)) ?? []].flat()
  return remember(starIndexes, file, () => {
    file.codebase.readInFull(stars.flatMap(sourceAt))
    return indexStars(file, (star) => sourceAt(star).flatMap(namesOf))
  })(name)
}

/** The names that a file may export. `undefined` stands for any name. */
function namesOf(file: FileModel): (string | undefined)[] {
  if (file.fault || file.facts('exports').stars.length > 0) return [undefined]
  const { typeExports = [], constEnums = [] } = file.facts('emit')
  return [...typeExports, ...constEnums, ...file.facts('exports').named.map(({ name }) => name)]
}

function meaningOfExport(
  file: FileModel,
  fact: ExportFact,
  rest: readonly string[],
  seen: Set<string>,
): RuntimeMeaning {
  if (fact.implied && isJavaScript(file.path) && fact.name !== 'default') return 'type'
  const next = reExportOf(file, fact)
  if (!next) return 'value'
  // Every import of a declaration file is marked as type-only, even where it describes one that runs.
  if (next.typeOnly || (file.imports[next.importIndex]!.typeOnly && !isDeclarationFile(file.path)))
    return 'type'
  return meaningOfImport(file, next.importIndex, [next.name, ...rest], seen) ?? 'value'
}
