// A declaration's type as a live ts-morph object, with the ways in which the readers look at it.
import type { Node, Signature, Symbol as TypeSymbol, Type } from 'ts-morph'
import { callIfPresent, isUnresolved } from './nodes'
import { inOneOrder } from './union-orders'
import { membersOf, nameOf, inferredFactOf, type InferredFact } from './shape'

export type TypeCategory = 'object' | 'array' | 'function'

/**
 * `TypeFormatFlags.NoTruncation` and `UseAliasDefinedOutsideCurrentScope`, which have these values in every version.
 */
const PRINT_FLAGS = 1 | 16384
const MAX_SEARCH_DEPTH = 4

export class DeclarationType {
  constructor(
    readonly type: Type,
    readonly node: Node,
    /** For `name?: string`, the compiler adds an `undefined` to the type that nobody wrote. */
    private readonly optional: boolean = false,
    /** The declaration's own type annotation. */
    private readonly written?: Node,
    private readonly isClass: boolean = false,
    /** An annotation that the type is derived from: for an element of `list: Id[]`, that is `Id[]`. */
    readonly source: Node | undefined = written,
  ) {}

  static of(node: Node, optional: boolean, isClass: boolean): DeclarationType {
    const kind = node.getKindName()
    const file = node.getSourceFile()
    // A declaration by assignment has its type on its symbol: `exports.a = …`, `this.a = …`, `export default …`.
    const symbol =
      kind === 'ExportAssignment'
        ? file.getSymbol()?.getExport(callIfPresent(node, 'isExportEquals') ? 'export=' : 'default')
        : callIfPresent<Node>(node, 'getLeft')?.getSymbol()
    const declared = symbol?.getAliasedSymbol() ?? symbol
    return new DeclarationType(
      declared?.getTypeAtLocation(file) ?? node.getType(),
      node,
      optional,
      callIfPresent(node, 'getTypeNode'),
      isClass,
    )
  }

  get text(): string {
    return this.#print(this.type)
  }

