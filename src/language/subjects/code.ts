// A file and a declaration, as a spec sees them. Each leads to the other.
import type { Node, SourceFile } from 'ts-morph'
import type { DeclarationKind } from '../../facts/declarations'
import type { DeclarationModel } from '../../model/declaration'
import type { ElementModel } from '../../model/element'
import type { Dependency, FileModel } from '../../model/file'
import { dependenciesWithTiming } from '../../model/imports/timing'
import { declarationsOfExport, describeExports, exportsOf } from '../../model/names/exports'
import { membersNamed } from '../../model/names/members'
import { CannotCheckError } from '../../support/errors'
import { listed, plural } from '../../support/text'
import type { ConditionContext } from '../rules/contracts'
import { contextOf, Subject, subjectFor } from './subject'

abstract class Single<E> extends Subject<E> {
  /** @internal */
  abstract get model(): FileModel | DeclarationModel

  /** @internal */
  get label(): string {
    return this.model.label
  }

  /** @internal */
  get fingerprint(): string {
    return this.model.fingerprint
  }

  /** @internal */
  elements(): readonly ElementModel[] {
    return [this.model]
  }

  /** @internal */
  context(): ConditionContext {
    return contextOf(this.model)
  }

  /** @internal */
  covers(path: string): boolean {
    return this.model.kind === 'file' && this.model.covers(path)
  }
}

/**
 * A source file of a project.
 * @example expect(project.file('src/ui/cart.ts')).toHaveNamedExport('render')
 */
export class ProjectFile extends Single<ProjectFile> {
  /** From the project's root, with forward slashes. */
  readonly path: string
  readonly #model: FileModel

  /** @internal */
  constructor(model: FileModel) {
    super(model.codebase)
    this.path = model.path
    this.#model = model
  }

  /** @example if (element.kind === 'file') console.log(element.path) */
  get kind(): 'file' {
    return 'file'
  }

  /** The last part of its path. @example file.name // 'cart.ts' */
  get name(): string {
    return this.#model.name
  }

  /** @example file.dependencies.map((dependency) => dependency.specifier) */
  get dependencies(): readonly Dependency[] {
    return dependenciesWithTiming(this.#model)
  }

  /** Its ts-morph node. Asking for it loads ts-morph. @example file.node.getEndLineNumber() */
  get node(): SourceFile {
    return this.#model.node
  }

  /**
   * The declaration behind an export, wherever it is declared. Throws if there is none.
   * @example expect(file.export('render')).toHaveParameterCount(1)
   */
  export(name: string): Declaration {
    if (exportsOf(this.#model).names.has(name))
      return declarationSubject(declarationsOfExport(this.#model, name)[0]!)
    throw new CannotCheckError(`${this.path} does not export ${name}; ${describeExports(this.#model)}.`)
  }

  /** @internal */
  get model(): FileModel {
    return this.#model
  }
}

/**
 * A class, function, member, parameter or other declaration.
 * @example expect(file.export('Cart').member('total')).toBeReadonly()
 */
export class Declaration<K extends DeclarationKind = DeclarationKind> extends Single<Declaration<K>> {
  readonly name: string
  readonly kind: K
  /** The file that declares it. */
  readonly file: ProjectFile
  /** Where its name stands. */
  readonly line: number
  readonly column: number
  readonly #model: DeclarationModel

  /** @internal */
  constructor(model: DeclarationModel) {
    super(model.codebase)
    this.name = model.name
    this.kind = model.kind as K
    this.file = fileSubject(model.file)
    this.line = model.line
    this.column = model.column
    this.#model = model
  }

  /** With the names of what it is declared in. @example method.qualifiedName // 'Cart.add' */
  get qualifiedName(): string {
    return this.#model.qualifiedName
  }

  /** Its ts-morph node. Asking for it loads ts-morph. @example declaration.node.getText() */
  get node(): Node {
    return this.#model.node
  }

  /**
   * A parameter, counted from 0; for a class, its constructor's. Throws if there is none.
   * @example expect(file.export('render').parameter(0)).toHaveType('object')
   */
  parameter(index: number): Declaration<'parameter'> {
    const signatures = this.#model.signatures()
    // An implementation's, or else that of the first overload that has one.
    const found = [...(this.#model.isImplemented ? signatures.slice(-1) : []), ...signatures].find(
      (each) => each[index],
    )?.[index]
    if (found) return declarationSubject(found) as Declaration<'parameter'>
    const has =
      signatures.length > 0
        ? `has ${plural(Math.max(...signatures.map(({ length }) => length)), 'parameter')}`
        : 'cannot be called'
    throw new CannotCheckError(`${this.#model.labelWithPosition} ${has}, so it has none at index ${index}.`)
  }

  /**
   * A member, its own or inherited. Throws if there is none.
   * @example expect(file.export('Cart').member('create')).toBeStatic()
   */
  member(name: string): Declaration {
    const [found] = membersNamed(this.#model, name)
    if (found) return declarationSubject(found)
    const names = this.#model.members.map((member) => member.name)
    throw new CannotCheckError(
      `${this.#model.labelWithPosition} has no member ${name}${names.length > 0 ? `; it has ${listed(names)}` : ''}.`,
    )
  }

  /** @internal */
  get model(): DeclarationModel {
    return this.#model
  }
}

export function fileSubject(model: FileModel): ProjectFile {
  return subjectFor(model, () => new ProjectFile(model))
}

export function declarationSubject(model: DeclarationModel): Declaration {
  return subjectFor(model, () => new Declaration(model))
}
