// The abstract interpreter. It turns the steps of an execution context into effects: its reads, calls and loads. These
// do not depend on the order of loading, so each context is interpreted once. A name or a callee that cannot be
// resolved has no effect, since a missed read does less harm than a false report.
import { HOISTED, Op, StepFlag, THIS, isCallTerm, type CallTerm } from '../../../facts/loading'
import { remember } from '../../../support/collections'
import type { FileModel } from '../../file'
import { importBindingsOf } from '../../imports/bindings'
import { jsxRoots, timingOf } from '../../imports/timing'
import { exportsOf } from '../../names/exports'
import { reportedNameOf, type ModuleBinding, type ModuleRecord } from '../linking/module-record'
import {
  resolveExport,
  resolveBinding,
  initPointOf,
  resolveModuleExports,
  type ResolvedBinding,
  type InitPoint,
  type Namespace,
} from '../linking/resolve-export'
import { TooManyContexts } from './call-contexts'
import { keepsRead, keepsStep, throwsEarly } from './compiled'
import type { ExecutionContext, Value } from './context'
import { alwaysCalls, forEachReachedStep, stepsOf } from './control-flow'
import type { Effect, EffectBase, ReadEffect } from './effect'
import { ValueResolver, type ReadVisitor } from './values'

const NEVER = 2 ** 31 - 1

export class Interpreter {
  readonly values = new ValueResolver()
  readonly #effectsByContext = new Map<ExecutionContext, Effect[]>()

  constructor(private readonly inSameTangle: (a: FileModel, b: FileModel) => boolean) {}

  effectsOf(context: ExecutionContext): Effect[] {
    const collect = (): Effect[] => new EffectCollector(this.values, context, this.inSameTangle).effects
    return remember(this.#effectsByContext, context, collect)
  }
}

class EffectCollector implements ReadVisitor {
  readonly effects: Effect[] = []
  readonly #module: ModuleRecord
  readonly #testedBindings = new Set<ModuleBinding>()
  #here!: EffectBase
  #written!: string
  /** The initialisation points of all that the current step has read. */
  #initPoints: InitPoint[] = []
  /** The binding that was just read. If it is a TypeScript namespace, its members are bindings of their own. */
  #lastBinding: ModuleBinding | undefined

