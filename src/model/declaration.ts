import type { Node } from 'ts-morph'
import {
  typeAt,
  typeQuestion,
  typesOf,
  type TypeAddress,
  type TypeAspect,
  type TypeAnswer,
  type TypeFacts,
  type TypeStep,
} from '../checker/types/type-question'
import type { InferredFact } from '../checker/types/shape'
import type { DeclarationType } from '../checker/types/declaration-type'
import type { DeclarationFact, DeclarationKind } from '../facts/declarations'
import { remember } from '../support/collections'
import { CannotCheckError } from '../support/errors'
import type { Codebase } from './codebase'
import type { FileModel } from './file'
import { MEMBER_KINDS } from './kinds'

/** What a declaration has once its file's facts are decoded. */
interface Details {
  fact: DeclarationFact
  parent: DeclarationModel | undefined
  children: DeclarationModel[]
  /** For a member or a parameter that only a type shows: the way there from its parent's type. */
  step?: TypeStep
  /** For such a member: the project's declaration that it comes from. */
  written?: DeclarationModel
  adopted?: Map<string, DeclarationModel>
}

/** A class, function, member, parameter or other declaration. One from an index decodes its file when it must. */
export class DeclarationModel {
  #decoded: Details | undefined

  constructor(
    readonly file: FileModel,
    readonly index: number,
    readonly kind: DeclarationKind,
    /** What the index says, if it came from one. */
    readonly isKnownExported?: boolean,
  ) {}

  /** It completes those that were `outlined`. A parent's fact always comes before its children's. */
  static allOf(
    file: FileModel,
    outlined: readonly DeclarationModel[] = [],
  ): (DeclarationModel | undefined)[] {
    const all: (DeclarationModel | undefined)[] = []
    file.facts('declarations').forEach((fact, index) => {
      const parent = fact.parent === undefined ? undefined : all[fact.parent]
      if (fact.parent !== undefined && !parent) return all.push(undefined)
      const declaration = outlined[index] ?? new DeclarationModel(file, index, fact.kind)
      declaration.#decoded = { fact, parent, children: [] }
      if (parent) parent.#details.children.push(declaration)
      all.push(declaration)
    })
    return all
  }

  get #details(): Details {
    return this.#decoded ?? this.file.declarations[this.index]!.#decoded!
  }

  get fact(): DeclarationFact {
    return this.#details.fact
  }

  get parent(): DeclarationModel | undefined {
    return this.#details.parent
  }

  get original(): DeclarationModel | undefined {
    return this.#details.written
  }

  get name(): string {
    return this.fact.name
  }

  get line(): number {
    return this.fact.line
  }

  get column(): number {
    return this.fact.column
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
    return this.#details.step ? this.#typed.node : this.codebase.checker.declaration(this.file, this.fact)
  }

  get label(): string {
    const kind = this.kind === 'typeAlias' ? 'type' : this.kind
    if (kind === 'constructor') return `constructor of ${this.parent!.qualifiedName}`
    return `${this.fact.static ? 'static ' : ''}${kind} ${this.qualifiedName}`
  }

  get fingerprint(): string {
    return `${this.file.diskPath} ${this.label}`
  }

  get labelWithPosition(): string {
    return `${this.label} (${this.file.path}:${this.line}:${this.column})`
  }

  get children(): readonly DeclarationModel[] {
    return this.#details.children
  }

  /** Those written in it. */
  get members(): DeclarationModel[] {
    return this.children.filter(
      ({ kind }) => this.kind === 'namespace' || MEMBER_KINDS.some((each) => each === kind),
    )
  }

  /** What the checker says of its type. Throws if the compiler cannot tell, which must never pass for an answer. */
  readType<R extends keyof TypeFacts>(reader: R, aspect: TypeAspect = 'itself'): TypeFacts[R][] {
    return this.#valuesOf(
      this.codebase.checker.ask(() => typeQuestion(this.#address, reader, aspect), [this.file])[0]!,
    )
  }

  /** Loads ts-morph. Never kept: each file that ts-morph loads later makes earlier types stale. */
  types(aspect: TypeAspect): DeclarationType[] {
    return this.#valuesOf(typesOf(this.#typed, aspect, true))
  }

  cannotResolve(name: string): CannotCheckError {
    const what = name === 'any' ? '' : ` (${name})`
    return new CannotCheckError(
      `A type of ${this.labelWithPosition} cannot be resolved${what}. Is an import broken, or a package not installed?`,
    )
  }

  /**
   * The parameters of each overload, and last those of an implementation. None, if it cannot be called.
   * What is not written here is asked of the type.
   */
  signatures(): (readonly DeclarationModel[])[] {
    const { callable, listsMembers, signatures = 1 } = this.fact
    if (callable) {
      const parameters = this.children.filter(({ kind }) => kind === 'parameter')
      return Array.from({ length: signatures }, (_, at) =>
        parameters.filter(({ fact }) => (fact.signature ?? 0) === at),
      )
    }
    if (listsMembers) return this.kind === 'class' ? this.#maker.signatures() : []
    return this.readType('signatures')[0]!.map((parts, signature) =>
      parts.map((part, at) => this.inferredChild(part, ['parameter', signature, at])),
    )
  }

  /** Whether its last signature is that of an implementation, which takes the arguments of all the others. */
  get isImplemented(): boolean {
    return (this.kind === 'class' ? this.#maker : this).fact.implemented === true
  }

  /** A member or a parameter that only its type shows. */
  inferredChild(part: InferredFact, step: TypeStep, written?: DeclarationModel): DeclarationModel {
    return remember((this.#details.adopted ??= new Map()), String(step), () => {
      const fact = { ...part, generic: written?.fact.generic, line: this.line, column: this.column }
      const adopted = new DeclarationModel(this.file, -1, fact.kind)
      adopted.#decoded = { fact, parent: this, children: [], step, written }
      return adopted
    })
  }

  get #maker(): DeclarationModel {
    return this.children.find(({ kind }) => kind === 'constructor')!
  }

  get #address(): TypeAddress {
    const { kind, name, line, column, parent } = this
    const { step } = this.#details
    if (!step) return { kind, name, line, column, optional: this.fact.optional === true, steps: [] }
    const outer = parent!.#address
    return { ...outer, steps: [...outer.steps, step] }
  }

  get #typed(): DeclarationType {
    const address = this.#address
    return typeAt(address, this.codebase.checker.declaration(this.file, address))
  }

  #valuesOf<T>(found: TypeAnswer<T>): T[] {
    if ('missing' in found) throw this.cannotResolve(found.missing)
    return found.values
  }
}
