// Finds the files that a program loads by itself once its static imports have run. Such an `import()` is at the top
// level, in an async function that is called at load, or in a callback of `then`. One in a function that nothing calls
// at load, such as a lazy route, does not count.
import { HOISTED, Op, StepFlag, isCallTerm } from '../../../facts/loading'
import { remember, addIfNew } from '../../../support/collections'
import type { FileModel } from '../../file'
import { importBindingsOf } from '../../imports/bindings'
import { timingOf } from '../../imports/timing'
import { isEntry } from '../../packages/entries'
import type { ExecutionContext } from '../interpretation/context'
import { forEachReachedStep, type ReachedStep } from '../interpretation/control-flow'
import { hoistedLoad, type LoadEffect, type TraceStep } from '../interpretation/effect'
import type { ValueResolver } from '../interpretation/values'
import type { ModuleGraph } from '../linking/module-graph'
import type { ModuleRecord } from '../linking/module-record'
import { isTest } from '../linking/test-runners'
import type { EvaluationRoot } from './simulated-tangle'

/** A file whose top-level code leads to such imports. */
interface DynamicImporter {
  /** For each import, the calls that lead to it and then the load itself. */
  traces: TraceStep[][]
  /** The file itself and each file that loads it, with the first import on the way. */
  importers: Map<FileModel, LoadEffect | undefined>
}

/** A trace as a linked list, so that traces share their beginnings. */
interface TraceNode {
  step: TraceStep
  previous?: TraceNode
}

function traceTo(last: TraceNode): TraceStep[] {
  const steps: TraceStep[] = []
  for (let node: TraceNode | undefined = last; node; node = node.previous) steps.push(node.step)
  return steps.reverse()
}

export class DynamicImports {
  /** Sorted so that a file comes before its importers, as it runs before them. */
  readonly #dynamicImporters: DynamicImporter[]
  /** The files with a lazy import that can lead to a failing file. */
  readonly #withLazyImport: Set<FileModel>
  /** The files with such an import, and all that load them and so could call their functions. */
  readonly #possibleCallers: Set<FileModel>
  readonly #leadToFailure: Set<FileModel>

