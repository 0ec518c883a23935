import type { Node } from 'ts-morph'
import type { DeclarationType } from '../checker/types/declaration-type'
import type { InferredFact } from '../checker/types/shape'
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
import type { DeclarationFact, DeclarationKind } from '../facts/declarations'
import { remember } from '../support/collections'
import { CannotCheckError } from '../support/errors'
import type { Codebase } from './codebase'
import type { FileModel } from './file'
import { isMember } from './kinds'

/** What a declaration has once its file's facts are decoded. */
interface DeclarationData {
  fact: DeclarationFact
  parent: DeclarationModel | undefined
  children: DeclarationModel[]
  /** For an inferred member or parameter: how to get from its parent's type to its own. */
  step?: TypeStep
  /** For an inferred member: the declaration in the project that it comes from. */
  original?: DeclarationModel
  inferredChildren?: Map<string, DeclarationModel>
}

/** A class, function, member or other declaration. */
export class DeclarationModel {
  readonly kind: DeclarationKind
  readonly #data: DeclarationData

  constructor(
    readonly file: FileModel,
    readonly index: number,
    data: DeclarationData,
  ) {
    this.kind = data.fact.kind
    this.#data = data
  }

  /** All declarations of a file. A parent's fact always comes before its children's. */
  static allOf(file: FileModel): (DeclarationModel | undefined)[] {
    const all: (DeclarationModel | undefined)[] = []
    file.facts('declarations').forEach((fact, index) => {
      const parent = fact.parent === undefined ? undefined : all[fact.parent]
      if (fact.parent !== undefined && !parent) return all.push(undefined)
      const declaration = new DeclarationModel(file, index, { fact, parent, children: [] })
      if (parent) parent.#data.children.push(declaration)
      all.push(declaration)
    })
    return all
  }

  get fact(): DeclarationFact {
    return this.#data.fact
  }

  get parent(): DeclarationModel | undefined {
    return this.#data.parent
  }

  get original(): DeclarationModel | undefined {
    return this.#data.original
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
    return this.#data.step ? this.#typed.node : this.codebase.checker.declaration(this.file, this.fact)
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
    return this.#data.children
  }

  /** The members that are written in it, without inherited ones. */
  get members(): DeclarationModel[] {
    return this.children.filter((child) => this.kind === 'namespace' || isMember(child))
  }

  /** Asks the checker about its type. Throws if the type cannot be resolved, which must never count as an answer. */
  readType<R extends keyof TypeFacts>(reader: R, aspect: TypeAspect = 'itself'): TypeFacts[R][] {
    return this.#valuesOf(
      this.codebase.checker.ask(() => typeQuestion(this.#address, reader, aspect), [this.file])[0]!,
    )
  }

  /** Loads ts-morph. The result is not kept, since each file that ts-morph loads later makes earlier types stale. */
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
   * The parameters of each overload, and last those of the implementation. Empty if it cannot be called. Where they are
   * not written out, as in `const f: Handler`, they come from its type.
   */
  signatures(): (readonly DeclarationModel[])[] {
    const { callable, listsMembers, signatures = 1 } = this.fact
    if (callable) {
      const parameters = this.children.filter(({ kind }) => kind === 'parameter')
      return Array.from({ length: signatures }, (_, at) =>
        parameters.filter(({ fact }) => (fact.signature ?? 0) === at),
      )
    }
    if (listsMembers) return this.kind === 'class' ? this.#constructorModel.signatures() : []
    return this.readType('signatures')[0]!.map((parts, signature) =>
      parts.map((part, at) => this.inferredChild(part, ['parameter', signature, at])),
    )
  }

  /** Whether its last signature is that of an implementation, which takes the arguments of all the others. */
  get isImplemented(): boolean {
    return (this.kind === 'class' ? this.#constructorModel : this).fact.implemented === true
  }

  /** The model of a member or a parameter that is not written here, and that only the checker can infer. */
  inferredChild(part: InferredFact, step: TypeStep, original?: DeclarationModel): DeclarationModel {
    return remember((this.#data.inferredChildren ??= new Map()), String(step), () => {
      const fact = { ...part, generic: original?.fact.generic, line: this.line, column: this.column }
      return new DeclarationModel(this.file, -1, { fact, parent: this, children: [], step, original })
    })
  }

  get #constructorModel(): DeclarationModel {
    return this.children.find(({ kind }) => kind === 'constructor')!
  }

  get #address(): TypeAddress {
    const { kind, name, line, column, parent } = this
    const { step } = this.#data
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
