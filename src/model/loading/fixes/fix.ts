// The one change that keeps a read from coming too early. The cheapest that works is chosen.
import { StepFlag } from '../../../facts/loading'
import { firstOf } from '../../../support/collections'
import type { FileModel } from '../../file'
import { importBindingsOf } from '../../names/exports'
import { rootNameOf } from '../../names/references'
import { companionsOf, declarationsOf, declarerOf, frees, sourcesOf } from './changes'
import {
  isLoad,
  isStale,
  plainLoad,
  type CallEffect,
  type LoadEffect,
  type ReadEffect,
} from '../interpretation/effect'
import type { InitPoint } from '../linking/resolve-export'
import type { EarlyRead, Trace } from '../evaluation/simulator'
import type { ModuleGraph } from '../linking/module-graph'
import { MODULE_EXPORTS } from '../linking/module-record'

export type EarlyReadFix =
  /** The import is only of types, and is compiled to a bare one. */
  | { kind: 'import type'; load: LoadEffect }
  /** The names should come from their own files, and not through a barrel. */
  | {
      kind: 'bypass'
      file: FileModel
      link: number
      barrel: FileModel
      names: string[]
      sources: FileModel[]
    }
  /** This import should come before the one that the file is waiting for. */
  | { kind: 'reorder'; link: number; load: LoadEffect }
  /** This `require` should run when its result is needed. */
  | { kind: 'require later'; file: FileModel; link: number }
  | { kind: 'metadata' }
  /** Its file should set it before this line. */
  | { kind: 'raise'; line: number; companions: string[] }
  /** It should go to a new file. */
  | { kind: 'move'; companions: string[] }
  /** The subclass should go to the file of its base. */
  | { kind: 'join' }
  /** Without this import, its file no longer leads to the read. */
  | { kind: 'cut'; load: LoadEffect }
  | { kind: 'defer'; start: CallEffect | ReadEffect }

/** An early read, and how it came about. */
interface Situation {
  read: ReadEffect
  initPoint: InitPoint
  tangles: ModuleGraph
  loads: LoadEffect[]
  /** The file at whose top the read lies, or the first call that leads to it. */
  running: FileModel
  start: CallEffect | ReadEffect
}

/** The imports by which the variable's file leads to the read, or would if it came first. */
function blockingImports({
  read,
  initPoint,
  loads,
  tangles,
  running,
}: Situation): [from: FileModel, load: LoadEffect][] {
  const { owner } = read
  const first = loads.findLastIndex(({ file }) => file === initPoint.file)
  const onWay = first === -1 ? [] : loads.slice(first)
  if (initPoint.file === owner || !tangles.inSameTangle(owner, running))
    return onWay.map((load) => [initPoint.file, load])
  return tangles.env
    .linksInto(owner, (target) => tangles.inSameTangle(target, owner))
    .map(([link, target]) => [owner, plainLoad(owner, link, target)])
}

/** An import that holds the file up, and that it can do without. */
function narrow(situation: Situation): EarlyReadFix | undefined {
  for (const [from, load] of blockingImports(situation)) {
    const isOfTypes = load.file.imports[load.link]!.typeOnly
    const bypass = isOfTypes ? undefined : sourcesOf(load.file, load.link, situation.tangles.env)
    if (
      !(isOfTypes || bypass) ||
      !frees(situation.tangles, from, situation.running, load, bypass?.sources ?? [])
    )
      continue
    return bypass
      ? { kind: 'bypass', file: load.file, link: load.link, barrel: load.target, ...bypass }
      : { kind: 'import type', load }
  }
  return undefined
}

/** A direct import loads the file that the name is in, unless that leads back. */
function bypass({ read, running, start, tangles }: Situation): EarlyReadFix | undefined {
  const [root, member] = start.written.replace(/^new /, '').split('.')
  const importEntry = importBindingsOf(running).get(root!)
  const barrel = importEntry && tangles.env.moduleAt(running, importEntry.importIndex)
  const name = importEntry?.imported.name === '*' ? member : importEntry?.imported.name
  const source = name === undefined ? undefined : declarerOf(barrel, name, tangles.env)
  if (!source || source === barrel || (tangles.inSameTangle(source, running) && !isStale(read)))
    return undefined
  if (source !== read.owner && !tangles.below([source]).has(read.owner)) return undefined
  return {
    kind: 'bypass',
    file: running,
    link: importEntry!.importIndex,
    barrel: barrel!,
    names: [name!],
    sources: [source],
  }
}

