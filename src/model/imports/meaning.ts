// Whether an imported name stands for something at run time, however many re-exports lie between.
import type { ExportFact } from '../../facts/facts'
import { groupBy, remember } from '../../support/collections'
import { isDeclarationFile, isJavaScript } from '../../support/paths'
import type { FileModel } from '../file'

export type Meaning = 'type' | 'const enum' | 'value'

const RANKS: Meaning[] = ['value', 'const enum', 'type']
const byFile = new WeakMap<FileModel, Map<string, Meaning>>()
const namedByFile = new WeakMap<FileModel, Map<string, ExportFact[]>>()

/** `path` is the name, and the members that are taken from it. What cannot be followed, as into a package, is a value. */
export function meaningOf(importer: FileModel, from: number, path: readonly string[]): Meaning {
  const file = importer.codebase.moduleOf(importer.targetOf(from))
  if (!file) return 'value'
  const known = remember(byFile, file, () => new Map<string, Meaning>())
  return remember(known, path.join('.'), () => imported(importer, from, path, new Set()) ?? 'value')
}

/** Nothing, if the module has no such name. */
function imported(
  importer: FileModel,
  from: number,
  path: readonly string[],
  seen: Set<string>,
): Meaning | undefined {
  const file = importer.codebase.moduleOf(importer.targetOf(from))
  const [name, ...rest] = path[0] === '*' ? path.slice(1) : path
  if (!file || name === undefined || seen.size === seen.add(`${file.index} ${name}`).size) return undefined
  const { types, constEnums } = file.facts('emit')
  if (types?.includes(name)) return 'type'
  if (constEnums?.includes(name)) return 'const enum'

  const { named, stars } = file.facts('exports')
  const own = remember(namedByFile, file, () => groupBy(named, (fact) => fact.name)).get(name)
  if (own) {
    const meanings = own.map((fact) => passedOn(file, fact, rest, seen))
    return RANKS.find((meaning) => meanings.includes(meaning))
  }
  let asType: Meaning | undefined
  for (const star of name === 'default' ? [] : stars) {
    const meaning = imported(file, star, [name, ...rest], seen)
    if (meaning && !file.imports[star]!.typeOnly) return meaning
    if (meaning) asType = 'type'
  }
  return asType
}

function passedOn(file: FileModel, fact: ExportFact, rest: readonly string[], seen: Set<string>): Meaning {
  if (fact.implied && isJavaScript(file.path) && fact.name !== 'default') return 'type'
  const from =
    fact.from ??
    file.imports.findIndex(({ names }) => names.some(({ local }) => local && local === fact.local))
  const source = file.imports[from]
  if (!source) return 'value'
  const binding = source.names.find(({ local }) => local !== undefined && local === fact.local)
  // Every import of a declaration file is marked as type-only, and describes one that runs.
  const isDeclared = isDeclarationFile(file.path)
  if (binding?.typeOnly || (source.typeOnly && !isDeclared)) return 'type'
  return imported(file, from, [binding?.name ?? fact.imported!, ...rest], seen) ?? 'value'
}
