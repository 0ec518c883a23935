import type { DeclarationSite } from '../../checker/question'
import type { Codebase } from '../codebase'
import type { DeclarationModel } from '../declaration'

/** The project's declaration at a position that the type checker has given, if there is one. */
export function declarationAt(
  codebase: Codebase,
  [path, line, column]: DeclarationSite,
): DeclarationModel | undefined {
  // The compiler knows a component by its name with `.ts` added.
  const file = codebase.fileAt(path) ?? codebase.fileAt(path.replace(/\.ts$/, ''))
  if (!file || file.fault) return undefined
  // A parameter property shares its position with a parameter, and an implicit constructor with its class.
  return file.declarations.find(
    (each) =>
      each?.line === line && each.column === column && each.kind !== 'parameter' && !each.fact.implicit,
  )
}