/** A function that is hoisted was called before its file came to the import that it needs. */
function reorder({ read, loads, tangles }: Situation): EarlyReadFix | undefined {
  const { file } = read
  const link = importBindingsOf(file).get(rootNameOf(read.written))?.importIndex
  const load = loads.findLast((each) => each.file === file)
  if (link === undefined || !load) return undefined
  const source = tangles.env.moduleAt(file, link)
  if (source && tangles.inSameTangle(source, file)) return undefined
  const [first] = tangles.env.linksInto(file, (target) => tangles.inSameTangle(target, file))
  return { kind: 'reorder', link, load: first ? plainLoad(file, ...first) : load }
}

/** By then the file has replaced its `exports`. */
function requireLater({ read, initPoint: { site } }: Situation): EarlyReadFix | undefined {
  const isRequired = site?.file.imports[site.link]!.kind === 'require'
  return site && isRequired && read.name === MODULE_EXPORTS ? { kind: 'require later', ...site } : undefined
}

function metadata({ read }: Situation): EarlyReadFix | undefined {
  return read.flags & StepFlag.metadata ? { kind: 'metadata' } : undefined
}

/** Within its own file, or before the `require` that leads to the read. */
function raise({ read, initPoint, running, start, loads, tangles }: Situation): EarlyReadFix | undefined {
  const { owner, name } = read
  const load = loads.findLast(({ file }) => file === owner)
  const required = load && owner.imports[load.link]!.kind === 'require' ? owner.imports[load.link] : undefined
  const line = owner === running && !initPoint.site ? start.line : required?.line
  const declarations = declarationsOf(owner, name)
  if (initPoint.file !== owner || line === undefined) return undefined
  if (owner === running && declarations.some((each) => each.line <= line)) return undefined
  const isAssigned =
    declarations.length === 0 &&
    tangles.env.recordOf(owner).bindings.has(name === MODULE_EXPORTS ? name : `exports.${name}`)
  const companions = isAssigned ? [] : companionsOf(declarations, tangles)
  return companions && { kind: 'raise', line, companions }
}

function move({ read, tangles }: Situation): EarlyReadFix | undefined {
  const companions = companionsOf(declarationsOf(read.owner, read.name), tangles)
  return companions && { kind: 'move', companions }
}

function join({ read, start }: Situation): EarlyReadFix | undefined {
  return read.flags & StepFlag.baseClass && start === read && read.file !== read.owner
    ? { kind: 'join' }
    : undefined
}

function cut(situation: Situation): EarlyReadFix | undefined {
  const [, load] =
    blockingImports(situation).find(([from, each]) =>
      frees(situation.tangles, from, situation.running, each, []),
    ) ?? []
  return load && { kind: 'cut', load }
}

const FIXES = [narrow, bypass, reorder, metadata, raise, move, join, cut]
/** To read a stale import later does not help. */
const STALE_FIXES = [requireLater, bypass, narrow, cut]

export function fixFor(
  { read, initPoint }: EarlyRead,
  { entry, effects }: Trace,
  tangles: ModuleGraph,
): EarlyReadFix {
  const loads = effects.filter(isLoad)
  const start = (effects[effects.findLastIndex(isLoad) + 1] as CallEffect | undefined) ?? read
  const situation = { read, initPoint, tangles, loads, running: loads.at(-1)?.target ?? entry, start }
  if (!isStale(read)) return firstOf(FIXES, (find) => find(situation)) ?? { kind: 'defer', start }
  const stale = { ...situation, running: read.file, loads: loads.slice(0, -1) }
  return firstOf(STALE_FIXES, (find) => find(stale)) ?? { kind: 'cut', load: loads.at(-1)! }
}
