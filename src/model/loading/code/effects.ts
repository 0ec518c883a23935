// What running a function, or the top of a file, does: its reads, calls and loads, whatever has been loaded before.
import { ALWAYS, Op, Step, STEP_WIDTH, THIS, type CallTerm, type FunctionTerm } from '../../../facts/loading'
import { remember } from '../../../support/collections'
import type { FileModel } from '../../file'
import { jsxRoots, timingOf } from '../../imports/timing'
import { bindingsOf } from '../../names/exports'
import { hasMetadata, isHoisted, keepsRead, throwsEarly } from './compiled'
import { eachStep } from './course'
import type { Effect, Placed } from './effect'
import { findExport, findName, gateOf, keysOf, type Found, type Gate, type Module } from './exported'
import type { Frame, Value } from './frame'
import { moduleAt, WHOLE, type Cell, type Unit } from './unit'
import { Values, type Witness } from './values'

export class Effects {
  readonly values = new Values()
  readonly #known = new Map<Frame, Effect[]>()

  constructor(
    /** Whether two files are in one tangle. */
    private readonly areTangled: (a: FileModel, b: FileModel) => boolean,
  ) {}

  of(frame: Frame): Effect[] {
    return remember(this.#known, frame, () => new Listing(this.values, frame, this.areTangled).effects)
  }
}

class Listing implements Witness {
  readonly effects: Effect[] = []
  readonly #unit: Unit
  readonly #seen = new Set<Cell>()
  #here!: Placed
  #written!: string
  /** Of all that the current step has read. */
  #gates: Gate[] = []
  /** The variable that was just read, which may be a namespace with members that are still to come. */
  #last: Cell | undefined

