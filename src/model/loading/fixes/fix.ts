// Chooses the one change that would fix an early read: the cheapest that works. conditions/ puts it into words.
import { StepFlag, MODULE_EXPORTS } from '../../../facts/loading'
import { firstOf } from '../../../support/collections'
import type { FileModel } from '../../file'
import { importBindingsOf } from '../../imports/bindings'
import { rootNameOf } from '../../names/references'
import type { EarlyRead, Trace } from '../evaluation/simulator'
import {
  isLoad,
  isStale,
  hoistedLoad,
  type CallEffect,
  type LoadEffect,
  type ReadEffect,
} from '../interpretation/effect'
import type { ModuleGraph } from '../linking/module-graph'
import type { ImportSite } from '../linking/module-record'
import type { InitPoint } from '../linking/resolve-export'
import {
  helpersToMove,
  declarationsOf,
  declaringFileOf,
  wouldDisconnect,
  sourcesBehindBarrel,
} from './feasibility'

export type EarlyReadFix =
  /** Write `import type`: `import { type A }` is compiled to a bare import, which still loads the file. */
  | { kind: 'import type'; load: LoadEffect }
  /** At this import, take the names from their own files, and not through a barrel. */
  | ({ kind: 'bypass'; barrel: FileModel; names: string[]; sources: FileModel[] } & ImportSite)
  /** Move the import `link` above `load`, which the file is still waiting for. */
  | { kind: 'reorder'; link: number; load: LoadEffect }
  /** Move this `require` into the functions that need its result. */
  | { kind: 'require later'; file: FileModel; link: number }
  /** Keep the class out of the decorator metadata. */
  | { kind: 'metadata' }
  /** Initialise the binding above this line of its file. `companions` are the helpers that must move with it. */
  | { kind: 'raise'; line: number; companions: string[] }
  /** Move the binding to a new file. */
  | { kind: 'move'; companions: string[] }
  /** Move the subclass into the file of its base class. */
  | { kind: 'join' }
  /** Remove this import, by which the binding's file leads to the read. */
  | { kind: 'cut'; load: LoadEffect }
  /** Move this call or read into a function that does not run at load. */
  | { kind: 'defer'; start: CallEffect | ReadEffect }

/** An early read, and how it came about. */
interface FixInput {
  read: ReadEffect
  initPoint: InitPoint
  graph: ModuleGraph
  loads: LoadEffect[]
  /** The file whose top-level code is running, and the read in it or the call that leads to the read. */
  running: FileModel
  start: CallEffect | ReadEffect
}

/** The imports by which the variable's file leads to the read, or would if it came first. */
function blockingImports(input: FixInput): [from: FileModel, load: LoadEffect][] {
  const { read, initPoint, loads, graph, running } = input
  const { owner } = read
  const first = loads.findLastIndex(({ file }) => file === initPoint.file)
  const onTrace = first === -1 ? [] : loads.slice(first)
  if (initPoint.file === owner || !graph.inSameTangle(owner, running))
    return onTrace.map((load) => [initPoint.file, load])
  return graph.env
    .linksInto(owner, (target) => graph.inSameTangle(target, owner))
    .map(([link, target]) => [owner, hoistedLoad(owner, link, target)])
}

/** Finds an import that loads more than it needs to: one of types only, or one through a barrel. */
function narrow(input: FixInput): EarlyReadFix | undefined {
  for (const [from, load] of blockingImports(input)) {
    const isTypeOnly = load.file.imports[load.link]!.typeOnly
    const bypass = isTypeOnly ? undefined : sourcesBehindBarrel(load.file, load.link, input.graph.env)
    if (!isTypeOnly && !bypass) continue
    if (!wouldDisconnect(input.graph, from, input.running, load, bypass?.sources ?? [])) continue
    return bypass
      ? { kind: 'bypass', file: load.file, link: load.link, barrel: load.target, ...bypass }
      : { kind: 'import type', load }
  }
  return undefined
}

