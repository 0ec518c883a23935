// Whether an imported name stands for something at run time, however many re-exports lie between.
import type { ExportFact } from '../../facts/facts'
import { groupBy, remember } from '../../support/collections'
import { isDeclarationFile, isJavaScript } from '../../support/paths'
import type { FileModel } from '../file'

export type RuntimeMeaning = 'type' | 'const enum' | 'value'

const RANKS: RuntimeMeaning[] = ['value', 'const enum', 'type']
const byFile = new WeakMap<FileModel, Map<string, RuntimeMeaning>>()
const namedByFile = new WeakMap<FileModel, Map<string, ExportFact[]>>()
const starsByFile = new WeakMap<FileModel, Map<string | undefined, number[]>>()
const MANY_STARS = 100

/** `path` is the name, and the members that are taken from it. What cannot be followed, as into a package, is a value. */
export function meaningOf(importer: FileModel, from: number, path: readonly string[]): RuntimeMeaning {
  const file = importer.codebase.moduleOf(importer.targetOf(from))
  if (!file) return 'value'
  const known = remember(byFile, file, () => new Map<string, RuntimeMeaning>())
  return remember(known, path.join('.'), () => imported(importer, from, path, new Set()) ?? 'value')
}

/** Nothing, if the module has no such name. */
function imported(
  importer: FileModel,
  from: number,
  path: readonly string[],
  seen: Set<string>,
): RuntimeMeaning | undefined {
  const file = importer.codebase.moduleOf(importer.targetOf(from))
  const [name, ...rest] = path[0] === '*' ? path.slice(1) : path
  if (!file || name === undefined || seen.size === seen.add(`${file.index} ${name}`).size) return undefined
  const { typeExports, constEnums } = file.facts('emit')
  if (typeExports?.includes(name)) return 'type'
  if (constEnums?.includes(name)) return 'const enum'

  const { named } = file.facts('exports')
  const own = remember(namedByFile, file, () => groupBy(named, (fact) => fact.name)).get(name)
  if (own) {
    const meanings = own.map((fact) => passedOn(file, fact, rest, seen))
    return RANKS.find((meaning) => meanings.includes(meaning))
  }
  let asType: RuntimeMeaning | undefined
  for (const star of name === 'default' ? [] : starsFor(file, name)) {
    const meaning = imported(file, star, [name, ...rest], seen)
    if (meaning && !file.imports[star]!.typeOnly) return meaning
    if (meaning) asType = 'type'
  }
  return asType
}

/** The file's `export *` that could offer a name. To try all of a large barrel's, for each name, would take quadratic time. */
function starsFor(file: FileModel, name: string): readonly number[] {
  const { stars } = file.facts('exports')
  if (stars.length < MANY_STARS) return stars
  const byName = remember(starsByFile, file, () => {
    const sources = stars.map((star) => file.codebase.moduleOf(file.targetOf(star)))
    file.codebase.readInFull(sources.filter((source) => source !== undefined))
    const index = new Map<string | undefined, number[]>()
    sources.forEach((source, at) => {
      for (const each of new Set(source ? namesOf(source) : []))
        remember(index, each, () => []).push(stars[at]!)
    })
    return index
  })
  return [...new Set([name, undefined].flatMap((each) => byName.get(each) ?? []))].sort((a, b) => a - b)
}

/** `undefined` stands for any name. */
function namesOf(file: FileModel): (string | undefined)[] {
  if (file.fault || file.facts('exports').stars.length > 0) return [undefined]
  const { typeExports = [], constEnums = [] } = file.facts('emit')
  return [...typeExports, ...constEnums, ...file.facts('exports').named.map(({ name }) => name)]
}

function passedOn(
  file: FileModel,
  fact: ExportFact,
  rest: readonly string[],
  seen: Set<string>,
): RuntimeMeaning {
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
