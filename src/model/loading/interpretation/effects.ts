// What running a function, or the top of a file, does: its reads, calls and loads, whatever has been loaded before.
import { HOISTED, Op, StepFlag, STEP_WIDTH, THIS, type CallTerm } from '../../../facts/loading'
import { remember } from '../../../support/collections'
import type { FileModel } from '../../file'
import { jsxRoots, timingOf } from '../../imports/timing'
import { importBindingsOf } from '../../names/exports'
import { TooManyContexts } from './call-contexts'
import { keepsRead, keepsStep, throwsEarly } from './compiled'
import { alwaysCalls, eachStep, stepsOf } from './control-flow'
import type { Effect, Located, ReadEffect } from './effect'
import {
  resolveExport,
  resolveBinding,
  initPointOf,
  keysOf,
  type Resolution,
  type InitPoint,
  type Namespace,
} from '../linking/resolve-export'
import type { Context, Value } from './context'
import { MODULE_EXPORTS, nameOf, type Binding, type ModuleRecord } from '../linking/module-record'
import { Values, type ReadVisitor } from './values'

const NEVER = 2 ** 31 - 1

export class Effects {
  readonly values = new Values()
  readonly #known = new Map<Context, Effect[]>()

  constructor(
    /** Whether two files are in one tangle. */
    private readonly areTangled: (a: FileModel, b: FileModel) => boolean,
  ) {}

  of(context: Context): Effect[] {
    return remember(
      this.#known,
      context,
      () => new EffectCollector(this.values, context, this.areTangled).effects,
    )
  }
}

class EffectCollector implements ReadVisitor {
  readonly effects: Effect[] = []
  readonly #module: ModuleRecord
  readonly #seen = new Set<Binding>()
  #here!: Located
  #written!: string
  /** Of all that the current step has read. */
  #initPoints: InitPoint[] = []
  /** The variable that was just read, which may be a namespace with members that are still to come. */
  #last: Binding | undefined