/** A direct import loads the name's own file before the read, unless that file leads back into the cycle. */
function skipBarrel({ read, running, start, graph }: FixInput): EarlyReadFix | undefined {
  const [root, member] = start.written.replace(/^new /, '').split('.')
  const binding = importBindingsOf(running).get(root!)
  if (!binding) return undefined
  const { importIndex: link, imported } = binding
  const barrel = graph.env.moduleAt(running, link)
  const name = imported.name === '*' ? member : imported.name
  const source = barrel && name !== undefined ? declaringFileOf(barrel, name, graph.env) : undefined
  if (!source || source === barrel || (graph.inSameTangle(source, running) && !isStale(read)))
    return undefined
  if (source !== read.owner && !graph.withDependencies([source]).has(read.owner)) return undefined
  return { kind: 'bypass', file: running, link, barrel: barrel!, names: [name!], sources: [source] }
}

/** For a hoisted function that was called before its file had reached the import that it needs. */
function reorder({ read, loads, graph }: FixInput): EarlyReadFix | undefined {
  const { file } = read
  const link = importBindingsOf(file).get(rootNameOf(read.written))?.importIndex
  const load = loads.findLast((each) => each.file === file)
  if (link === undefined || !load) return undefined
  const source = graph.env.moduleAt(file, link)
  if (source && graph.inSameTangle(source, file)) return undefined
  const [first] = graph.env.linksInto(file, (target) => graph.inSameTangle(target, file))
  return { kind: 'reorder', link, load: first ? hoistedLoad(file, ...first) : load }
}

/** By the time that a function runs, the required file has replaced its `module.exports`. */
function requireLater({ read, initPoint: { site } }: FixInput): EarlyReadFix | undefined {
  const isRequired = site?.file.imports[site.link]!.kind === 'require'
  return site && isRequired && read.name === MODULE_EXPORTS ? { kind: 'require later', ...site } : undefined
}

function avoidMetadata({ read }: FixInput): EarlyReadFix | undefined {
  return read.flags & StepFlag.metadata ? { kind: 'metadata' } : undefined
}

/** Moves the binding above a read in its own file, or above the `require` that leads to the read. */
function moveUp(input: FixInput): EarlyReadFix | undefined {
  const { read, initPoint, running, start, loads, graph } = input
  const { owner, name } = read
  const load = loads.findLast(({ file }) => file === owner)
  const required = load && owner.imports[load.link]!.kind === 'require' ? owner.imports[load.link] : undefined
  const line = owner === running && !initPoint.site ? start.line : required?.line
  const declarations = declarationsOf(owner, name)
  if (initPoint.file !== owner || line === undefined) return undefined
  if (owner === running && declarations.some((each) => each.line <= line)) return undefined
  const isAssigned =
    declarations.length === 0 &&
    graph.env.recordOf(owner).bindings.has(name === MODULE_EXPORTS ? name : `exports.${name}`)
  const companions = isAssigned ? [] : helpersToMove(declarations, graph)
  return companions && { kind: 'raise', line, companions }
}

function moveOut({ read, graph }: FixInput): EarlyReadFix | undefined {
  const companions = helpersToMove(declarationsOf(read.owner, read.name), graph)
  return companions && { kind: 'move', companions }
}

function moveToBase({ read, start }: FixInput): EarlyReadFix | undefined {
  const isExtends = read.flags & StepFlag.baseClass && start === read
  return isExtends && read.file !== read.owner ? { kind: 'join' } : undefined
}

function cutImport(input: FixInput): EarlyReadFix | undefined {
  const { graph, running } = input
  const cut = blockingImports(input).find(([from, load]) => wouldDisconnect(graph, from, running, load, []))
  return cut && { kind: 'cut', load: cut[1] }
}

const FIXES = [narrow, skipBarrel, reorder, avoidMetadata, moveUp, moveOut, moveToBase, cutImport]
/** A stale import stays wrong however late it is read, so only these fixes help. */
const STALE_FIXES = [requireLater, skipBarrel, narrow, cutImport]

export function fixFor(early: EarlyRead, { entry, effects }: Trace, graph: ModuleGraph): EarlyReadFix {
  const { read, initPoint } = early
  const loads = effects.filter(isLoad)
  const start = (effects[effects.findLastIndex(isLoad) + 1] as CallEffect | undefined) ?? read
  const input = { read, initPoint, graph, loads, running: loads.at(-1)?.target ?? entry, start }
  if (!isStale(read)) return firstOf(FIXES, (find) => find(input)) ?? { kind: 'defer', start }
  const stale = { ...input, running: read.file, loads: loads.slice(0, -1) }
  return firstOf(STALE_FIXES, (find) => find(stale)) ?? { kind: 'cut', load: loads.at(-1)! }
}
