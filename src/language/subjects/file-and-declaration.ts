// The subjects for one file and for one declaration. They share this file because each refers to the other.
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

abstract class SingleSubject<E> extends Subject<E> {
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
export class ProjectFile extends SingleSubject<ProjectFile> {
  /** The path from the project's root, with forward slashes. @example file.path // 'src/ui/cart.ts' */
  readonly path: string
  readonly #model: FileModel

  /** @internal */
  constructor(model: FileModel) {
    super(model.codebase)
    this.path = model.path
    this.#model = model
  }

  /** Tells a file from other elements. @example if (element.kind === 'file') console.log(element.path) */
  get kind(): 'file' {
    return 'file'
  }

  /** The file's name, with its extension. @example file.name // 'cart.ts' */
  get name(): string {
    return this.#model.name
  }

  /**
   * The file's imports, re-exports and `require` calls.
   * @example file.dependencies.map((dependency) => dependency.specifier)
   */
  get dependencies(): readonly Dependency[] {
    return dependenciesWithTiming(this.#model)
  }

  /** The file's ts-morph node. Reading it loads ts-morph. @example file.node.getEndLineNumber() */
  get node(): SourceFile {
    return this.#model.node
  }

  /**
   * The declaration behind an export, even if another file declares it. Throws if there is no such export.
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
export class Declaration<K extends DeclarationKind = DeclarationKind> extends SingleSubject<Declaration<K>> {
  /** The declared name. @example declaration.name // 'Cart' */
  readonly name: string
  /** The kind of declaration. @example declaration.kind // 'class' */
  readonly kind: K
  /** The file that declares it. @example declaration.file.path */
  readonly file: ProjectFile
  /** The line of its name, from 1. @example `${declaration.file.path}:${declaration.line}` */
  readonly line: number
  /** The column of its name, from 1. @example declaration.column // 14 */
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

  /** The name, preceded by those of the enclosing declarations. @example method.qualifiedName // 'Cart.add' */
  get qualifiedName(): string {
    return this.#model.qualifiedName
  }

  /** The declaration's ts-morph node. Reading it loads ts-morph. @example declaration.node.getText() */
  get node(): Node {
    return this.#model.node
  }

  /**
   * The parameter at an index, from 0. For a class, that of its constructor. Throws if there is none.
   * @example expect(file.export('render').parameter(0)).toHaveType('object')
   */
  parameter(index: number): Declaration<'parameter'> {
    const signatures = this.#model.signatures()
    // Prefer the implementation's parameter. Otherwise take that of the first overload that is long enough.
    const found = [...(this.#model.isImplemented ? signatures.slice(-1) : []), ...signatures].find(
      (each) => each[index],
    )?.[index]
    if (found) return declarationSubject(found) as Declaration<'parameter'>
    const has =
      signatures.length > 0
        ? `has ${plural(Math.max(...signatures.map(({ length }) => length)), 'parameter')}`
        : 'cannot be called'
    throw new CannotCheckError(
      `${this.#model.labelWithPosition} ${has}, so it has no parameter at index ${index}.`,
    )
  }

  /**
   * The member with this name, own or inherited. Throws if there is none.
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