  constructor(
    private readonly graph: ModuleGraph,
    private readonly values: ValueResolver,
    /** The files that fail when they are imported first. Only imports that can lead to one are looked for. */
    failing: readonly FileModel[],
  ) {
    const { env } = graph
    this.#leadToFailure = graph.withAllImporters(failing)
    const hasLazyImport = (file: FileModel): boolean =>
      env.linksOf(file).some(([link, target]) => {
        const kind = this.#leadToFailure.has(target) && file.imports[link]!.kind
        return (kind === 'dynamic-import' || kind === 'require') && timingOf(file, link) === 'lazy'
      })
    this.#withLazyImport = new Set([...this.#leadToFailure].filter(hasLazyImport))
    this.#possibleCallers = graph.withImporters(this.#withLazyImport)
    env.codebase.readInFull(this.#possibleCallers)
    this.#dynamicImporters = [...this.#possibleCallers]
      .flatMap((file) => (file.fault ? [] : this.#dynamicImportersAt(file)))
      .sort((a, b) => b.importers.size - a.importers.size)
  }

  /** The files that lead to a dynamic import when they are imported first. */
  get entries(): FileModel[] {
    return this.#dynamicImporters.flatMap(({ importers }) => [...importers.keys()])
  }

  /**
   * A sequence for the entry and for each file that it goes on to import: all that is evaluated by then, and last that
   * file. An import in a branch is left out of later sequences, since the other branch may be taken.
   */
  sequencesFrom(entry: FileModel): EvaluationRoot[][] {
    const first: EvaluationRoot = { file: entry, trace: () => [] }
    const sequences = [[first]]
    const certain = [first]
    const started = new Set<DynamicImporter>()
    for (const sequence of sequences) {
      const parent = sequence.at(-1)!
      for (const importer of this.#dynamicImporters) {
        if (!importer.importers.has(parent.file) || !addIfNew(started, importer)) continue
        for (const steps of importer.traces) {
          const toImporter = (): TraceStep[] => [...parent.trace(), ...loadsBetween(parent.file, importer)]
          const root = { file: (steps.at(-1) as LoadEffect).target, trace: () => [...toImporter(), ...steps] }
          sequences.push([...new Set([...certain, ...sequence]), root])
          if (certain.includes(parent) && steps.every(({ flags }) => !(flags & StepFlag.conditional)))
            certain.push(root)
        }
      }
    }
    return sequences
  }

  /** A test's cases, and code under `if (require.main === module)`, run only if the file is the entry. */
  #dynamicImportersAt(file: FileModel): DynamicImporter[] {
    const top = this.values.topLevelContext(this.graph.env.recordOf(file))
    const traces = this.#tracesFrom(top)
    const testsIfMain = isEntry(file) && top.module.terms.some(([op]) => op === Op.isMain)
    const ownTraces = testsIfMain
      ? this.#tracesFrom({ ...top, isMain: true })
      : this.#importsInTestCases(file)
    return [
      ...(traces.length > 0 ? [{ traces, importers: this.#importersOf(file) }] : []),
      ...(ownTraces.length > 0 ? [{ traces: ownTraces, importers: new Map([[file, undefined]]) }] : []),
    ]
  }

  /** Every lazy import of a test file runs. With `doMock`, the test decides what an import loads, so none is counted. */
  #importsInTestCases(file: FileModel): TraceStep[][] {
    if (!isTest(file) || !this.#withLazyImport.has(file)) return []
    if (file.facts('uses').some(([name]) => name.endsWith('.doMock'))) return []
    const { env } = this.graph
    // A hook may call a helper that imports the cycle from another side first.
    const mayImport = (helper: FileModel): boolean =>
      this.#withLazyImport.has(helper) ||
      (!helper.fault && helper.unresolvedImports.some(({ computed }) => computed))
    if (env.eagerLinksInto(file, mayImport).length > 0) return []
    return env
      .linksOf(file)
      .filter(([link, target]) => this.#leadToFailure.has(target) && timingOf(file, link) === 'lazy')
      .filter(([link]) => !file.imports[link]!.filePattern)
      .map(([link, target]) => [hoistedLoad(file, link, target)])
  }

  /** For each dynamic import that a file's top-level code reaches, the calls on the way and then the load. */
  #tracesFrom(top: ExecutionContext): TraceStep[][] {
    const traces = new Map<FileModel, TraceStep[]>()
    const [seenNow, seenLater] = [new Set<ExecutionContext>(), new Set<ExecutionContext>()]
    const stack = this.#callsAndLoads(top).reverse()
    for (let node = stack.pop(); node; node = stack.pop()) {
      const { step } = node
      const seen = step.flags & StepFlag.deferred ? seenLater : seenNow
      if (step.kind === 'load') remember(traces, step.target, () => traceTo(node))
      else if (addIfNew(seen, step.context))
        for (const next of this.#callsAndLoads(step.context, node).reverse()) stack.push(next)
    }
    return [...traces.values()]
  }

  /** A context's calls and dynamic imports. Unlike its effects, they include those after an `await` and in callbacks. */
  #callsAndLoads(context: ExecutionContext, previous?: TraceNode): TraceNode[] {
    const { module } = context

    const found: TraceNode[] = []
    const deferred = context.isMain ? StepFlag.deferred : (previous?.step.flags ?? 0) & StepFlag.deferred
    const caller = context.isMain ? this.values.topLevelContext(module) : context
    const take = ({ term: index, line, column }: ReachedStep, stepFlags: number): void => {
      const flags = stepFlags | deferred
      const here = { file: module.file, flags, stepNumber: HOISTED }
      if (flags & StepFlag.load) {
        const runs = flags & StepFlag.deferred && timingOf(module.file, index) !== 'erased'
        const target = runs ? module.moduleAt(index) : undefined
        if (target && this.#leadToFailure.has(target))
          found.push({ step: { kind: 'load', ...here, link: index, target }, previous })
        return
      }
      const call = module.terms[index]
      if (!isCallTerm(call)) return
      const { name, keys } = module.memberChainOf(call[1])
      const names = name === undefined ? keys : [name, ...keys]
      if (!this.#mayReachLazyImport(module, names[0])) return
      const place = { line, column, written: names.join('.') || 'a function' }
      for (const callee of this.values.calleeContexts(call, caller))
        found.push({ step: { kind: 'call', ...here, ...place, initPoints: [], context: callee }, previous })
    }
    forEachReachedStep(context, take, true)
    return found
  }

  /** An imported function reaches a lazy import only through its own module, or through a callback of the caller's. */
  #mayReachLazyImport(module: ModuleRecord, root: string | undefined): boolean {
    const importIndex = root === undefined ? undefined : importBindingsOf(module.file).get(root)?.importIndex
    if (importIndex === undefined || this.#withLazyImport.has(module.file)) return true
    const source = module.moduleAt(importIndex)
    return source !== undefined && this.#possibleCallers.has(source)
  }

  #importersOf(importer: FileModel): Map<FileModel, LoadEffect | undefined> {
    const importers = new Map<FileModel, LoadEffect | undefined>([[importer, undefined]])
    for (const target of importers.keys()) {
      for (const file of this.graph.importersOf(target)) {
        if (importers.has(file)) continue
        const [link] = this.graph.env.eagerLinksInto(file, (each) => each === target)
        if (link) importers.set(file, hoistedLoad(file, ...link))
      }
    }
    return importers
  }
}

function loadsBetween(file: FileModel, { importers }: DynamicImporter): LoadEffect[] {
  const loads: LoadEffect[] = []
  for (let load = importers.get(file); load; load = importers.get(load.target)) loads.push(load)
  return loads
}
