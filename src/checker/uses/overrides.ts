// The members that a file's classes and interfaces override or implement.
import { type CompiledFile, type CheckerQuestion } from '../question'
import { LocationTable, type NodeLocation } from './locations'
import { alternativesOf, withSupertypes, typesWithMember, shownName, walk } from './receivers'

export interface Overrides {
  locations: NodeLocation[]
  /** Indexes of places. A member may be inherited, and implement an interface only through its heir. */
  pairs: [member: number, overridden: number][]
  /** The members of types that have a base which cannot be resolved, each with that base as written. */
  withUnresolvedBase: [member: number, written: string][]
}

function findOverrides(compiled: CompiledFile): Overrides {
  const { ts, checker, source } = compiled
  const places = new LocationTable(compiled)
  const found: Overrides = { locations: places.list, pairs: [], withUnresolvedBase: [] }
  walk(source, (node) => {
    if ((!ts.isClassLike(node) && !ts.isInterfaceDeclaration(node)) || !node.heritageClauses) return
    const written = node.heritageClauses.flatMap((clause) => clause.types)
    const bases = written.flatMap((base) => alternativesOf(compiled, checker.getTypeAtLocation(base)))
    const ancestry = withSupertypes(compiled, bases)
    const lost = written.find((base) => checker.getTypeAtLocation(base).flags & ts.TypeFlags.Any)
    const symbol = checker.getTypeAtLocation(node).getSymbol()
    for (const member of symbol ? checker.getDeclaredTypeOfSymbol(symbol).getProperties() : []) {
      const name = String(member.escapedName).startsWith('__@') ? String(member.escapedName) : member.name
      if (name.startsWith('#')) continue
      const own = places.of(member.declarations ?? [])
      const others = typesWithMember(compiled, ancestry, name).flatMap(([, each]) => each.declarations ?? [])
      for (const index of own) {
        for (const other of others.map((each) => places.ofAny(each)))
          if (!own.includes(other)) found.pairs.push([index, other])
        if (lost) found.withUnresolvedBase.push([index, `${lost.expression.getText()}.${shownName(name)}`])
      }
    }
  })
  return found
}

export const OVERRIDES: CheckerQuestion<Overrides> = { name: 'overrides', answer: findOverrides }
