// The members of a type, however it came by them: through a mapped type, an intersection or a package's base.
import type { Node, Symbol as TypeSymbol, Type } from 'ts-morph'
import type { DeclarationFact } from '../../facts/declarations'
import { firstOf } from '../../support/collections'
import { declarationSiteOf, type DeclarationSite } from '../question'
import { callIfPresent, heritageOf, isInstalled, isKind, isUnresolved, nameIn, symbolAt } from './nodes'

/** A member or a parameter that only the type shows. */
export interface InferredFact extends Omit<DeclarationFact, 'line' | 'column'> {
  /** Where it is written. */
  site?: DeclarationSite
}

export interface TypeShape {
  members: InferredFact[]
  /** What can be assigned to: properties, and index signatures as `[string]`. */
  mutable: string[]
  /** It is made of objects alone, and something is known of each. */
  isObject: boolean
  /** A base or a part that the compiler could not find, and that may have more members. */
  unresolvedName?: string
}

/** `CheckFlags.Readonly`, which mapped types, intersections and `as const` set, and which has never changed its value. */
const READONLY = 8

export function shapeOf(type: Type, statics: Type | undefined, node: Node): TypeShape {
  const sides = statics ? [type, statics] : [type]
  const alternatives = sides.flatMap((side) => (side.isUnion() ? side.getUnionTypes() : side))
  const parts = alternatives.flatMap((each) => (each.isIntersection() ? each.getIntersectionTypes() : each))
  const gap = gapIn([node, ...(type.getSymbol()?.getDeclarations() ?? [])])
  // The class's own static members are meant, and not those of every function, which a factory's type may list.
  const listed = (side: Type): TypeSymbol[] =>
    membersOf(side).filter((symbol) => !(statics && isOfEveryFunction(symbol)))
  const mutable = alternatives.flatMap((each) => [
    ...listed(each).flatMap((symbol) => (isMethod(symbol) || isReadonly(symbol) ? [] : nameOf(symbol))),
    // The compiler gives the heir of an `any` an index signature.
    ...indexesOf(each, node).flatMap(({ isReadonly: fixed, key }) => (fixed || gap ? [] : `[${key}]`)),
  ])
  const isKnown = (part: Type): boolean =>
    part.isObject() &&
    (part.isClassOrInterface() || part.getProperties().length + indexesOf(part, node).length > 0)
  return {
    members: sides.flatMap((side) =>
      listed(side).map((symbol) => ({ ...memberPart(symbol), static: side === statics || undefined })),
    ),
    mutable: [...new Set(mutable)],
    isObject: parts.every(isKnown),
    unresolvedName: gap,
  }
}

export function membersOf(type: Type): TypeSymbol[] {
  const isOfClass = (symbol: TypeSymbol): boolean =>
    symbol.getName() === 'prototype' && symbol.getDeclarations().length === 0
  return type
    .getApparentType()
    .getProperties()
    .filter((symbol) => !isOfClass(symbol))
}

function isOfEveryFunction(member: TypeSymbol): boolean {
  const holder = member.getDeclarations()[0]?.getParent()
  return (
    holder !== undefined &&
    isInstalled(holder) &&
    /^(?:Newable)?Function$/.test(callIfPresent(holder, 'getName') ?? '')
  )
}

/** The compiler numbers a name such as `[Symbol.iterator]` anew in each program. */
export function nameOf(symbol: TypeSymbol): string {
  const name = symbol.getName()
  return name.startsWith('__@')
    ? (callIfPresent<Node>(symbol.getDeclarations()[0], 'getNameNode')?.getText() ?? name)
    : name
}

export function inferredFactOf(
  symbol: TypeSymbol,
  kind: InferredFact['kind'],
  optional: boolean,
): InferredFact {
  const [node] = symbol.getDeclarations()
  return {
    kind,
    name: nameOf(symbol),
    optional,
    initializer: callIfPresent(node, 'getInitializer') !== undefined,
    async: callIfPresent(node, 'isAsync'),
    site: node && declarationSiteOf(node.compilerNode),
  }
}

function memberPart(symbol: TypeSymbol): InferredFact {
  const [node] = symbol.getDeclarations()
  return {
    ...inferredFactOf(symbol, isMethod(symbol) ? 'method' : 'property', symbol.isOptional()),
    readonly: isReadonly(symbol),
    abstract: callIfPresent(node, 'isAbstract'),
    visibility: callIfPresent(node, 'getScope'),
  }
}

const isMethod = (symbol: TypeSymbol): boolean =>
  symbol.getDeclarations().some((node) => isKind(node, /^Method/))

function isReadonly(symbol: TypeSymbol): boolean {
  type Checked = { checkFlags?: number }
  const inner = symbol.compilerSymbol as Checked & { links?: Checked }
  if ((inner.links?.checkFlags ?? inner.checkFlags ?? 0) & READONLY) return true
  // A mapped type's property has none, and so none of the modifiers that it was mapped from.
  const node = symbol.getValueDeclaration()
  if (!node) return false
  if (isKind(node, /Accessor$/)) return symbol.getDeclarations().every((each) => isKind(each, /^Get/))
  return (
    isKind(node, /^EnumMember$/) ||
    callIfPresent(node, 'isReadonly') === true ||
    symbol.compilerSymbol.getJsDocTags().some((tag) => tag.name === 'readonly')
  )
}

function indexesOf(type: Type, node: Node): { key: string; isReadonly: boolean }[] {
  const checker = node.getProject().getTypeChecker().compilerObject
  return checker
    .getIndexInfosOfType(type.compilerType)
    .map((info) => ({ key: checker.typeToString(info.keyType), isReadonly: info.isReadonly }))
}

/** The compiler drops a base that it cannot find without a trace, so this goes by what is written. */
function gapIn(start: Node[]): string | undefined {
  const pending = new Set(start)
  return firstOf(pending, (node) => {
    const name = nameIn(node)
    const declarations = (name && symbolAt(name)?.getDeclarations()) ?? []
    const isBase = isKind(node, /^ExpressionWithTypeArguments$/)
    if (name && (isUnresolved(node.getType()) || (isBase && node.getType().isAny())))
      return name.getText().replace(/\(.+/s, '(…)')
    const isAlias = declarations.some((each) => isKind(each, /^TypeAlias/))
    const next = [
      ...declarations,
      ...heritageOf(node, 'extends'),
      // The arguments of a class or an interface change the types of its members, and never their names.
      ...(isAlias ? (callIfPresent<Node[]>(node, 'getTypeArguments') ?? []) : []),
      ...(isKind(node, /^(?:Union|Intersection)Type$/) ? callIfPresent<Node[]>(node, 'getTypeNodes')! : []),
      ...(isBase ? classesIn(node.getType()) : []),
    ]
    for (const each of [...next, callIfPresent<Node>(node, 'getTypeNode')]) if (each) pending.add(each)
    return undefined
  })
}

function classesIn(type: Type): Node[] {
  const parts = type.isIntersection() ? type.getIntersectionTypes() : [type]
  return parts.flatMap((part) => part.getSymbol()?.getDeclarations() ?? [])
}
