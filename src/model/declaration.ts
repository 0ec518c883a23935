import type { Node } from 'ts-morph'
import { Typed, type TypedPart } from '../checker/typed'
import type { DeclarationFact, DeclarationKind } from '../facts/declarations'
import { CannotCheckError } from '../support/errors'
import type { Codebase } from './codebase'
import type { FileModel } from './file'

const MEMBER_KINDS = new Set<DeclarationKind>(['method', 'property', 'constructor'])

/** A class, function, member, parameter or other declaration. */
export class DeclarationModel {
  readonly name: string
  readonly kind: DeclarationKind
  readonly line: number
  readonly column: number
  readonly #children: DeclarationModel[] = []
  /** For a member or a parameter that only a type shows. */
  readonly #findTyped: (() => Typed) | undefined

  constructor(
    readonly file: FileModel,
    readonly fact: DeclarationFact,
    readonly index: number,
    readonly parent?: DeclarationModel,
    findTyped?: () => Typed,
  ) {
    this.name = fact.name
    this.kind = fact.kind
    this.line = fact.line
    this.column = fact.column
    this.#findTyped = findTyped
  }

  /** A parent's fact always comes before its children's. */
  static allOf(file: FileModel): (DeclarationModel | undefined)[] {
    const all: (DeclarationModel | undefined)[] = []
    file.facts('declarations').forEach((fact, index) => {
      const parent = fact.parent === undefined ? undefined : all[fact.parent]
      const declaration =
        fact.parent === undefined || parent ? new DeclarationModel(file, fact, index, parent) : undefined
      all.push(declaration)
      if (parent) parent.#children.push(declaration!)
    })
    return all
  }

  get codebase(): Codebase {
    return this.file.codebase
  }

  get qualifiedName(): string {
    const outer = this.parent?.qualifiedName
    if (outer === undefined) return this.name
    return this.kind === 'parameter' ? `${outer}(${this.name})` : `${outer}.${this.name}`
  }

  /** Loads ts-morph. */
  get node(): Node {
    return this.#findTyped?.().node ?? this.codebase.checker.declaration(this.file, this.fact)
  }

  get label(): string {
    const kind = this.kind === 'typeAlias' ? 'type' : this.kind
    if (kind === 'constructor') return `constructor of ${this.parent!.qualifiedName}`
    return `${this.fact.static ? 'static ' : ''}${kind} ${this.qualifiedName}`
  }

  get fingerprint(): string {
    return `${this.file.diskPath} ${this.label}`
  }

  get place(): string {
    return `${this.label} (${this.file.path}:${this.line}:${this.column})`
  }

  get children(): readonly DeclarationModel[] {
    return this.#children
  }

  /** Those written in it. */
  get members(): DeclarationModel[] {
    return this.#children.filter(({ kind }) => (this.kind === 'namespace' ? true : MEMBER_KINDS.has(kind)))
  }

  /** Loads ts-morph. Never kept: each file that ts-morph loads later makes earlier types stale. */
  get typed(): Typed {
    return this.#findTyped?.() ?? Typed.of(this.node, this.fact.optional === true)
  }

  /** Throws if the compiler cannot tell the type, which must never pass for an answer. */
  resolved(typed: Typed = this.typed, deep: boolean = false): Typed {
    const missing = typed.unresolved(deep)
    if (missing === undefined) return typed
    const what = missing === 'any' ? '' : ` (${missing})`
    throw new CannotCheckError(
      `A type of ${this.place} cannot be resolved${what}. Is an import broken, or a package not installed?`,
    )
  }

  /** Nothing, if it cannot be called. What is not written here is asked of the type. */
  parameters(): readonly DeclarationModel[] | undefined {
    if (this.fact.callable) return this.#children.filter(({ kind }) => kind === 'parameter')
    if (this.kind === 'class') return this.members.find(({ kind }) => kind === 'constructor')?.parameters()
    return this.fact.shaped
      ? undefined
      : this.resolved()
          .parameters()
          ?.map(({ fact }, at) => this.adopt(fact, () => this.typed.parameters()![at]!.typed))
  }

  /** A member or a parameter that only its type shows. */
  adopt(fact: TypedPart['fact'], findTyped: () => Typed): DeclarationModel {
    return new DeclarationModel(
      this.file,
      { ...fact, line: this.line, column: this.column },
      -1,
      this,
      findTyped,
    )
  }
}
