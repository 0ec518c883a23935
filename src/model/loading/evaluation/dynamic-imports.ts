// The files that a program goes on to load by itself, once its static imports have run: an `import()` at the top, in an
// async function that it calls, or in a callback of `then`. One in a function that nothing calls at load is no such file.
import { HOISTED, Op, StepFlag, type CallTerm } from '../../../facts/loading'
import { remember } from '../../../support/collections'
import type { FileModel } from '../../file'
import { timingOf } from '../../imports/timing'
import { importBindingsOf } from '../../names/exports'
import { isEntry } from '../../packages/entries'
import type { Context } from '../interpretation/context'
import { eachStep, stepsOf } from '../interpretation/control-flow'
import { plainLoad, type LoadEffect, type TraceStep } from '../interpretation/effect'
import type { Values } from '../interpretation/values'
import type { ModuleRecord } from '../linking/module-record'
import type { ModuleGraph } from '../linking/module-graph'
import { isTest } from '../linking/test-runners'
import type { Root } from './simulated-tangle'

/** A file whose top-level code starts such imports. */
interface Starter {
  /** For each, the calls that lead to it and then the import. */
  ways: TraceStep[][]
  /** Each file that loads the starter, with its first import on the way there. */
  importers: Map<FileModel, LoadEffect | undefined>
}

interface Way {
  step: TraceStep
  before?: Way
}

function stepsOn(last: Way): TraceStep[] {
  const steps: TraceStep[] = []
  for (let way: Way | undefined = last; way; way = way.before) steps.push(way.step)
  return steps.reverse()
}

export class DynamicImports {
  /** Those that others import come first, as they run first. */
  readonly #starters: Starter[]
  /** The files that have a lazy import of one that matters. */
  readonly #holders: Set<FileModel>
  /** Those, and all that could call their functions. */
  readonly #callers: Set<FileModel>
  readonly #matters: Set<FileModel>

