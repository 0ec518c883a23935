// A module record is a file as one environment loads it: its steps, its bindings, and the step that initialises each.
import {
  BindingKind,
  HOISTED,
  MODULE_EXPORTS,
  StepFlag,
  STEP_WIDTH,
  Op,
  StepField,
  type Steps,
  type Term,
} from '../../../facts/loading'
import type { FileModel } from '../../file'
import { importBindingsOf } from '../../imports/bindings'
import { emitOptionsOf, lacksClassFields } from '../../imports/emit-options'

/** A top-level variable, or one of a file's CommonJS exports. */
export interface ModuleBinding {
  module: ModuleRecord
  name: string
  bindingKind: number
  initialisedAt: number
  /** When importers can read it. That is later only for a function that TypeScript before 5.5 compiles to CommonJS. */
  exportedAt: number
  /** The term of its value. */
  value: number
}

/** One import or `require` in a file. It may give a copy of the exports as they were when it ran. */
export interface ImportSite {
  file: FileModel
  link: number
}

/**
 * What a file's `import` and `export` have become when it runs. `esm` binds all names before any code runs. The others
 * are named after the tool that rewrites them: each import is then a statement, and a barrel fills line by line.
 */
export type ModuleFormat = 'esm' | 'tsc' | 'babel' | 'swc' | 'vitest'

export interface ModuleLoader {
  /** The file whose code a link runs. */
  moduleAt(file: FileModel, link: number): FileModel | undefined
  recordOf(file: FileModel): ModuleRecord
  formatOf(file: FileModel): ModuleFormat
}

export class ModuleRecord {
  readonly format: ModuleFormat
  readonly steps: Steps
  readonly terms: readonly Term[]
  readonly bindings = new Map<string, ModuleBinding>()
  /** The number of its first step. A format that hoists the imports numbers them first, so this is their count. */
  readonly firstStepNumber: number
  readonly #sites: ImportSite[] = []
  #loadSteps: Map<number, number> | undefined

  constructor(
    readonly file: FileModel,
    readonly loader: ModuleLoader,
  ) {
    const [steps = [], terms = [], bindings = []] = file.facts('loading')
    const { target, exportsFunctionsLate } = emitOptionsOf(file)
    const downlevelsClasses = lacksClassFields(target)
    this.format = loader.formatOf(file)
    this.steps = steps
    this.terms = terms
    this.firstStepNumber = this.format === 'esm' || this.format === 'tsc' ? 0 : file.imports.length
    for (const [name, bindingKind, writtenAt, value, downlevelAt = writtenAt] of bindings) {
      const step = downlevelsClasses && bindingKind === BindingKind.class ? downlevelAt : writtenAt
      const initialisedAt = step === HOISTED ? HOISTED : this.firstStepNumber + step
      const isLate = step === HOISTED && this.format === 'tsc' && exportsFunctionsLate
      const exportedAt = isLate ? downlevelAt : initialisedAt
      this.bindings.set(name, { module: this, name, bindingKind, initialisedAt, exportedAt, value })
    }
  }

  moduleAt(link: number): FileModel | undefined {
    return this.loader.moduleAt(this.file, link)
  }

  /** For an imported variable: the link that it comes by, and its name in that module. Nothing for a type. */
  importOf(local: string): { link: number; name: string } | undefined {
    const { file } = this
    const binding = importBindingsOf(file).get(local)
    if (!binding || binding.imported.typeOnly || file.imports[binding.importIndex]!.typeOnly) return undefined
    const { name } = binding.imported
    for (const link of file.record.repeats ? file.linksOf(binding.importIndex) : []) {
      const { passes = {} } = file.targetOf(link)
      if (Object.hasOwn(passes, name) && this.moduleAt(link)) return { link, name: passes[name]! }
    }
    return { link: binding.importIndex, name }
  }

  /** Splits the term of `a.b.c` into the term that it starts from, that term's name if it has one, and the keys. */
  memberChainOf(index: number): { start: number; name: string | undefined; keys: string[] } {
    const keys: string[] = []
    let [start, term] = [index, this.terms[index]]
    for (; term?.[0] === Op.member || term?.[0] === Op.mutable; term = this.terms[(start = term[1])])
      if (term[0] === Op.member) keys.unshift(term[2])
    return { start, name: term?.[0] === Op.name ? term[1] : undefined, keys }
  }

  site(link: number): ImportSite {
    return (this.#sites[link] ??= { file: this.file, link })
  }

  /** The number of steps before its first top-level `await`, if it has one. */
  get firstAwait(): number | undefined {
    for (let at = 0; at < this.steps.length; at += STEP_WIDTH)
      if (this.steps[at]! & StepFlag.await) return at / STEP_WIDTH
    return undefined
  }

  /** Whether an import runs before all of the file's own code. */
  isHoisted(importIndex: number): boolean {
    const { kind, filePattern } = this.file.imports[importIndex]!
    if (kind === 'require' || kind === 'dynamic-import' || kind === 'type-import')
      return filePattern?.eager === true
    return this.format !== 'tsc' || this.#loadStep(importIndex) === undefined
  }

  /** The step number from which a top-level import has finished. */
  loadedAt(importIndex: number): number | undefined {
    if (this.firstStepNumber > 0 && this.isHoisted(importIndex)) return importIndex + 1
    const step = this.#loadStep(importIndex)
    return step === undefined ? undefined : this.firstStepNumber + step + 1
  }

  #loadStep(importIndex: number): number | undefined {
    if (!this.#loadSteps) {
      this.#loadSteps = new Map()
      for (let at = 0; at < this.steps.length; at += STEP_WIDTH)
        if ((this.steps[at]! & (StepFlag.load | StepFlag.deferred)) === StepFlag.load)
          this.#loadSteps.set(this.steps[at + StepField.term]!, at / STEP_WIDTH)
    }
    return this.#loadSteps.get(importIndex)
  }
}

/** A binding's name in a violation. A namespace stands for its members, so that one mistake is one violation. */
export function reportedNameOf({ name, module }: ModuleBinding): string {
  const isOnFunction = module.bindings.get(name.split('.', 1)[0]!)?.initialisedAt === HOISTED
  return name === MODULE_EXPORTS || isOnFunction ? name : name.replace(/^exports\.|\..*/, '')
}
