// The members that a file's classes and interfaces override or implement.
import { type CompiledFile, type CheckerQuestion } from '../question'
import { LocationTable, type NodeLocation } from './locations'
import { alternativesOf, withSupertypes, typesWithMember, shownName, walk } from './receivers'

export interface Overrides {
  locations: NodeLocation[]
  /** Indexes into `locations`. In `class B extends A implements I`, a member of A can be paired with one of I. */
  pairs: [member: number, overridden: number][]
  /** The members of types with a base that the compiler cannot find, each with what it may override: `Base.save`. */
  withUnresolvedBase: [member: number, written: string][]
}

function findOverrides(compiled: CompiledFile): Overrides {
  const { ts, checker, source } = compiled
  const locations = new LocationTable(compiled)
  const found: Overrides = { locations: locations.list, pairs: [], withUnresolvedBase: [] }
  walk(source, (node) => {
    if ((!ts.isClassLike(node) && !ts.isInterfaceDeclaration(node)) || !node.heritageClauses) return
    const written = node.heritageClauses.flatMap((clause) => clause.types)
    const bases = written.flatMap((base) => alternativesOf(compiled, checker.getTypeAtLocation(base)))
    const supertypes = withSupertypes(compiled, bases)
    const unresolved = written.find((base) => checker.getTypeAtLocation(base).flags & ts.TypeFlags.Any)
    const symbol = checker.getTypeAtLocation(node).getSymbol()
    for (const member of symbol ? checker.getDeclaredTypeOfSymbol(symbol).getProperties() : []) {
      const name = String(member.escapedName).startsWith('__@') ? String(member.escapedName) : member.name
      if (name.startsWith('#')) continue
      const own = locations.of(member.declarations ?? [])
      const others = typesWithMember(compiled, supertypes, name).flatMap(
        ([, each]) => each.declarations ?? [],
      )
      for (const index of own) {
        for (const other of others.map((each) => locations.ofAny(each)))
          if (!own.includes(other)) found.pairs.push([index, other])
        if (unresolved)
          found.withUnresolvedBase.push([index, `${unresolved.expression.getText()}.${shownName(name)}`])
      }
    }
  })
  return found
}

export const OVERRIDES: CheckerQuestion<Overrides> = { name: 'overrides', answer: findOverrides }
