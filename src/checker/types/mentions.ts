// The named types that occur anywhere inside a type, for `mentioning(…)`: `Promise<{ items: User[] }>` mentions
// `Promise` and `User`. The members of a class or an interface do not count as inside it.
import type { Node, Symbol as TypeSymbol, Type } from 'ts-morph'
import { declarationSiteOf, type DeclarationSite } from '../question'
import { callIfPresent, intrinsicName, isInstalled, isKind, isUnresolved, nameIn, symbolAt } from './nodes'

export interface Mentions {
  names: string[]
  /** Where the project's own types among them are declared. */
  sites: DeclarationSite[]
  /** A type in it that the compiler could not find, and which could therefore mention anything. */
  unresolvedName?: string
}

const NAMED = /^(?:Class|Interface|Enum|TypeAlias)/
/** A generic type that refers to itself, such as `type Nest<T> = { next: Nest<T[]> }`, would expand for ever. */
const MAX_EXPANSIONS = 50

/**
 * The compiler forgets an alias of a primitive (`type Id = string`), and the arguments of an `Omit` behind an alias.
 * So the annotation, `written`, is searched as well.
 */
export function mentionsOf(start: Type, at: Node, written: Node | undefined): Mentions {
  const names = new Set<string>()
  const declarations = new Set<Node>()
  const types = new Set([start])
  const nodes = new Set(written && [written])
  const expansions = new Map<TypeSymbol | undefined, number>()
  let unresolvedName: string | undefined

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
    if (isUnresolved(type)) unresolvedName ??= alias?.getName() ?? 'any'
    else if (type.isBoolean()) names.add('boolean')
    else if (intrinsicName(type)) names.add(intrinsicName(type)!)
    note(symbol)
    note(alias)
    const shouldExpand =
      type.isObject() &&
      !type.isArray() &&
      !type.isTuple() &&
      !symbol
        ?.getDeclarations()
        .some((node) => isKind(node, /^(?:Class|Interface|Enum|Module|SourceFile)/)) &&
      !alias?.getDeclarations().some(isInstalled) &&
      expansions.set(symbol, (expansions.get(symbol) ?? 0) + 1).get(symbol)! <= MAX_EXPANSIONS
    for (const part of [...argumentsOf(type), ...(shouldExpand ? contentsOf(type, at, noteWritten) : [])])
      if (part) types.add(part)
  }
  for (const node of nodes) {
    for (const name of [node, ...node.forEachDescendantAsArray()].flatMap((each) => nameIn(each) ?? [])) {
      const symbol = symbolAt(name)
      if (symbol?.getDeclarations().length) note(symbol)
      else if (isUnresolved(name.getParent()!.getType())) names.add((unresolvedName = name.getText()))
    }
  }
  return {
    names: [...names],
    sites: [...declarations].map((node) => declarationSiteOf(node.compilerNode)),
    unresolvedName,
  }
}

function argumentsOf(type: Type): (Type | undefined)[] {
  // ts-morph does not expose the operands of `T[K]` or `keyof T`, so those are found only in the annotation.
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