  constructor(
    private readonly values: Values,
    private readonly context: Context,
    private readonly areTangled: (a: FileModel, b: FileModel) => boolean,
  ) {
    const { module, outer } = context
    const { file } = (this.#module = module)
    const steps = stepsOf(context)
    if (!outer) {
      this.#hoistImports()
      if (module.format === 'esm') this.effects.push({ kind: 'wait', file, flags: 0, time: HOISTED })
    }
    eachStep(context, (at, flags) => {
      if (flags & StepFlag.deferred || !keepsStep(file, flags)) return
      const term = steps[at + 1]!
      const time = module.start + at / STEP_WIDTH
      this.#here = { file, flags, time, line: steps[at + 2]!, column: steps[at + 3]! }
      this.#initPoints = []
      this.#last = undefined
      if (flags & StepFlag.load) {
        if (!module.isHoisted(term)) this.#load(term, flags, time)
      } else if (flags & StepFlag.await) {
        // A runner awaits each import in turn, so nothing else runs meanwhile.
        if (module.format === 'esm') this.effects.push({ kind: 'wait', ...this.#here })
      } else if (flags & StepFlag.jsx) this.#jsx()
      else this.#withinLimit(term)
    })
  }

  export(found: Resolution): void {
    const { binding, key, initPoints } = found
    if (!binding || !keepsRead(this.#here, binding, key)) return
    this.#last = binding
    const throws = throwsEarly(binding, this.#module)
    const { flags } = this.#here
    if (
      !throws &&
      (flags & StepFlag.forwardRef || (flags & StepFlag.tested && binding.module === this.#module))
    ) {
      if (flags & StepFlag.tested) this.#seen.add(binding)
      return
    }
    this.#initPoints.push(...initPoints)
    if (key === undefined && binding.module === this.#module && this.#seen.has(binding)) return
    this.#read(initPoints, binding.module.file, key ?? nameOf(binding), throws)
  }

  accessor(context: Context): void {
    this.#call(context)
  }

  /** An import without a step is a glob's or a component's, and comes first too. */
  #hoistImports(): void {
    const { file } = this.#module
    const { links, repeats = [] } = file.record
    for (let from = 0; from < links.length - repeats.length; from++) {
      if (this.#module.isHoisted(from)) this.#load(from, 0, this.#module.start > 0 ? from : HOISTED)
    }
  }

  #load(from: number, flags: number, time: number): void {
    const { file } = this.#module
    for (const link of file.linksOf(from)) {
      const target = this.#module.moduleAt(link)
      if (target) this.effects.push({ kind: 'load', file, flags, time, link, target })
    }
  }

  #jsx(): void {
    for (const name of jsxRoots(this.#module.file)) {
      this.#written = name
      if (!this.#isLoaded(name)) this.export(resolveBinding(this.#module, name))
    }
  }

  #withinLimit(term: number): void {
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
    if (term[0] !== Op.call && term[0] !== Op.construct && term[0] !== Op.awaitedCall)
      return this.#follow(index)
    if (
      this.#here.flags & StepFlag.conditional &&
      this.#isPassed(term) &&
      !alwaysCalls(this.context, term[1])
    )
      return
    this.#follow(term[1])
    if (term[0] === Op.construct) this.#written = `new ${this.#written}`
    for (const context of this.values.called(term, this.context)) this.#call(context)
  }

  /** Whether the callee is an argument or a result. A lone branch that calls one is seldom taken by all callers. */
  #isPassed(call: CallTerm): boolean {
    const callee = this.#module.terms[call[1]]!
    return callee[0] === Op.call || (callee[0] === Op.parameter && callee[2] !== THIS)
  }

  /** Reads a name, and the members after it one by one. */
  #follow(index: number): void {
    const { values, context } = this
    const { terms } = context.module
    const keys: string[] = []
    let start = index
    for (
      let term = terms[start]!;
      term[0] === Op.member || term[0] === Op.mutable;
      term = terms[(start = term[1])]!
    )
      if (term[0] === Op.member) keys.unshift(term[2])
    const root = terms[start]!
    const name = root[0] === Op.name ? root[1] : undefined
    const isThis = root[0] === Op.parameter && root[2] === THIS
    this.#written = [name ?? (isThis ? 'this' : []), keys].flat().join('.') || 'a function'
    if (name !== undefined && this.#isLoaded(name)) return
    if (name !== undefined) {
      const found = resolveBinding(context.module, name)
      if (context.outer) this.#readImport(name, found)
      this.export(found)
    }
    let value: Value = values.of(start, context)
    for (const key of keys) {
      const part = this.#last?.module.bindings.get(`${this.#last.name}.${key}`)
      this.#last = undefined
      if (part) this.export({ binding: part, initPoints: initPointOf(part) })
      value = values.member(value, key, this)
    }
    if (value?.kind === 'namespace') this.#readModule(value)
  }

  /** At the top of a file, whatever comes from outside its tangle is complete. */
  #isLoaded(name: string): boolean {
    const { file, bindings } = this.#module
    const imported = this.context.outer || bindings.has(name) ? undefined : this.#module.importOf(name)
    const source = imported && this.#module.moduleAt(imported.link)
    return imported !== undefined && !(source && this.areTangled(file, source))
  }

  #readModule(namespace: Namespace): void {
    const { bindings, file } = namespace.module
    const moduleExports = bindings.get(MODULE_EXPORTS)
    if (moduleExports)
      return this.export({ binding: moduleExports, initPoints: initPointOf(moduleExports, namespace.site) })
    if (!(this.#here.flags & StepFlag.allMembers) || !namespace.site) return
    const all = keysOf(namespace)
      .map((key) => resolveExport(namespace, key))
      .filter(({ binding, key }) => binding && keepsRead(this.#here, binding, key))
    const throws = all.every(({ binding }) => throwsEarly(binding!, this.#module))
    this.#read(
      all.flatMap(({ initPoints }) => initPoints),
      file,
      '*',
      throws,
    )
  }

  /** Compiled to CommonJS, an import is a constant, and a function that is hoisted can come to it too early. */
  #readImport(name: string, { binding, key }: Resolution): void {
    const module = this.#module
    const { file } = module
    const from =
      module.format !== 'esm' && !module.bindings.has(name)
        ? importBindingsOf(file).get(name)?.importIndex
        : undefined
    const initialisedAt = from === undefined ? undefined : module.loadedAt(from)
    if (
      initialisedAt === undefined ||
      (binding && !keepsRead(this.#here, binding, key)) ||
      timingOf(file, from!) !== 'eager'
    )
      return
    const initPoints = [{ file, initialisedAt }]
    this.#initPoints.push(...initPoints)
    this.#read(initPoints, file, name, true, { importIndex: from })
  }

  #read(all: InitPoint[], owner: FileModel, name: string, throws: boolean, more?: Partial<ReadEffect>): void {
    const here = this.#here
    const isTop = !this.context.outer
    const initPoints = all.filter(
      ({ file, initialisedAt, site }) =>
        initialisedAt !== HOISTED && !(isTop && !site && file === here.file && initialisedAt <= here.time),
    )
    if (initPoints.length > 0)
      this.effects.push({
        kind: 'read',
        ...here,
        initPoints,
        owner,
        name,
        written: this.#written,
        throws,
        ...more,
      })
  }

  #call(context: Context): void {
    if (stepsOf(context).length === 0) return
    const initPoints = this.#initPoints.filter(({ initialisedAt }) => initialisedAt !== HOISTED)
    this.effects.push({ kind: 'call', ...this.#here, initPoints, context, written: this.#written })
  }
}
