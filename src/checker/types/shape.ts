// The members of a type, also those that are not written in its declaration: they may come from a mapped type, an
// intersection, or a base class in a package.
import type { Node, Symbol as TypeSymbol, Type } from 'ts-morph'
import type { DeclarationFact } from '../../facts/declarations'
import { firstOf } from '../../support/collections'
import { declarationSiteOf, type DeclarationSite } from '../question'
import { callIfPresent, heritageOf, isInstalled, isKind, isUnresolved, nameIn, symbolAt } from './nodes'

/** The fact for a member or a parameter that the checker found, and the scanner could not: `id` of `Partial<User>`. */
export interface InferredFact extends Omit<DeclarationFact, 'line' | 'column'> {
  /** Where it is originally declared. */
  site?: DeclarationSite
}

export interface TypeShape {
  members: InferredFact[]
  /** The names of the properties that can be assigned to. An index signature is listed as `[string]`. */
  mutable: string[]
  /** Whether it consists only of object types, none of which is a bare `{}`. */
  isObject: boolean
  /** A base or a constituent that the compiler could not find, and which may have more members. */
  unresolvedName?: string
}

/**
 * The compiler's `CheckFlags.Readonly`, which mapped types, intersections and `as const` set. It is 8 in every version.
 */
const READONLY = 8

export function shapeOf(type: Type, statics: Type | undefined, node: Node): TypeShape {
  // A class has two sides: the instance and the statics.
  const sides = statics ? [type, statics] : [type]
  const alternatives = sides.flatMap((side) => (side.isUnion() ? side.getUnionTypes() : side))
  const parts = alternatives.flatMap((each) => (each.isIntersection() ? each.getIntersectionTypes() : each))
  const unresolvedName = firstUnresolvedName([node, ...(type.getSymbol()?.getDeclarations() ?? [])])
  // The type of a class that a factory returns may also list `call`, `bind` and the other members of `Function`.
  const listed = (side: Type): TypeSymbol[] =>
    membersOf(side).filter((symbol) => !(statics && isFunctionMember(symbol)))
  const mutable = alternatives.flatMap((each) => [
    ...listed(each).flatMap((symbol) => (isMethod(symbol) || isReadonly(symbol) ? [] : nameOf(symbol))),
    // A class whose base is unresolved gets an index signature from the compiler, which nobody wrote.
    ...indexesOf(each, node).flatMap(({ isReadonly: fixed, key }) =>
      fixed || unresolvedName ? [] : `[${key}]`,
    ),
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
    unresolvedName,
  }
}

export function membersOf(type: Type): TypeSymbol[] {
  const isPrototype = (symbol: TypeSymbol): boolean =>
    symbol.getName() === 'prototype' && symbol.getDeclarations().length === 0
  return type
    .getApparentType()
    .getProperties()
    .filter((symbol) => !isPrototype(symbol))
}

function isFunctionMember(member: TypeSymbol): boolean {
  const holder = member.getDeclarations()[0]?.getParent()
  return (
    holder !== undefined &&
    isInstalled(holder) &&
    /^(?:Newable)?Function$/.test(callIfPresent(holder, 'getName') ?? '')
  )
}

/**
 * The compiler calls `[Symbol.iterator]` `__@iterator@12`, with another number in each program, so this uses the source
 * text.
 */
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
  // A mapped type's property has no value declaration, and does not take the modifiers of its original from here.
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

/**
 * The compiler silently drops a base type that it cannot find, so this searches the declarations as they are written.
 */
function firstUnresolvedName(start: Node[]): string | undefined {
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
      // The type arguments of an alias can decide its members, as in `Omit<Missing, 'id'>`. Those of a class cannot.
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