  constructor(
    private readonly values: Values,
    private readonly frame: Frame,
    private readonly areTangled: (a: FileModel, b: FileModel) => boolean,
  ) {
    const { unit, within, outer } = frame
    const { file } = (this.#unit = unit)
    const steps = outer ? (unit.terms[within] as FunctionTerm)[2] : unit.steps
    if (!outer) {
      this.#hoistImports()
      this.effects.push({ kind: 'wait', file, flags: 0, time: ALWAYS })
    }
    eachStep(steps, frame, (at, flags) => {
      const term = steps[at + 1]!
      this.#here = { file, flags, time: at / STEP_WIDTH, line: steps[at + 2]!, column: steps[at + 3]! }
      this.#gates = []
      this.#last = undefined
      if (flags & Step.load) {
        if (!isHoisted(unit, term)) this.#load(term, flags, at / STEP_WIDTH)
      } else if (flags & Step.wait) this.effects.push({ kind: 'wait', ...this.#here })
      else if (flags & Step.jsx) this.#jsx()
      else if (!(flags & Step.metadata) || hasMetadata(file, flags)) this.#evaluate(term)
    })
  }

  export(found: Found): void {
    const { cell, key, gates } = found
    if (!cell || !keepsRead(this.#here, cell, key)) return
    this.#last = cell
    const throws = throwsEarly(cell, this.#unit)
    const { flags } = this.#here
    if (!throws && (flags & Step.forwarded || (flags & Step.tested && cell.unit === this.#unit))) {
      if (flags & Step.tested) this.#seen.add(cell)
      return
    }
    this.#gates.push(...gates)
    if (key === undefined && cell.unit === this.#unit && this.#seen.has(cell)) return
    this.#read(gates, cell.unit.file, key ?? nameOf(cell), throws)
  }

  accessor(frame: Frame): void {
    this.#call(frame)
  }

  /** An import without a step is a glob's or a component's, and comes first too. */
  #hoistImports(): void {
    const { file } = this.#unit
    const { links, repeats = [] } = file.record
    for (let from = 0; from < links.length - repeats.length; from++) {
      if (isHoisted(this.#unit, from)) this.#load(from, 0, ALWAYS)
    }
  }

  #load(from: number, flags: number, time: number): void {
    const { file } = this.#unit
    for (const link of file.linksOf(from)) {
      const target = moduleAt(file, link)
      if (target) this.effects.push({ kind: 'load', file, flags, time, link, target })
    }
  }

  #jsx(): void {
    for (const name of jsxRoots(this.#unit.file)) {
      this.#written = name
      if (!this.#isLoaded(name)) this.export(findName(this.#unit, name))
    }
  }

  #evaluate(index: number): void {
    const term = this.#unit.terms[index]!
    if (term[0] === Op.member && this.#here.flags & Step.assigns) {
      this.#written = `the setter of ${term[2]}`
      this.values.member(this.values.of(term[1], this.frame), term[2], this, 'set')
      return
    }
    if (term[0] !== Op.call && term[0] !== Op.construct && term[0] !== Op.finish) return this.#follow(index)
    if (this.#here.flags & Step.maybe && this.#isPassed(term)) return
    this.#follow(term[1])
    if (term[0] === Op.construct) this.#written = `new ${this.#written}`
    for (const frame of this.values.called(term, this.frame)) this.#call(frame)
  }

  /** Whether the callee is an argument or a result. A branch that calls one of those is seldom taken by all callers. */
  #isPassed(call: CallTerm): boolean {
    const callee = this.#unit.terms[call[1]]!
    return callee[0] === Op.call || (callee[0] === Op.parameter && callee[2] !== THIS)
  }

  /** Reads a name, and the members after it one by one. */
  #follow(index: number): void {
    const { values, frame } = this
    const { terms } = frame.unit
    const keys: string[] = []
    let start = index
    for (
      let term = terms[start]!;
      term[0] === Op.member || term[0] === Op.changing;
      term = terms[(start = term[1])]!
    )
      if (term[0] === Op.member) keys.unshift(term[2])
    const root = terms[start]!
    const name = root[0] === Op.name ? root[1] : undefined
    const isThis = root[0] === Op.parameter && root[2] === THIS
    this.#written = [name ?? (isThis ? 'this' : []), keys].flat().join('.') || 'a function'
    if (name !== undefined && this.#isLoaded(name)) return
    if (name !== undefined) {
      const found = findName(frame.unit, name)
      if (frame.outer) this.#readImport(name, found)
      this.export(found)
    }
    let value: Value = values.of(start, frame)
    for (const key of keys) {
      const part = this.#last?.unit.cells.get(`${this.#last.name}.${key}`)
      this.#last = undefined
      if (part) this.export({ cell: part, gates: gateOf(part) })
      value = values.member(value, key, this)
    }
    if (value?.kind === 'module') this.#readModule(value)
  }

  /** At the top of a file, whatever comes from outside its tangle is complete. */
  #isLoaded(name: string): boolean {
    const { file, cells } = this.#unit
    const binding = this.frame.outer || cells.has(name) ? undefined : bindingsOf(file).get(name)
    const module = binding && moduleAt(file, binding.from)
    return binding !== undefined && !(module && this.areTangled(file, module))
  }

  #readModule(module: Module): void {
    const { cells, file } = module.unit
    const whole = cells.get(WHOLE)
    if (whole) return this.export({ cell: whole, gates: gateOf(whole, module.site) })
    if (!(this.#here.flags & Step.every) || !module.site) return
    const all = keysOf(module)
      .map((key) => findExport(module, key))
      .filter(({ cell, key }) => cell && keepsRead(this.#here, cell, key))
    const throws = all.every(({ cell }) => throwsEarly(cell!, this.#unit))
    this.#read(
      all.flatMap(({ gates }) => gates),
      file,
      '*',
      throws,
    )
  }

  /** Compiled to CommonJS, an import is a constant, and a function that is hoisted can come to it too early. */
  #readImport(name: string, { cell, key }: Found): void {
    const unit = this.#unit
    const { file } = unit
    const from = unit.isCommonJs && !unit.cells.has(name) ? bindingsOf(file).get(name)?.from : undefined
    const readyAt = from === undefined ? undefined : unit.loadedAt(from)
    if (
      readyAt === undefined ||
      (cell && !keepsRead(this.#here, cell, key)) ||
      timingOf(file, from!) !== 'eager'
    )
      return
    const gates = [{ file, readyAt }]
    this.#gates.push(...gates)
    this.#read(gates, file, name, true)
  }

  #read(all: Gate[], owner: FileModel, name: string, throws: boolean): void {
    const here = this.#here
    const isTop = !this.frame.outer
    const gates = all.filter(
      ({ file, readyAt, site }) =>
        readyAt !== ALWAYS && !(isTop && !site && file === here.file && readyAt <= here.time),
    )
    if (gates.length > 0)
      this.effects.push({ kind: 'read', ...here, gates, owner, name, written: this.#written, throws })
  }

  #call(frame: Frame): void {
    if ((frame.unit.terms[frame.within] as FunctionTerm)[2].length === 0) return
    const gates = this.#gates.filter(({ readyAt }) => readyAt !== ALWAYS)
    this.effects.push({ kind: 'call', ...this.#here, gates, frame, written: this.#written })
  }
}

/** A namespace's member goes by the namespace, so that one mistake is one violation. */
function nameOf({ name, unit }: Cell): string {
  const isOnFunction = unit.cells.get(name.split('.', 1)[0]!)?.readyAt === ALWAYS
  return name === WHOLE || isOnFunction ? name : name.replace(/^exports\.|\..*/, '')
}
