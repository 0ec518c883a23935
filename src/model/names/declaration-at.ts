import type { DeclarationSite } from '../../checker/question'
import type { Codebase } from '../codebase'
import type { DeclarationModel } from '../declaration'

/** The declaration that the checker means, if it is the project's. */
export function declarationAt(
  codebase: Codebase,
  [path, line, column]: DeclarationSite,
): DeclarationModel | undefined {
  // The compiler knows a component by its name with `.ts` added.
  const file = codebase.fileAt(path) ?? codebase.fileAt(path.replace(/\.ts$/, ''))
  if (!file || file.fault) return undefined
  // A parameter property is a parameter as well, and an implicit constructor stands where its class does.
  return file.declarations.find(
    (each) =>
      each?.line === line && each.column === column && each.kind !== 'parameter' && !each.fact.implicit,
  )
}
