// One file as a loader sees it: its steps, its bindings, and the step at which each of those is initialised.
import {
  BindingKind,
  HOISTED,
  MODULE_EXPORTS,
  StepFlag,
  STEP_WIDTH,
  type Steps,
  type Term,
} from '../../../facts/loading'
import type { FileModel } from '../../file'
import { emitOptionsOf } from '../../imports/emit-options'
import { importBindingsOf } from '../../names/exports'

/** A variable at the top of a file, or one of its CommonJS exports. */
export interface Binding {
  module: ModuleRecord
  name: string
  bindingKind: number
  initialisedAt: number
  /** When importers can read it. That is later only for a function that TypeScript before 5.5 compiles to CommonJS. */
  exportedAt: number
  /** The term of its value. */
  value: number
}

/** One import or `require`. What it gives may be a copy of what there was at that moment. */
export interface ImportSite {
  file: FileModel
  link: number
}

/**
 * What a file's `import` and `export` have become when it runs. `esm` binds all names before any code runs. The others
 * are named after the tool that rewrites them: each import is then a statement, and a barrel fills line by line.
 */
export type Format = 'esm' | 'tsc' | 'babel' | 'swc' | 'vitest'

export interface Loader {
  /** The file whose code a link runs. */
  moduleAt(file: FileModel, link: number): FileModel | undefined
  recordOf(file: FileModel): ModuleRecord
  formatOf(file: FileModel): Format
}

export { MODULE_EXPORTS }

const WITHOUT_STATIC_FIELDS = /^es(?:[356]|201\d|202[01])$/

export class ModuleRecord {
  readonly format: Format
  readonly steps: Steps
  readonly terms: readonly Term[]
  readonly bindings = new Map<string, Binding>()
  /** The time of its first step. A format that moves the imports to the top gives each of them a time before that. */
  readonly start: number
  readonly #sites: ImportSite[] = []
  #loadSteps: Map<number, number> | undefined

  constructor(
    readonly file: FileModel,
    readonly loader: Loader,
  ) {
    const [steps = [], terms = [], bindings = []] = file.facts('loading')
    const { target = '', exportsFunctionsLate } = emitOptionsOf(file)
    const lowersClasses = WITHOUT_STATIC_FIELDS.test(target)
    this.format = loader.formatOf(file)
    this.steps = steps
    this.terms = terms
    this.start = this.format === 'esm' || this.format === 'tsc' ? 0 : file.imports.length
    for (const [name, bindingKind, written, value, lowered = written] of bindings) {
      const step = lowersClasses && bindingKind === BindingKind.class ? lowered : written
      const initialisedAt = step === HOISTED ? HOISTED : this.start + step
      const isLate = step === HOISTED && this.format === 'tsc' && exportsFunctionsLate
      const exportedAt = isLate ? lowered : initialisedAt
      this.bindings.set(name, { module: this, name, bindingKind, initialisedAt, exportedAt, value })
    }
  }

  moduleAt(link: number): FileModel | undefined {
    return this.loader.moduleAt(this.file, link)
  }

  /** The link that an imported variable comes by, and the name that it has there. Nothing for a type. */
  importOf(local: string): { link: number; name: string } | undefined {
    const { file } = this
    const entry = importBindingsOf(file).get(local)
    if (!entry || entry.imported.typeOnly || file.imports[entry.importIndex]!.typeOnly) return undefined
    const { name } = entry.imported
    for (const link of file.record.repeats ? file.linksOf(entry.importIndex) : []) {
      const { passes = {} } = file.targetOf(link)
      if (Object.hasOwn(passes, name) && this.moduleAt(link)) return { link, name: passes[name]! }
    }
    return { link: entry.importIndex, name }
  }

  site(link: number): ImportSite {
    return (this.#sites[link] ??= { file: this.file, link })
  }

  /** After how many steps it first waits, if it has an `await` at its top. */
  get waitsAt(): number | undefined {
    for (let at = 0; at < this.steps.length; at += STEP_WIDTH)
      if (this.steps[at]! & StepFlag.await) return at / STEP_WIDTH
    return undefined
  }

  /** Whether an import runs before all of the file's own code. */
  isHoisted(from: number): boolean {
    const { kind, filePattern } = this.file.imports[from]!
    if (kind === 'require' || kind === 'dynamic-import' || kind === 'type-import')
      return filePattern?.eager === true
    return this.format !== 'tsc' || this.#loadStep(from) === undefined
  }

  /** The time at which an import at the top of the file is done. */
  loadedAt(from: number): number | undefined {
    if (this.start > 0 && this.isHoisted(from)) return from + 1
    const step = this.#loadStep(from)
    return step === undefined ? undefined : this.start + step + 1
  }

  #loadStep(from: number): number | undefined {
    if (!this.#loadSteps) {
      this.#loadSteps = new Map()
      for (let at = 0; at < this.steps.length; at += STEP_WIDTH)
        if ((this.steps[at]! & (StepFlag.load | StepFlag.deferred)) === StepFlag.load)
          this.#loadSteps.set(this.steps[at + 1]!, at / STEP_WIDTH)
    }
    return this.#loadSteps.get(from)
  }
}

/** The name in a violation. A namespace's member goes by the namespace, so that one mistake is one violation. */
export function nameOf({ name, module }: Binding): string {
  const isOnFunction = module.bindings.get(name.split('.', 1)[0]!)?.initialisedAt === HOISTED
  return name === MODULE_EXPORTS || isOnFunction ? name : name.replace(/^exports\.|\..*/, '')
}
