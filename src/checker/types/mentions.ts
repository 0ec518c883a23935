// The named types that occur anywhere inside a type. The members of a class or an interface are not inside it.
import type { Node, Symbol as TypeSymbol, Type } from 'ts-morph'
import { declarationSiteOf, type DeclarationSite } from '../question'
import { callIfPresent, intrinsicName, isInstalled, isKind, isUnresolved, nameIn, symbolAt } from './nodes'

export interface Mentions {
  names: string[]
  /** Of those that are not installed. */
  sites: DeclarationSite[]
  /** A part that the compiler could not find, and that may mention anything. */
  unresolvedName?: string
}

const NAMED = /^(?:Class|Interface|Enum|TypeAlias)/
/** A generic type that refers to itself can unfold for ever. */
const MOST_UNFOLDINGS = 50

/** The compiler forgets an alias of a primitive, and the arguments of `Omit` behind an alias, so `written` is read too. */
export function mentionsOf(start: Type, at: Node, written: Node | undefined): Mentions {
  const names = new Set<string>()
  const declarations = new Set<Node>()
  const types = new Set([start])
  const nodes = new Set(written && [written])
  const unfoldings = new Map<TypeSymbol | undefined, number>()
  let gap: string | undefined

  const note = (symbol: TypeSymbol | undefined): void => {
    for (const node of symbol?.getDeclarations().filter((each) => isKind(each, NAMED)) ?? []) {
      names.add(declarationSiteOf(node.compilerNode)[3])
      if (isKind(node, /^EnumMember$/)) note(node.getParent()!.getSymbol())
      if (isInstalled(node)) continue
      declarations.add(node)
      if (isKind(node, /^TypeAlias/)) nodes.add(callIfPresent<Node>(node, 'getTypeNode')!)
    }
  }

  const noteWritten = (node: Node | undefined): void => {
    if (node && !isInstalled(node)) nodes.add(node)
  }

  for (const type of types) {
    const [symbol, alias] = [type.getSymbol(), type.getAliasSymbol()]
    if (isUnresolved(type)) gap ??= alias?.getName() ?? 'any'
    else if (type.isBoolean()) names.add('boolean')
    else if (intrinsicName(type)) names.add(intrinsicName(type)!)
    note(symbol)
    note(alias)
    const isOpen =
      type.isObject() &&
      !type.isArray() &&
      !type.isTuple() &&
      !symbol
        ?.getDeclarations()
        .some((node) => isKind(node, /^(?:Class|Interface|Enum|Module|SourceFile)/)) &&
      !alias?.getDeclarations().some(isInstalled) &&
      unfoldings.set(symbol, (unfoldings.get(symbol) ?? 0) + 1).get(symbol)! <= MOST_UNFOLDINGS
    for (const part of [...argumentsOf(type), ...(isOpen ? contentsOf(type, at, noteWritten) : [])])
      if (part) types.add(part)
  }
  for (const node of nodes) {
    for (const name of [node, ...node.forEachDescendantAsArray()].flatMap((each) => nameIn(each) ?? [])) {
      const symbol = symbolAt(name)
      if (symbol?.getDeclarations().length) note(symbol)
      else if (isUnresolved(name.getParent()!.getType())) names.add((gap = name.getText()))
    }
  }
  return {
    names: [...names],
    sites: [...declarations].map((node) => declarationSiteOf(node.compilerNode)),
    unresolvedName: gap,
  }
}

function argumentsOf(type: Type): (Type | undefined)[] {
  // `T[K]`, `keyof T` and their like keep their operands out of sight, and are only found as written.
  return [
    ...type.getUnionTypes(),
    ...type.getIntersectionTypes(),
    ...type.getTypeArguments(),
    ...type.getAliasTypeArguments(),
    ...(type.isTypeParameter() ? [type.getConstraint(), type.getDefault()] : []),
  ]
}

function contentsOf(
  type: Type,
  at: Node,
  noteWritten: (node: Node | undefined) => void,
): (Type | undefined)[] {
  const signatures = [...type.getCallSignatures(), ...type.getConstructSignatures()]
  const symbols = [...type.getProperties(), ...signatures.flatMap((each) => each.getParameters())]
  for (const symbol of symbols) noteWritten(callIfPresent(symbol.getDeclarations()[0], 'getTypeNode'))
  for (const each of signatures)
    if (each.compilerSignature.declaration)
      noteWritten(callIfPresent(each.getDeclaration(), 'getReturnTypeNode'))
  return [
    ...symbols.map((symbol) => symbol.getTypeAtLocation(at)),
    ...signatures.map((signature) => signature.getReturnType()),
    type.getStringIndexType(),
    type.getNumberIndexType(),
  ]
}
