// One file's loading facts, ready to be asked.
import { Step, STEP_WIDTH, type Steps, type Term } from '../../../facts/loading'
import { remember } from '../../../support/collections'
import type { FileModel } from '../../file'
import { emitOf } from '../../imports/emit-options'

/** A variable at the top of a file, or one of its CommonJS exports. */
export interface Cell {
  unit: Unit
  name: string
  binds: number
  readyAt: number
  value: number
}

/** One import or `require`. What it gives may be a copy of what there was at that moment. */
export interface Site {
  file: FileModel
  link: number
}

export const WHOLE = 'module.exports'

const units = new WeakMap<FileModel, Unit>()
const WITHOUT_STATIC_FIELDS = /^es(?:[356]|201\d|202[01])$/

export class Unit {
  readonly steps: Steps
  readonly terms: readonly Term[]
  readonly cells = new Map<string, Cell>()
  /** Its imports run where they stand, and its exports are properties that it sets on its way. */
  readonly isCommonJs: boolean
  readonly #sites: Site[] = []
  #loadedAt: Map<number, number> | undefined

  private constructor(readonly file: FileModel) {
    const [steps = [], terms = [], variables = []] = file.facts('loading')
    const isLowered = WITHOUT_STATIC_FIELDS.test(emitOf(file).target ?? '')
    this.steps = steps
    this.terms = terms
    this.isCommonJs = file.record.commonJs === true
    for (const [name, binds, readyAt, value, lowered = readyAt] of variables)
      this.cells.set(name, { unit: this, name, binds, readyAt: isLowered ? lowered : readyAt, value })
  }

  static of(file: FileModel): Unit {
    return remember(units, file, () => new Unit(file))
  }

  site(link: number): Site {
    return (this.#sites[link] ??= { file: this.file, link })
  }

  /** After how many steps it first waits, if it has an `await` at its top. */
  get waitsAt(): number | undefined {
    for (let at = 0; at < this.steps.length; at += STEP_WIDTH)
      if (this.steps[at]! & Step.wait) return at / STEP_WIDTH
    return undefined
  }

  /** After how many steps an import at the top of the file is done. */
  loadedAt(from: number): number | undefined {
    if (!this.#loadedAt) {
      this.#loadedAt = new Map()
      for (let at = 0; at < this.steps.length; at += STEP_WIDTH)
        if (this.steps[at]! & Step.load) this.#loadedAt.set(this.steps[at + 1]!, at / STEP_WIDTH + 1)
    }
    return this.#loadedAt.get(from)
  }
}

/** The file whose code a link runs. */
export function moduleAt(file: FileModel, link: number): FileModel | undefined {
  const target = file.targetOf(link)
  const found = file.codebase.moduleOf(target)
  const module = found && (file.codebase.twinOf(target.file) ?? found)
  // A fault in a file that the options leave out is no reason to refuse the check.
  return module?.record.excluded && module.fault ? undefined : module
}
