// The lexical scopes of a file, with the names that each binds.
import type { ImportedName } from '../../../facts/facts'

/** Bit flags that describe a binding. `value` and `type` are its meanings, since TypeScript looks the two up apart. */
export const BindingFlag = {
  value: 1,
  type: 2,
  valueAndType: 3,
  /** An import or a declaration, whose uses are dependencies. A parameter or a local variable is not tracked. */
  tracked: 4,
  /** A `ModuleVariable`. */
  module: 8,
  /** An import statement binds it. */
  imported: 16,
  /** An auto-import. The code writes it like a global, so its uses count as those of a global too. */
  global: 32,
} as const

/** The exports of one module that the code uses. It is usually a part of that import's fact, and is filled in there. */
export type ModuleUsage = Pick<ImportedName, 'usedNames'>

/** A variable that holds a whole module or the promise of one: `m` in `const m = require('a')` inside a function. */
export interface ModuleVariable {
  usage: ModuleUsage
  isPromise?: boolean
}

export class BindingScope {
  /** Set inside `declare module 'a'`, where a name that the file does not bind may be an export of `a`. */
  augmentedModule: ModuleUsage | undefined
  // Most scopes bind nothing, so the maps are made on demand.
  #flags: Map<string, number> | undefined
  #moduleVariables: Map<string, ModuleVariable> | undefined

  constructor(
    readonly parent: BindingScope | undefined,
    /** True for a function, a namespace and the file: the scopes to which `var` is hoisted. */
    readonly holdsVars: boolean,
  ) {
    this.augmentedModule = parent?.augmentedModule
  }

  bind(name: string, flags: number): void {
    this.#flags ??= new Map()
    this.#flags.set(name, (this.#flags.get(name) ?? 0) | flags)
  }

  bindModuleVariable(name: string, variable: ModuleVariable): void {
    this.bind(name, BindingFlag.module)
    ;(this.#moduleVariables ??= new Map()).set(name, variable)
  }

  /** Only for a name whose binding has the flag `module`. */
  moduleVariable(name: string): ModuleVariable {
    return this.#moduleVariables?.get(name) ?? this.parent!.moduleVariable(name)
  }

  /** The flags of the innermost binding that has this name and meaning. `undefined` means that the name is global. */
  lookUp(name: string, meaning: number): number | undefined {
    const flags = this.#flags?.get(name)
    return flags !== undefined && flags & meaning ? flags : this.parent?.lookUp(name, meaning)
  }
}
