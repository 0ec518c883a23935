// The one change that keeps a read from coming too early.
import { Step } from '../../facts/loading'
import type { FileModel } from '../file'
import { bindingsOf, exportsOf } from '../names/exports'
import { isLoad, type Load } from './effect'
import type { EarlyRead, Trace } from './player'
import { linksInto, type Tangles } from './tangles'
import { moduleAt } from './unit'

export type Mend =
  /** The import is only of types, and is compiled to a bare one. */
  | { kind: 'import type'; load: Load }
  /** The names should come from their own files, and not through a barrel. */
  | { kind: 'bypass'; file: FileModel; link: number; names: string[]; sources: FileModel[] }
  | { kind: 'metadata' }
  /** The file should set it before this line. */
  | { kind: 'raise'; line: number }
  /** It should leave its file, whose import leads to the read. */
  | { kind: 'move'; load: Load }
  | { kind: 'defer' }

/** The files that declare the names of an import, if all are behind a barrel. */
function sourcesOf(file: FileModel, link: number): { names: string[]; sources: FileModel[] } | undefined {
  const fact = file.imports[link]!
  const barrel = moduleAt(file, link)!
  const names = fact.names.filter(({ typeOnly }) => !typeOnly).map(({ name }) => name)
  const sources = names.map((name) => declarerOf(barrel, name))
  const isBehind =
    fact.kind === 'import' && names.length > 0 && sources.every((each) => each && each !== barrel)
  return isBehind ? { names, sources: [...new Set(sources as FileModel[])] } : undefined
}

function declarerOf(
  module: FileModel | undefined,
  name: string,
  seen = new Set<object>(),
): FileModel | undefined {
  const found = module && exportsOf(module).names.get(name)
  if (!found || seen.size === seen.add(found.fact).size) return undefined
  const { from, imported, local } = found.fact
  if (from !== undefined) return declarerOf(moduleAt(found.file, from), imported!, seen)
  const binding = local === undefined ? undefined : bindingsOf(found.file).get(local)
  return binding ? declarerOf(moduleAt(found.file, binding.from), binding.name.name, seen) : found.file
}

/** Whether one file would no longer lead to another, if an import led to these files instead. */
function frees(tangles: Tangles, from: FileModel, to: FileModel, load: Load, instead: FileModel[]): boolean {
  const others = linksInto(load.file, (target) => tangles.areTangled(target, to))
    .filter(([link]) => link !== load.link)
    .map(([, target]) => target)
  const starts = [from, ...others, ...instead].filter((file) => file !== load.file)
  return !tangles.below(starts, (file) => file !== load.file && tangles.areTangled(file, to)).has(to)
}

export function mendFor({ read, gate }: EarlyRead, { entry, effects }: Trace, tangles: Tangles): Mend {
  const loads = effects.filter(isLoad)
  const running = loads.at(-1)?.target ?? entry
  const start = loads.findLastIndex(({ file }) => file === gate.file)
  if (gate.file === running && !gate.site) {
    const first = effects.slice(effects.lastIndexOf(loads.at(-1)!) + 1)[0] ?? read
    return { kind: 'raise', line: 'line' in first ? first.line : read.line }
  }

  // An import that holds the file up, and that it can do without.
  for (const load of start === -1 ? [] : loads.slice(start)) {
    const isOfTypes = load.file.imports[load.link]!.typeOnly
    const bypass = isOfTypes ? undefined : sourcesOf(load.file, load.link)
    if (!(isOfTypes || bypass) || !frees(tangles, gate.file, running, load, bypass?.sources ?? [])) continue
    return bypass
      ? { kind: 'bypass', file: load.file, link: load.link, ...bypass }
      : { kind: 'import type', load }
  }

  // A direct import loads the variable's file, unless that is waiting already.
  const binding = bindingsOf(read.file).get(read.written.split('.', 1)[0]!)
  const isWaiting = loads.some(({ file }) => file === read.owner)
  if (binding && read.file === running && !isWaiting && moduleAt(read.file, binding.from) !== read.owner)
    return { kind: 'bypass', file: read.file, link: binding.from, names: [read.name], sources: [read.owner] }

  if (read.flags & Step.metadata) return { kind: 'metadata' }
  const load = loads.findLast(({ file }) => file === read.owner)
  return load ? { kind: 'move', load } : { kind: 'defer' }
}