  constructor(
    private readonly values: ValueResolver,
    private readonly context: ExecutionContext,
    private readonly inSameTangle: (a: FileModel, b: FileModel) => boolean,
  ) {
    const { module, outer } = context
    const { file } = (this.#module = module)
    if (!outer) {
      this.#hoistImports()
      if (module.format === 'esm') this.effects.push({ kind: 'wait', file, flags: 0, stepNumber: HOISTED })
    }
    forEachReachedStep(context, ({ index, term, line, column }, flags) => {
      if (flags & StepFlag.deferred || !keepsStep(file, flags)) return
      const stepNumber = module.firstStepNumber + index
      this.#here = { file, flags, stepNumber, line, column }
      this.#initPoints = []
      this.#lastBinding = undefined
      if (flags & StepFlag.load) {
        if (!module.isHoisted(term)) this.#load(term, flags, stepNumber)
      } else if (flags & StepFlag.await) {
        // A test runner awaits each import in turn, so under one nothing else runs while a module waits.
        if (module.format === 'esm') this.effects.push({ kind: 'wait', ...this.#here })
      } else if (flags & StepFlag.jsx) this.#jsx()
      else this.#evaluateWithinLimit(term)
    })
  }

  readExport(resolved: ResolvedBinding): void {
    const { binding, key, initPoints } = resolved
    if (!binding || !keepsRead(this.#here, binding, key)) return
    this.#lastBinding = binding
    const throws = throwsEarly(binding, this.#module)
    const { flags } = this.#here
    // The code is ready for `undefined` here: it uses `forwardRef`, or tests a variable of its own, as in `if (!cache)`.
    const isTested = flags & StepFlag.tested && binding.module === this.#module
    if (!throws && (flags & StepFlag.forwardRef || isTested)) {
      if (flags & StepFlag.tested) this.#testedBindings.add(binding)
      return
    }
    this.#initPoints.push(...initPoints)
    if (key === undefined && binding.module === this.#module && this.#testedBindings.has(binding)) return
    this.#read(initPoints, binding.module.file, key ?? reportedNameOf(binding), throws)
  }

  /** Loads the imports that run before the file's own code. That includes a glob's or a component's, which have no step. */
  #hoistImports(): void {
    const { file } = this.#module
    const { links, repeats = [] } = file.record
    for (let importIndex = 0; importIndex < links.length - repeats.length; importIndex++) {
      if (this.#module.isHoisted(importIndex))
        this.#load(importIndex, 0, this.#module.firstStepNumber > 0 ? importIndex : HOISTED)
    }
  }

  #load(importIndex: number, flags: number, stepNumber: number): void {
    const { file } = this.#module
    for (const link of file.linksOf(importIndex)) {
      const target = this.#module.moduleAt(link)
      if (target) this.effects.push({ kind: 'load', file, flags, stepNumber, link, target })
    }
  }

  #jsx(): void {
    for (const name of jsxRoots(this.#module.file)) {
      this.#written = name
      if (!this.#isFromOutsideTangle(name)) this.readExport(resolveBinding(this.#module, name))
    }
  }

  #evaluateWithinLimit(term: number): void {
    try {
      this.#evaluate(term)
    } catch (error) {
      if (!(error instanceof TooManyContexts)) throw error
      const { file } = this.#module
      this.#read([{ file, initialisedAt: NEVER }], file, '', false, { limit: error.message })
    }
  }

  #evaluate(index: number): void {
    const term = this.#module.terms[index]!
    if (term[0] === Op.member && this.#here.flags & StepFlag.assigns) {
      this.#written = `the setter of ${term[2]}`
      this.values.member(this.values.of(term[1], this.context), term[2], this, 'set')
      return
    }
    if (!isCallTerm(term)) return this.#readChain(index)
    const isConditional = this.#here.flags & StepFlag.conditional
    if (isConditional && this.#isIndirectCallee(term) && !alwaysCalls(this.context, term[1])) return
    this.#readChain(term[1])
    if (term[0] === Op.construct) this.#written = `new ${this.#written}`
    for (const context of this.values.calleeContexts(term, this.context)) this.call(context)
  }

  /** Whether the callee is an argument or a call's result. Called in one branch only, it seldom runs for every caller. */
  #isIndirectCallee(call: CallTerm): boolean {
    const callee = this.#module.terms[call[1]]!
    return callee[0] === Op.call || (callee[0] === Op.parameter && callee[2] !== THIS)
  }

  /** Reads `a.b.c`: first the name, and then each member. */
  #readChain(index: number): void {
    const { values, context } = this
    const { start, name, keys } = context.module.memberChainOf(index)
    const root = context.module.terms[start]!
    const isThis = root[0] === Op.parameter && root[2] === THIS
    this.#written = [name ?? (isThis ? 'this' : []), keys].flat().join('.') || 'a function'
    if (name !== undefined) {
      if (this.#isFromOutsideTangle(name)) return
      const resolved = resolveBinding(context.module, name)
      if (context.outer) this.#readImport(name, resolved)
      this.readExport(resolved)
    }
    let value: Value = values.of(start, context)
    for (const key of keys) {
      const part = this.#lastBinding?.module.bindings.get(`${this.#lastBinding.name}.${key}`)
      this.#lastBinding = undefined
      if (part) this.readExport({ binding: part, initPoints: initPointOf(part) })
      value = values.member(value, key, this)
    }
    if (value?.kind === 'namespace') this.#readNamespace(value)
  }

  /** In top-level code, an import from outside the file's tangle has finished loading, so reading it is safe. */
  #isFromOutsideTangle(name: string): boolean {
    const { file, bindings } = this.#module
    const imported = this.context.outer || bindings.has(name) ? undefined : this.#module.importOf(name)
    const source = imported && this.#module.moduleAt(imported.link)
    return imported !== undefined && !(source && this.inSameTangle(file, source))
  }

  /** Reads a whole module: its `module.exports`, or for `Object.keys(ns)` and the like every export. */
  #readNamespace(namespace: Namespace): void {
    const { file } = namespace.module
    const moduleExports = resolveModuleExports(namespace)
    if (moduleExports) return this.readExport(moduleExports)
    if (!(this.#here.flags & StepFlag.allMembers) || !namespace.site) return
    const all = [...exportsOf(file).names.keys()]
      .map((key) => resolveExport(namespace, key))
      .filter(({ binding, key }) => binding && keepsRead(this.#here, binding, key))
    const throws = all.every(({ binding }) => throwsEarly(binding!, this.#module))
    const initPoints = all.flatMap((each) => each.initPoints)
    this.#read(initPoints, file, '*', throws)
  }

  /** Compiled to CommonJS, an import is a `const`, which a hoisted function can read before its `require` has run. */
  #readImport(name: string, { binding, key }: ResolvedBinding): void {
    const module = this.#module
    const { file } = module
    if (module.format === 'esm' || module.bindings.has(name)) return
    const importIndex = importBindingsOf(file).get(name)?.importIndex
    const initialisedAt = importIndex === undefined ? undefined : module.loadedAt(importIndex)
    if (initialisedAt === undefined || (binding && !keepsRead(this.#here, binding, key))) return
    if (timingOf(file, importIndex!) !== 'eager') return
    const initPoints = [{ file, initialisedAt }]
    this.#initPoints.push(...initPoints)
    this.#read(initPoints, file, name, true, { importIndex })
  }

  #read(all: InitPoint[], owner: FileModel, name: string, throws: boolean, more?: Partial<ReadEffect>): void {
    const [here, written] = [this.#here, this.#written]
    const isAlreadyReached = ({ file, initialisedAt, site }: InitPoint): boolean =>
      !this.context.outer && !site && file === here.file && initialisedAt <= here.stepNumber
    const initPoints = all.filter((point) => point.initialisedAt !== HOISTED && !isAlreadyReached(point))
    if (initPoints.length > 0)
      this.effects.push({ kind: 'read', ...here, initPoints, owner, name, written, throws, ...more })
  }

  call(context: ExecutionContext): void {
    if (stepsOf(context).length === 0) return
    const initPoints = this.#initPoints.filter(({ initialisedAt }) => initialisedAt !== HOISTED)
    this.effects.push({ kind: 'call', ...this.#here, initPoints, context, written: this.#written })
  }
}