  /**
   * The ways to write the type: as printed, with literals widened, without an optional's `undefined`, and as annotated.
   */
  get spellings(): string[] {
    const texts = [this.text, this.#print(this.type.getBaseTypeOfLiteralType())]
    if (this.optional) texts.push(this.text.replace(/ \| undefined$/, ''))
    return texts.map(inOneOrder).concat(this.written?.getText() ?? [])
  }

  /** A union has a category only if all its members have the same one. */
  get category(): TypeCategory | undefined {
    const parts = this.#alternatives().filter((part) => !(this.optional && part.isUndefined()))
    const categories = new Set(parts.map((part) => this.#categoryOf(part)))
    return categories.size === 1 ? [...categories][0] : undefined
  }

  get isNullable(): boolean {
    const takesAll = (part: Type): boolean => part.isUnknown() || part.isAny()
    return this.#alternatives().some((part) => part.isNull() || part.isUndefined() || takesAll(part))
  }

  /** For a class, the type that has its static members. */
  get statics(): Type | undefined {
    if (!this.isClass) return undefined
    return this.type.getConstructSignatures().length > 0
      ? this.type
      : this.type.getSymbol()?.getTypeAtLocation(this.node)
  }

  /** The type that has the members which are not static. */
  get instance(): Type {
    return this.statics?.getConstructSignatures()[0]?.getReturnType() ?? this.#withoutOptional()
  }

  /** The text of the type, if the compiler could not find it. With `deep`, a nested type counts too. */
  unresolved(deep: boolean): string | undefined {
    const seen = new Set<Type>([this.type])
    let level = [this.type]
    for (let depth = 0; depth < (deep ? MAX_SEARCH_DEPTH : 1); depth++) {
      const missing = level.find(isUnresolved)
      if (missing) return callIfPresent<Node>(this.node, 'getTypeNode')?.getText() ?? this.#print(missing)
      level = level.flatMap((type) => this.#partsOf(type)).filter((type) => seen.size < seen.add(type).size)
    }
    return undefined
  }

  /** One for each overload. Empty if the type cannot be called. */
  returnTypes(): DeclarationType[] {
    return this.#withoutOptional()
      .getCallSignatures()
      .map(
        (signature) =>
          new DeclarationType(signature.getReturnType(), this.node, false, this.#writtenReturn(signature)),
      )
  }

  elementTypes(): DeclarationType[] {
    const type = this.#withoutOptional()
    const elements = type.isTuple()
      ? type.getTupleElements()
      : this.#categoryOf(type) === 'array'
        ? [type.getNumberIndexType()]
        : []
    return elements.flatMap((element) =>
      element ? new DeclarationType(element, this.node, false, undefined, false, this.source) : [],
    )
  }

  member(name: string, isStatic: boolean): DeclarationType {
    const symbol = membersOf(isStatic ? this.statics! : this.instance).find((each) => nameOf(each) === name)!
    return this.#typeOf(symbol, symbol.isOptional())
  }

  /** The parameters of each overload. Empty if the type cannot be called. */
  signatures(): InferredFact[][] {
    return this.#withoutOptional()
      .getCallSignatures()
      .map((each) =>
        each.getParameters().map((symbol) => inferredFactOf(symbol, 'parameter', isOptional(symbol))),
      )
  }

  parameter(signature: number, at: number): DeclarationType {
    const symbol = this.#withoutOptional().getCallSignatures()[signature]!.getParameters()[at]!
    return this.#typeOf(symbol, isOptional(symbol))
  }

  #typeOf(symbol: TypeSymbol, optional: boolean): DeclarationType {
    const [node] = symbol.getDeclarations()
    const type = symbol.getTypeAtLocation(this.node)
    return new DeclarationType(
      type,
      node ?? this.node,
      optional,
      undefined,
      false,
      callIfPresent(node, 'getTypeNode'),
    )
  }

  /**
   * The return annotation, but only from the same file: another file's may name type parameters that mean nothing here.
   */
  #writtenReturn(signature: Signature): Node | undefined {
    const declaration = signature.compilerSignature.declaration && signature.getDeclaration()
    return declaration?.getSourceFile() === this.node.getSourceFile()
      ? callIfPresent(declaration, 'getReturnTypeNode')
      : undefined
  }

  #withoutOptional(): Type {
    return this.optional ? this.type.getNonNullableType() : this.type
  }

  #alternatives(): Type[] {
    const type = this.type.isTypeParameter() ? (this.type.getConstraint() ?? this.type) : this.type
    return type.isUnion() ? type.getUnionTypes() : [type]
  }

  #categoryOf(type: Type): TypeCategory | undefined {
    const name = type.getSymbol()?.getName()
    if (type.isArray() || type.isTuple() || name === 'ReadonlyArray') return 'array'
    if (type.getCallSignatures().length > 0 || name === 'Function') return 'function'
    if (type.isIntersection()) {
      const categories = type.getIntersectionTypes().map((part) => this.#categoryOf(part))
      return categories.includes(undefined) ? undefined : categories.includes('array') ? 'array' : 'object'
    }
    return type.isObject() || type.getText() === 'object' ? 'object' : undefined
  }

  #partsOf(type: Type): Type[] {
    const written = type.isAnonymous() && !type.getAliasSymbol()
    const signatures = written ? type.getCallSignatures() : []
    const symbols = [
      ...(written ? type.getProperties() : []),
      ...signatures.flatMap((each) => each.getParameters()),
    ]
    return [
      ...type.getUnionTypes(),
      ...type.getIntersectionTypes(),
      ...type.getTypeArguments(),
      ...type.getAliasTypeArguments(),
      ...signatures.map((signature) => signature.getReturnType()),
      ...symbols.map((symbol) => symbol.getTypeAtLocation(this.node)),
    ]
  }

  #print(type: Type): string {
    return type.getText(this.node, PRINT_FLAGS).replace(/import\("[^"]*"(?:, \{.*?\} \})?\)\./g, '')
  }
}

function isOptional(parameter: TypeSymbol): boolean {
  return callIfPresent(parameter.getDeclarations()[0], 'isOptional') ?? false
}
