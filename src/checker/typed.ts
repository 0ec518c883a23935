// Questions about a type. The nodes may come from the user's ts-morph, of another version than ours, so
// this asks through methods and names only, never through the compiler's numbered enums.
import type { Node, Signature, Symbol as TypeSymbol, Type } from 'ts-morph'
import type { DeclarationFact } from '../facts/declarations'

export type TypeCategory = 'object' | 'array' | 'function'

/** A member or a parameter that only the type shows. */
export interface TypedPart {
  fact: Omit<DeclarationFact, 'line' | 'column'>
  typed: Typed
}

/** NoTruncation and UseAliasDefinedOutsideCurrentScope, which have kept their values in every version. */
const PRINT_FLAGS = 1 | 16384
const DEEPEST_LOOK = 4

function ask<T>(node: Node | undefined, method: string): T | undefined {
  return (node as unknown as Record<string, (() => T) | undefined> | undefined)?.[method]?.()
}

export class Typed {
  constructor(
    readonly type: Type,
    readonly node: Node,
    /** It may be left out, which adds an `undefined` to its type that nobody wrote. */
    private readonly optional: boolean = false,
    /** Its annotation. */
    private readonly written?: Node,
  ) {}

  static of(node: Node, optional: boolean): Typed {
    const kind = node.getKindName()
    const file = node.getSourceFile()
    // What an assignment declares has its type on its symbol: `exports.a = …`, `this.a = …`, `export default …`.
    const symbol =
      kind === 'ExportAssignment'
        ? file.getSymbol()?.getExport(ask(node, 'isExportEquals') ? 'export=' : 'default')
        : ask<Node>(node, 'getLeft')?.getSymbol()
    const declared = symbol?.getAliasedSymbol() ?? symbol
    return new Typed(
      declared?.getTypeAtLocation(file) ?? node.getType(),
      node,
      optional,
      ask(node, 'getTypeNode'),
    )
  }

  get text(): string {
    return this.#print(this.type)
  }

  /** The ways to write it: as printed, with literals widened, without an optional's `undefined`, and as annotated. */
  get spellings(): string[] {
    const texts = [this.text, this.#print(this.type.getBaseTypeOfLiteralType())]
    if (this.optional) texts.push(this.text.replace(/ \| undefined$/, ''))
    return this.written ? [...texts, this.written.getText()] : texts
  }

  is(category: TypeCategory): boolean {
    const parts = this.#alternatives().filter((part) => !(this.optional && part.isUndefined()))
    return parts.length > 0 && parts.every((part) => this.#categoryOf(part) === category)
  }

  get isNullable(): boolean {
    return this.#alternatives().some((part) => part.isNull() || part.isUndefined())
  }

  /** The name of a type in it that the compiler could not find. `deep` looks inside the type too. */
  unresolved(deep: boolean): string | undefined {
    const seen = new Set<Type>([this.type])
    let level = [this.type]
    for (let depth = 0; depth < (deep ? DEEPEST_LOOK : 1); depth++) {
      const missing = level.find(isUnresolved)
      if (missing) return ask<Node>(this.node, 'getTypeNode')?.getText() ?? this.#print(missing)
      level = level.flatMap((type) => this.#partsOf(type)).filter((type) => seen.size < seen.add(type).size)
    }
    return undefined
  }

  /** One for each overload. None, if it cannot be called. */
  returnTypes(): Typed[] {
    return this.#present()
      .getCallSignatures()
      .map(
        (signature) => new Typed(signature.getReturnType(), this.node, false, this.#writtenReturn(signature)),
      )
  }

  elementTypes(): Typed[] {
    const type = this.#present()
    const elements = type.isTuple()
      ? type.getTupleElements()
      : this.#categoryOf(type) === 'array'
        ? [type.getNumberIndexType()]
        : []
    return elements.flatMap((element) => (element ? new Typed(element, this.node) : []))
  }

  memberNames(): string[] {
    return this.#present()
      .getApparentType()
      .getProperties()
      .map((symbol) => symbol.getName())
  }

  member(name: string): TypedPart | undefined {
    const symbol = this.#present().getApparentType().getProperty(name)
    if (!symbol) return undefined
    const [node] = symbol.getDeclarations()
    const isMethod = node?.getKindName().startsWith('Method')
    const part = this.#part(symbol, isMethod ? 'method' : 'property', symbol.isOptional())
    return {
      ...part,
      fact: { ...part.fact, readonly: ask(node, 'isReadonly'), visibility: ask(node, 'getScope') },
    }
  }

  /** Nothing, if it cannot be called. */
  parameters(): TypedPart[] | undefined {
    const signature = this.#present().getCallSignatures().at(-1)
    return signature
      ?.getParameters()
      .map((symbol) =>
        this.#part(symbol, 'parameter', ask(symbol.getDeclarations()[0], 'isOptional') ?? false),
      )
  }

  #part(symbol: TypeSymbol, kind: DeclarationFact['kind'], optional: boolean): TypedPart {
    const [node] = symbol.getDeclarations()
    const initializer = ask(node, 'getInitializer') !== undefined
    return {
      fact: { kind, name: symbol.getName(), optional, initializer, async: ask(node, 'isAsync') },
      typed: new Typed(symbol.getTypeAtLocation(this.node), node ?? this.node, optional),
    }
  }

  /** Only from this file: another's annotation may be in terms of type parameters that mean nothing here. */
  #writtenReturn(signature: Signature): Node | undefined {
    const declaration = signature.compilerSignature.declaration && signature.getDeclaration()
    return declaration?.getSourceFile() === this.node.getSourceFile()
      ? ask(declaration, 'getReturnTypeNode')
      : undefined
  }

  #present(): Type {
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

/** The compiler stands an `any` of its own in for what it cannot find. */
function isUnresolved(type: Type): boolean {
  return type.isAny() && (type.compilerType as { intrinsicName?: string }).intrinsicName !== 'any'
}
