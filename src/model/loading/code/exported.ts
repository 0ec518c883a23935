// Which variable an export is, and what must have run before it has a value.
import { ALWAYS } from '../../../facts/loading'
import type { FileModel } from '../../file'
import { bindingsOf, exportsOf } from '../../names/exports'
import { moduleAt, Unit, WHOLE, type Cell, type Site } from './unit'

/** A file must have got so far: by now, or with a `site`, by the time that that ran. */
export interface Gate {
  file: FileModel
  readyAt: number
  site?: Site
}

/** A file's namespace or `exports` object, as one import of it sees it. */
export interface Module {
  kind: 'module'
  unit: Unit
  site?: Site
}

/** A variable, a whole module, or neither. */
export interface Found {
  gates: Gate[]
  cell?: Cell
  /** The export is this member of the cell's value. */
  key?: string
  module?: Module
}

export const gateOf = ({ unit, readyAt }: Cell, site?: Site): Gate[] =>
  readyAt === ALWAYS ? [] : [{ file: unit.file, readyAt, site }]

export function moduleOf(importer: Unit, link: number): Module | undefined {
  const file = moduleAt(importer.file, link)
  return file && { kind: 'module', unit: Unit.of(file), site: importer.site(link) }
}

/** What a name at the top of a file is. */
export function findName(unit: Unit, name: string): Found {
  const cell = unit.cells.get(name)
  if (cell) return { cell, gates: gateOf(cell) }
  const binding = bindingsOf(unit.file).get(name)
  const isType = !binding || binding.name.typeOnly || unit.file.imports[binding.from]!.typeOnly
  return isType ? { gates: [] } : findImported(moduleOf(unit, binding.from), binding.name.name, [])
}

function findImported(module: Module | undefined, name: string, gates: Gate[]): Found {
  if (!module) return { gates }
  const { cells, file } = module.unit
  // The default import of a CommonJS module is its `exports` object.
  const isWhole =
    name === '*' ||
    (name === 'default' &&
      !cells.has('exports.default') &&
      (cells.has(WHOLE) || !exportsOf(file).names.has(name)))
  return isWhole ? { gates, module } : findExport(module, name, gates)
}

/** Re-exports that go round in a circle end here. */
const MOST_HOPS = 500

export function findExport({ unit, site }: Module, key: string, gates: Gate[] = []): Found {
  const { file, cells } = unit
  const [own, whole] = [cells.get(`exports.${key}`), cells.get(WHOLE)]
  if (whole && !own && key in Object.prototype) return { gates: [] }
  // Who required the file before it replaced its `exports` holds the old object for good.
  if (whole && own && own.readyAt < whole.readyAt)
    return { cell: whole, key, gates: [...gates, ...gateOf(own)] }
  if (whole) gates.push(...gateOf(whole, site))
  if (own) return { cell: own, gates: [...gates, ...gateOf(own)] }
  if (whole) return { cell: whole, key, gates }

  const found = exportsOf(file).names.get(key)
  if (!found || gates.length > MOST_HOPS) return { gates: [] }
  const through = (from: number, copied?: Site): Module | undefined => {
    const readyAt = unit.isCommonJs || file.imports[from]!.kind === 'require' ? unit.loadedAt(from) : ALWAYS
    gates.push({ file, readyAt: readyAt ?? ALWAYS, site: copied })
    return moduleOf(unit, from)
  }
  if (found.file !== file) {
    const { stars } = file.facts('exports')
    if (!unit.isCommonJs && file.imports[stars[0]!]!.kind !== 'require')
      return findExport({ kind: 'module', unit: Unit.of(found.file) }, key, gates)
    const from = stars.find((each) => {
      const source = moduleAt(file, each)
      return source && source !== file && exportsOf(source).names.has(key)
    })
    // A compiled `export *` copies the names that are there at that moment.
    const isCopied = site && site.file.facts('exports').stars.includes(site.link)
    const next = from === undefined ? undefined : through(from, isCopied ? site : undefined)
    return next ? findExport(next, key, gates) : { gates: [] }
  }

  const { from, imported, local = key } = found.fact
  if (from !== undefined) return findImported(through(from), imported!, gates)
  const cell = (key === 'default' && cells.get(key)) || cells.get(local)
  if (cell) return { cell, gates: [...gates, ...gateOf(cell)] }
  const binding = bindingsOf(file).get(local)
  return binding ? findImported(through(binding.from), binding.name.name, gates) : { gates: [] }
}

/** The names that can be read of a module one by one. */
export function keysOf({ unit }: Module): string[] {
  return [...exportsOf(unit.file).names.keys()]
}
