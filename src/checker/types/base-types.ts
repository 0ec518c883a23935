// The types that a class extends and implements, where the syntax does not tell: `class A extends Timestamped(Base)
// {}`.
import type { Node, Type } from 'ts-morph'
import { declarationSiteOf, type DeclarationSite } from '../question'
import { heritageOf, isInstalled, isKind } from './nodes'

export interface BaseTypes {
  extended: DeclarationSite[]
  implemented: DeclarationSite[]
  /** Whether some base has a type such as `any` or `{}`, which could hide further bases. */
  isVague: boolean
}

export function baseTypesOf(instance: Type): BaseTypes {
  const found = { extended: new Set<Node>(), implemented: new Set<Node>() }
  let isVague = false
  const visit = (type: Type, via: keyof typeof found): void => {
    const parts = type.isIntersection() ? type.getIntersectionTypes() : [type]
    // A mixin returns the intersection of its own class and the base that it was given. Without that base, something is
    // hidden.
    isVague ||= via === 'extended' && parts.every((part) => isOpaque(part) || isMixin(part))
    const nodes = parts.flatMap(declarationsOf).filter((node) => !found[via].has(node))
    for (const node of nodes) found[via].add(node)
    // The bases of an installed package's class are not followed.
    visitBases(
      nodes.filter((node) => !isInstalled(node)),
      via,
    )
  }
  const visitBases = (nodes: Node[], via: keyof typeof found): void => {
    for (const node of nodes) {
      // A mixin's class extends a parameter. The real base is another part of the intersection.
      for (const base of heritageOf(node, 'extends')) if (!isTypeParameter(base)) visit(base.getType(), via)
      for (const contract of heritageOf(node, 'implements')) visit(contract.getType(), 'implemented')
    }
  }
  visitBases(declarationsOf(instance), 'extended')
  const sitesOf = (nodes: Set<Node>): DeclarationSite[] =>
    [...nodes].map((node) => declarationSiteOf(node.compilerNode))
  return { extended: sitesOf(found.extended), implemented: sitesOf(found.implemented), isVague }
}

/** A mapped type without members really has none, whereas `{}` may stand for anything. */
function isOpaque(type: Type): boolean {
  const isMapped = type
    .getSymbol()
    ?.getDeclarations()
    .some((node) => isKind(node, /^MappedType$/))
  if (isMapped && !type.getStringIndexType()) return false
  return declarationsOf(type).length + type.getProperties().length === 0
}

function isTypeParameter(base: Node): boolean {
  return base.getFirstChild()!.getType().isTypeParameter()
}

function isMixin(type: Type): boolean {
  return declarationsOf(type).some((node) => heritageOf(node, 'extends').some(isTypeParameter))
}

function declarationsOf(type: Type): Node[] {
  return (type.getSymbol()?.getDeclarations() ?? []).filter((node) => isKind(node, /^(?:Class|Interface)/))
}
