import type { Node } from 'ts-morph'
import { Typed, type TypedPart } from '../checker/typed'
import { CannotCheckError } from '../support/errors'
import type { DeclarationFact, DeclarationKind } from '../facts/facts'
import { listed, plural } from '../support/text'
import type { ProjectFile } from './file'
import { lineageOf } from './names/heritage'
import { Subject } from '../language/subjects/subject'

const MEMBER_KINDS = new Set<DeclarationKind>(['method', 'property', 'constructor'])

/**
 * A class, function, member, parameter or other declaration.
 * @example expect(file.export('Cart').member('total')).toBeReadonly()
 */
export class Declaration<K extends DeclarationKind = DeclarationKind> extends Subject<Declaration<K>> {
  readonly name: string
  readonly kind: K
  /** The file that declares it. */
  readonly file: ProjectFile
  /** Where its name stands. */
  readonly line: number
  readonly column: number
  readonly #fact: DeclarationFact
  readonly #index: number
  readonly #parent: Declaration | undefined
  readonly #children: Declaration[] = []
  /** For a member or a parameter that only a type shows. */
  readonly #findTyped: (() => Typed) | undefined

  /** @internal */
  constructor(
    file: ProjectFile,
    fact: DeclarationFact,
    index: number,
    parent?: Declaration,
    findTyped?: () => Typed,
  ) {
    super(file.codebase)
    this.name = fact.name
    this.kind = fact.kind as K
    this.file = file
    this.line = fact.line
    this.column = fact.column
    this.#fact = fact
    this.#index = index
    this.#parent = parent
    this.#findTyped = findTyped
  }

  /** @internal A parent's fact always comes before its children's. */
  static allOf(file: ProjectFile): (Declaration | undefined)[] {
    const all: (Declaration | undefined)[] = []
    file.facts('declarations').forEach((fact, index) => {
      const parent = fact.parent === undefined ? undefined : all[fact.parent]
      const declaration =
        fact.parent === undefined || parent ? new Declaration(file, fact, index, parent) : undefined
      all.push(declaration)
      if (parent) parent.#children.push(declaration!)
    })
    return all
  }

  /** With the names of what it is declared in. @example method.qualifiedName // 'Cart.add' */
  get qualifiedName(): string {
    const outer = this.#parent?.qualifiedName
    if (outer === undefined) return this.name
    return this.kind === 'parameter' ? `${outer}(${this.name})` : `${outer}.${this.name}`
  }

  /** Its ts-morph node. Asking for it loads ts-morph. @example declaration.node.getText() */
  get node(): Node {
    return this.#findTyped?.().node ?? this.codebase.checker.declaration(this.file, this.#fact)
  }

  /**
   * A parameter, counted from 0; for a class, its constructor's. Throws if there is none.
   * @example expect(file.export('render').parameter(0)).toHaveType('object')
   */
  parameter(index: number): Declaration<'parameter'> {
    const parameters = this.parameters()
    const found = parameters?.[index]
    if (found) return found as Declaration<'parameter'>
    const has = parameters ? `has ${plural(parameters.length, 'parameter')}` : 'cannot be called'
    throw new CannotCheckError(`${this.place} ${has}, so it has none at index ${index}.`)
  }

  /**
   * A member, its own or inherited. Throws if there is none.
   * @example expect(file.export('Cart').member('create')).toBeStatic()
   */
  member(name: string): Declaration {
    const [found] = this.membersNamed(name)
    if (found) return found
    const names = this.members.map((member) => member.name)
    throw new CannotCheckError(
      `${this.place} has no member ${name}${names.length > 0 ? `; it has ${listed(names)}` : ''}.`,
    )
  }

  /** @internal */
  get label(): string {
    const kind = this.kind === 'typeAlias' ? 'type' : this.kind
    if (kind === 'constructor') return `constructor of ${this.#parent!.qualifiedName}`
    return `${this.#fact.static ? 'static ' : ''}${kind} ${this.qualifiedName}`
  }

  /** @internal */
  override get fingerprint(): string {
    return `${this.file.diskPath} ${this.label}`
  }

  /** @internal */
  get place(): string {
    return `${this.label} (${this.file.path}:${this.line}:${this.column})`
  }

  /** @internal */
  get fact(): DeclarationFact {
    return this.#fact
  }

  /** @internal */
  get index(): number {
    return this.#index
  }

  /** @internal */
  get parent(): Declaration | undefined {
    return this.#parent
  }

  /** @internal */
  get children(): readonly Declaration[] {
    return this.#children
  }

  /** @internal Those written in it. */
  get members(): Declaration[] {
    return this.#children.filter(({ kind }) => (this.kind === 'namespace' ? true : MEMBER_KINDS.has(kind)))
  }

  /** @internal Loads ts-morph. Never kept: each file that ts-morph loads later makes earlier types stale. */
  get typed(): Typed {
    return this.#findTyped?.() ?? Typed.of(this.node, this.#fact.optional === true)
  }

  /** @internal Throws if the compiler cannot tell the type, which must never pass for an answer. */
  resolved(typed: Typed = this.typed, deep: boolean = false): Typed {
    const missing = typed.unresolved(deep)
    if (missing === undefined) return typed
    const what = missing === 'any' ? '' : ` (${missing})`
    throw new CannotCheckError(
      `A type of ${this.place} cannot be resolved${what}. Is an import broken, or a package not installed?`,
    )
  }

  /** @internal Nothing, if it cannot be called. What is not written here is asked of the type. */
  parameters(): readonly Declaration[] | undefined {
    if (this.#fact.callable) return this.#children.filter(({ kind }) => kind === 'parameter')
    if (this.kind === 'class') return this.members.find(({ kind }) => kind === 'constructor')?.parameters()
    return this.#fact.shaped
      ? undefined
      : this.resolved()
          .parameters()
          ?.map(({ fact }, at) => this.#adopt(fact, () => this.typed.parameters()![at]!.typed))
  }

  /** @internal Instance members first. What is not written out is asked of the type. */
  membersNamed(name: string): Declaration[] {
    if (!this.#fact.shaped) {
      const part = this.resolved().member(name)
      return part ? [this.#adopt(part.fact, () => this.typed.member(name)!.typed)] : []
    }
    const own = (holder: Declaration): Declaration[] =>
      holder.members.filter((member) => member.name === name)
    const inherited = (): Declaration[] =>
      lineageOf(this).extended.flatMap((base) => base.declarations.flatMap(own))
    const found = own(this).length > 0 ? own(this) : inherited().slice(0, 1)
    return found.sort((a, b) => Number(a.fact.static ?? false) - Number(b.fact.static ?? false))
  }

  #adopt(fact: TypedPart['fact'], findTyped: () => Typed): Declaration {
    return new Declaration(this.file, { ...fact, line: this.line, column: this.column }, -1, this, findTyped)
  }
}