  constructor(
    private readonly tangles: ModuleGraph,
    private readonly values: Values,
    /** Only the imports that can lead to one of these are looked for. */
    failing: readonly FileModel[],
  ) {
    const { env: realm } = tangles
    this.#matters = tangles.everAbove(failing)
    const isHolder = (file: FileModel): boolean =>
      realm.linksOf(file).some(([link, target]) => {
        const kind = this.#matters.has(target) && file.imports[link]!.kind
        return (kind === 'dynamic-import' || kind === 'require') && timingOf(file, link) === 'lazy'
      })
    this.#holders = new Set([...this.#matters].filter(isHolder))
    this.#callers = tangles.above(this.#holders)
    realm.codebase.readInFull(this.#callers)
    this.#starters = [...this.#callers]
      .flatMap((file) => (file.fault ? [] : this.#startersIn(file)))
      .sort((a, b) => b.importers.size - a.importers.size)
  }

  /** The files that start any. */
  get entries(): FileModel[] {
    return this.#starters.flatMap(({ importers }) => [...importers.keys()])
  }

  /**
   * For the entry and for each file that it goes on to import: what has been evaluated by then, and last that file.
   * An import in a branch is left out of the later lists, since its neighbour may be taken instead.
   */
  sequencesFrom(entry: FileModel): Root[][] {
    const first: Root = { file: entry, way: () => [] }
    const sequences = [[first]]
    const certain = [first]
    const started = new Set<Starter>()
    for (const sequence of sequences) {
      const parent = sequence.at(-1)!
      for (const starter of this.#starters) {
        if (!starter.importers.has(parent.file) || started.size === started.add(starter).size) continue
        for (const steps of starter.ways) {
          const way = (): TraceStep[] => [...parent.way(), ...loadsBetween(parent.file, starter), ...steps]
          const root = { file: (steps.at(-1) as LoadEffect).target, way }
          sequences.push([...new Set([...certain, ...sequence]), root])
          if (certain.includes(parent) && steps.every(({ flags }) => !(flags & StepFlag.conditional)))
            certain.push(root)
        }
      }
    }
    return sequences
  }

  /** What an entry does under `if (require.main === module)`, or a test in its cases, it does only when it comes first. */
  #startersIn(file: FileModel): Starter[] {
    const top = this.values.top(this.tangles.env.recordOf(file))
    const ways = this.#startedBy(top)
    const asks = isEntry(file) && top.module.terms.some(([op]) => op === Op.isMain)
    const own = asks
      ? this.#startedBy({ ...top, isMain: true })
      : isTest(file)
        ? this.#importedByCases(file)
        : []
    return [
      ...(ways.length > 0 ? [{ ways, importers: this.#importersOf(file) }] : []),
      ...(own.length > 0 ? [{ ways: own, importers: new Map([[file, undefined]]) }] : []),
    ]
  }

  /** A runner calls all of a test's functions. With `doMock`, they decide for themselves what an import loads. */
  #importedByCases(file: FileModel): TraceStep[][] {
    if (!this.#holders.has(file) || file.facts('uses').some(([name]) => name.endsWith('.doMock'))) return []
    const links = this.tangles.env.linksOf(file)
    // A hook may call a helper that imports the cycle from another side first.
    const mayImport = (helper: FileModel): boolean =>
      this.#holders.has(helper) ||
      (!helper.fault && helper.unresolvedImports.some(({ computed }) => computed))
    if (links.some(([link, target]) => mayImport(target) && timingOf(file, link) === 'eager')) return []
    return links
      .filter(
        ([link, target]) =>
          this.#matters.has(target) && !file.imports[link]!.filePattern && timingOf(file, link) === 'lazy',
      )
      .map(([link, target]) => [plainLoad(file, link, target)])
  }

  /** For each import that a file's top-level code gets to, the calls on the way and then the import. */
  #startedBy(top: Context): TraceStep[][] {
    const ways = new Map<FileModel, TraceStep[]>()
    const [seenNow, seenLater] = [new Set<Context>(), new Set<Context>()]
    const stack = this.#callsAndLoads(top).reverse()
    for (let way = stack.pop(); way; way = stack.pop()) {
      const { step } = way
      const seen = step.flags & StepFlag.deferred ? seenLater : seenNow
      if (step.kind === 'load') remember(ways, step.target, () => stepsOn(way))
      else if (seen.size < seen.add(step.context).size)
        for (const next of this.#callsAndLoads(step.context, way).reverse()) stack.push(next)
    }
    return [...ways.values()]
  }

  /** Unlike a context's effects, these go on past its `await`s and into its later callbacks. */
  #callsAndLoads(context: Context, before?: Way): Way[] {
    const { module } = context
    const steps = stepsOf(context)
    const found: Way[] = []
    const later = context.isMain ? StepFlag.deferred : (before?.step.flags ?? 0) & StepFlag.deferred
    const caller = context.isMain ? this.values.top(module) : context
    const take = (at: number, own: number): void => {
      const flags = own | later
      const here = { file: module.file, flags, time: HOISTED }
      const index = steps[at + 1]!
      if (flags & StepFlag.load) {
        const target =
          flags & StepFlag.deferred && timingOf(module.file, index) !== 'erased'
            ? module.moduleAt(index)
            : undefined
        if (target && this.#matters.has(target))
          found.push({ step: { kind: 'load', ...here, link: index, target }, before })
        return
      }
      const call = module.terms[index]
      if (call?.[0] !== Op.call && call?.[0] !== Op.awaitedCall && call?.[0] !== Op.construct) return
      const names = calleeOf(module, call)
      if (!this.#mayLeadToHolder(module, names[0])) return
      const place = { line: steps[at + 2]!, column: steps[at + 3]!, written: names.join('.') || 'a function' }
      for (const callee of this.values.called(call, caller))
        found.push({ step: { kind: 'call', ...here, ...place, initPoints: [], context: callee }, before })
    }
    eachStep(context, take, true)
    return found
  }

  /** A function from elsewhere gets to a lazy import only through a callback, which a holder would hand it. */
  #mayLeadToHolder(module: ModuleRecord, root: string | undefined): boolean {
    const from = root === undefined ? undefined : importBindingsOf(module.file).get(root)?.importIndex
    if (from === undefined || this.#holders.has(module.file)) return true
    const source = module.moduleAt(from)
    return source !== undefined && this.#callers.has(source)
  }

  #importersOf(starter: FileModel): Map<FileModel, LoadEffect | undefined> {
    const importers = new Map<FileModel, LoadEffect | undefined>([[starter, undefined]])
    for (const target of importers.keys()) {
      for (const file of this.tangles.importersOf(target)) {
        if (importers.has(file)) continue
        const [link] =
          this.tangles.env
            .linksOf(file)
            .find(([at, each]) => each === target && timingOf(file, at) === 'eager') ?? []
        if (link !== undefined) importers.set(file, plainLoad(file, link, target))
      }
    }
    return importers
  }
}

function loadsBetween(file: FileModel, { importers }: Starter): LoadEffect[] {
  const loads: LoadEffect[] = []
  for (let load = importers.get(file); load; load = importers.get(load.target)) loads.push(load)
  return loads
}

/** `['app', 'start']` for `app.start()`. A callee that has no name at the top of the file starts with its member. */
function calleeOf({ terms }: ModuleRecord, [, callee]: CallTerm): string[] {
  const names: string[] = []
  let term = terms[callee]
  for (; term?.[0] === Op.member || term?.[0] === Op.mutable; term = terms[term[1]])
    if (term[0] === Op.member) names.unshift(term[2])
  return term?.[0] === Op.name ? [term[1], ...names] : names
}
