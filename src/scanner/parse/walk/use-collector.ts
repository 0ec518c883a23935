// Keeps the uses of names until the walk ends, and then looks each name up. That has to wait, because a declaration
// may come after its use.
import { UseFlag, type CallArguments, type UseFact } from '../../../facts/uses'
import { addIfNew } from '../../../support/collections'
import type { LineMap } from '../../../support/text'
import { firstNameOf } from '../readers/nodes'
import { BindingFlag, type BindingScope, type ModuleUsage } from './scopes'

interface PendingUse {
  /** Dotted: `process.env`. */
  name: string
  /** `UseFlag` bits. */
  flags: number
  /** Whether to look the name up as a value, a type or both, in `BindingFlag`s. */
  meaning: number
  /** The index of the declaration around it, or -1. */
  owner: number
  offset: number
  scope: BindingScope
  args?: CallArguments
  /** Where the name is a promise that is awaited or given a `then`: the members that the code uses of its result. */
  awaited?: ModuleUsage
}

/** A use of a name that its file does not declare. */
export interface FreeName {
  name: string
  offset: number
  isType: boolean
}

function addUsedNames(usage: ModuleUsage, names: readonly string[]): void {
  usage.usedNames = [...new Set([...(usage.usedNames ?? []), ...names])]
}

export class UseCollector {
  /** Each place where an imported variable is read as a value. `resolve` fills it. */
  readonly importReads: [name: string, offset: number][] = []
  readonly #pending: PendingUse[] = []

  add(use: PendingUse): void {
    this.#pending.push(use)
  }

  freeNames(): FreeName[] {
    return this.#pending.flatMap(({ name: dotted, flags, meaning, offset, scope }) => {
      const name = firstNameOf(dotted)
      const isFree =
        !(flags & UseFlag.chained) &&
        name !== 'this' &&
        name !== 'super' &&
        scope.lookUp(name, meaning) === undefined
      return isFree ? { name, offset, isType: (flags & UseFlag.type) !== 0 } : []
    })
  }

  /**
   * Returns the uses that a rule can ask about: every call, every use of a global value, and each declaration's first
   * use of an import or of another declaration. It also notes on each import which of its exports are used.
   */
  resolve(lines: LineMap): UseFact[] {
    const uses: UseFact[] = []
    const seen = new Set<string>()
    const promised: [usage: ModuleUsage, awaited: ModuleUsage][] = []
    for (const { name, flags, meaning, owner, offset, scope, args, awaited } of this.#pending) {
      const end = flags & UseFlag.chained ? name.search(/[.([]/) : name.indexOf('.')
      const first = end === -1 ? name : name.slice(0, end)
      const binding = first === 'this' || first === 'super' ? BindingFlag.value : scope.lookUp(first, meaning)
      if (flags & UseFlag.chained) {
        // In `db.table().remove()`, `db.table` is a use of its own, and that one counts for `db`.
        const { line, column } = lines.at(offset)
        const origin = binding === undefined || binding & BindingFlag.global ? UseFlag.fromGlobal : 0
        uses.push([name, flags | origin, owner, line, column, args])
        continue
      }

      let origin: number = UseFlag.global
      if (binding === undefined) {
        if (scope.augmentedModule) addUsedNames(scope.augmentedModule, [name])
      } else {
        if (binding & BindingFlag.module) {
          const { usage, isPromise } = scope.moduleVariable(first)
          if (isPromise) promised.push([usage, awaited ?? { usedNames: ['*'] }])
          else addUsedNames(usage, [name.split('.')[1] ?? '*'])
        }
        const isValue = !(flags & UseFlag.type)
        if (binding & BindingFlag.imported && isValue) this.importReads.push([first, offset])
        origin =
          (binding & BindingFlag.global && isValue ? UseFlag.global : 0) |
          (binding & BindingFlag.tracked ? UseFlag.module : 0)
      }

      if (!(flags & UseFlag.call)) {
        if (origin === 0 || name === 'undefined' || (origin === UseFlag.global && flags & UseFlag.type))
          continue
        if (origin === UseFlag.module && !addIfNew(seen, `${owner} ${flags} ${name}`)) continue
      }
      const { line, column } = lines.at(offset)
      uses.push(
        args
          ? [name, flags | origin, owner, line, column, args]
          : [name, flags | origin, owner, line, column],
      )
    }
    // After `const m = await loading`, only the uses of `m` say what is used of the module, so these come last.
    for (const [usage, { usedNames }] of promised) addUsedNames(usage, usedNames!)
    return uses
  }
}
