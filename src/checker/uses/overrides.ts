// The members that a file's classes and interfaces override or implement.
import { type Compiled, type Question } from '../question'
import { Places, type Place } from './places'
import { alternativesOf, ancestryOf, holdersOf, shownName, walk } from './receivers'

export interface Overrides {
  places: Place[]
  /** Indexes of places. A member may be inherited, and implement an interface only through its heir. */
  pairs: [member: number, overridden: number][]
  /** The members of types that have a base which cannot be resolved, each with that base as written. */
  unknown: [member: number, written: string][]
}

function findOverrides(compiled: Compiled): Overrides {
  const { ts, checker, source } = compiled
  const places = new Places(compiled)
  const found: Overrides = { places: places.list, pairs: [], unknown: [] }
  walk(source, (node) => {
    if ((!ts.isClassLike(node) && !ts.isInterfaceDeclaration(node)) || !node.heritageClauses) return
    const written = node.heritageClauses.flatMap((clause) => clause.types)
    const bases = written.flatMap((base) => alternativesOf(compiled, checker.getTypeAtLocation(base)))
    const ancestry = ancestryOf(compiled, bases)
    const lost = written.find((base) => checker.getTypeAtLocation(base).flags & ts.TypeFlags.Any)
    const symbol = checker.getTypeAtLocation(node).getSymbol()
    for (const member of symbol ? checker.getDeclaredTypeOfSymbol(symbol).getProperties() : []) {
      const name = String(member.escapedName).startsWith('__@') ? String(member.escapedName) : member.name
      if (name.startsWith('#')) continue
      const own = places.of(member.declarations ?? [])
      const others = holdersOf(compiled, ancestry, name).flatMap(([, each]) => each.declarations ?? [])
      for (const index of own) {
        for (const other of others.map((each) => places.ofAny(each)))
          if (!own.includes(other)) found.pairs.push([index, other])
        if (lost) found.unknown.push([index, `${lost.expression.getText()}.${shownName(name)}`])
      }
    }
  })
  return found
}

export const OVERRIDES: Question<Overrides> = { name: 'overrides', answer: findOverrides }
