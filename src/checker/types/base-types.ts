// What a class inherits from by its type, for a base that syntax cannot follow.
import type { Node, Type } from 'ts-morph'
import { declarationSiteOf, type DeclarationSite } from '../question'
import { heritageOf, isInstalled, isKind } from './nodes'

export interface BaseTypes {
  extended: DeclarationSite[]
  implemented: DeclarationSite[]
  /** The type of some base says nothing, as `any` and `{}` do. */
  isVague: boolean
}

export function baseTypesOf(instance: Type): BaseTypes {
  const found = { extended: new Set<Node>(), implemented: new Set<Node>() }
  let isVague = false
  const visit = (type: Type, via: keyof typeof found): void => {
    const parts = type.isIntersection() ? type.getIntersectionTypes() : [type]
    // The base that a mixin was applied to should stand beside its class.
    isVague ||= via === 'extended' && parts.every((part) => saysNothing(part) || isMixin(part))
    const nodes = parts.flatMap(declarationsOf).filter((node) => !found[via].has(node))
    for (const node of nodes) found[via].add(node)
    // The chain ends at a package's class.
    visitBases(
      nodes.filter((node) => !isInstalled(node)),
      via,
    )
  }
  const visitBases = (nodes: Node[], via: keyof typeof found): void => {
    for (const node of nodes) {
      // The `T` that a mixin's class extends stands beside it in the intersection.
      for (const base of heritageOf(node, 'extends')) if (!isParameter(base)) visit(base.getType(), via)
      for (const contract of heritageOf(node, 'implements')) visit(contract.getType(), 'implemented')
    }
  }
  visitBases(declarationsOf(instance), 'extended')
  const sitesOf = (nodes: Set<Node>): DeclarationSite[] =>
    [...nodes].map((node) => declarationSiteOf(node.compilerNode))
  return { extended: sitesOf(found.extended), implemented: sitesOf(found.implemented), isVague }
}

/** A mapped type without members is a worked-out answer, where `{}` is only a placeholder. */
function saysNothing(type: Type): boolean {
  const isMapped = type
    .getSymbol()
    ?.getDeclarations()
    .some((node) => isKind(node, /^MappedType$/))
  if (isMapped && !type.getStringIndexType()) return false
  return declarationsOf(type).length + type.getProperties().length === 0
}

function isParameter(base: Node): boolean {
  return base.getFirstChild()!.getType().isTypeParameter()
}

function isMixin(type: Type): boolean {
  return declarationsOf(type).some((node) => heritageOf(node, 'extends').some(isParameter))
}

function declarationsOf(type: Type): Node[] {
  return (type.getSymbol()?.getDeclarations() ?? []).filter((node) => isKind(node, /^(?:Class|Interface)/))
}
