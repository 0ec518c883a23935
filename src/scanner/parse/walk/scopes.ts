import type { ImportedName } from '../../../facts/facts'
import { Use, type CallArguments, type UseFact } from '../../../facts/uses'
import type { LineMap } from '../../../support/text'

/**
 * What a name is bound as. `tracked` marks imports and declarations, whose uses are dependencies,
 * `module` a local that holds a whole module, and `imported` what an import statement binds.
 * An auto-import is `global` as well, since that is how it reads.
 */
export const Binding = {
  value: 1,
  type: 2,
  both: 3,
  tracked: 4,
  module: 8,
  imported: 16,
  global: 32,
} as const

/** The names that the code takes from a module. */
export type Taken = Pick<ImportedName, 'usedNames'>

/** A variable that holds a whole module, or the promise of one. */
export interface Holder {
  module: Taken
  isPromise?: boolean
}

function take(module: Taken, names: readonly string[]): void {
  module.usedNames = [...new Set([...(module.usedNames ?? []), ...names])]
}

/** A use of a name that its file does not declare. */
export interface FreeName {
  name: string
  offset: number
  isType: boolean
}

export class Scope {
  /** Inside `declare module 'a'`, a name that this file does not bind may be one that `a` exports. */
  augments: Taken | undefined
  #names: Map<string, number> | undefined
  #modules: Map<string, Holder> | undefined

  constructor(
    readonly parent: Scope | undefined,
    /** A function, a namespace or the file: where a `var` ends up. */
    readonly holdsVars: boolean,
  ) {
    this.augments = parent?.augments
  }

  bind(name: string, binding: number): void {
    this.#names ??= new Map()
    this.#names.set(name, (this.#names.get(name) ?? 0) | binding)
  }

  /** What the code takes from the variable is noted on the import. */
  bindModule(name: string, module: Holder): void {
    this.bind(name, Binding.module)
    ;(this.#modules ??= new Map()).set(name, module)
  }

  moduleIn(name: string): Holder {
    return this.#modules?.get(name) ?? this.parent!.moduleIn(name)
  }

  lookUp(name: string, meaning: number): number | undefined {
    const binding = this.#names?.get(name)
    return binding !== undefined && binding & meaning ? binding : this.parent?.lookUp(name, meaning)
  }
}

interface Sighting {
  name: string
  flags: number
  meaning: number
  owner: number
  offset: number
  scope: Scope
  /** What is taken from its value, where it is a promise that is awaited or given a `then`. */
  taken?: Taken
  given?: CallArguments
}

/** Names are looked up once the whole file is read, because a declaration may follow its use. */
export class UseLog {
  /** Where imported variables are read as values, once resolved. */
  readonly reads: [name: string, offset: number][] = []
  readonly #sightings: Sighting[] = []

  add(sighting: Sighting): void {
    this.#sightings.push(sighting)
  }

  /** The uses so far of names that nothing declares. */
  free(): FreeName[] {
    return this.#sightings.flatMap(({ name: dotted, flags, meaning, offset, scope }) => {
      const name = dotted.split('.', 1)[0]!
      const isFree =
        !(flags & Use.chained) &&
        name !== 'this' &&
        name !== 'super' &&
        scope.lookUp(name, meaning) === undefined
      return isFree ? { name, offset, isType: (flags & Use.type) !== 0 } : []
    })
  }

  /** Keeps every call and global, and each declaration's first use of a tracked name. */
  resolve(lines: LineMap): UseFact[] {
    const uses: UseFact[] = []
    const seen = new Set<string>()
    const promised: [module: Taken, taken: Taken][] = []
    for (const { name, flags, meaning, owner, offset, scope, taken, given } of this.#sightings) {
      const dot = flags & Use.chained ? name.search(/[.([]/) : name.indexOf('.')
      const root = dot === -1 ? name : name.slice(0, dot)
      const binding = root === 'this' || root === 'super' ? Binding.value : scope.lookUp(root, meaning)
      if (flags & Use.chained) {
        // Its first name has a sighting of its own.
        const { line, column } = lines.at(offset)
        const origin = binding === undefined || binding & Binding.global ? Use.fromGlobal : 0
        uses.push([name, flags | origin, owner, line, column, given])
        continue
      }
      if (binding !== undefined && binding & Binding.module) {
        const { module, isPromise } = scope.moduleIn(root)
        if (isPromise) promised.push([module, taken ?? { usedNames: ['*'] }])
        else take(module, [name.split('.')[1] ?? '*'])
      }
      if (binding === undefined && scope.augments) take(scope.augments, [name])
      if (binding !== undefined && binding & Binding.imported && !(flags & Use.type))
        this.reads.push([root, offset])
      const isGlobal = binding === undefined || (binding & Binding.global && !(flags & Use.type))
      const origin =
        (isGlobal ? Use.global : 0) | (binding !== undefined && binding & Binding.tracked ? Use.module : 0)
      if (!(flags & Use.call)) {
        if (origin === 0 || name === 'undefined' || (origin === Use.global && flags & Use.type)) continue
        if (origin === Use.module && seen.size === seen.add(`${owner} ${flags} ${name}`).size) continue
      }
      const { line, column } = lines.at(offset)
      uses.push(
        given
          ? [name, flags | origin, owner, line, column, given]
          : [name, flags | origin, owner, line, column],
      )
    }
    for (const [module, { usedNames }] of promised) take(module, usedNames!)
    return uses
  }
}
