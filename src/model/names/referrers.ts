// Finds the declarations that one file uses, and for each use the declaration in which it is written: its referrer.
import { UseFlag, type UseFact } from '../../facts/uses'
import { groupBy, remember } from '../../support/collections'
import { isDeclarationFile } from '../../support/paths'
import type { DeclarationModel } from '../declaration'
import type { FileModel } from '../file'
import { isGeneratedTypeImport } from '../imports/generated'
import { traceExport, traceName } from './exports'
import { withNamespaceValues } from './origins'
import { isInside, referencesOfFile, rootNameOf, usesIn, usesOfVariable, type Reference } from './references'

/** A use of a member also counts as a use of the class or the namespace around it. */
export function declarationsUsedIn(file: FileModel): Map<DeclarationModel, Reference[]> {
  const usesByDeclaration = new Map<DeclarationModel, Reference[]>()
  const addUse = (used: DeclarationModel | undefined, reference: Reference): void => {
    if (!used) return
    const references = remember(usesByDeclaration, used, () => [])
    if (references.at(-1) !== reference) references.push(reference)
    addUse(used.parent, reference)
  }
  for (const reference of referencesOfFile(file, (target) => target.file !== undefined)) {
    if (isGeneratedTypeImport(file, reference.link!)) continue
    if (reference.fact?.kind === 're-export' || onlyReExportsModule(reference)) continue
    for (const used of reference.origins().flatMap((origin) => origin.declarations)) addUse(used, reference)
  }
  // A name that a `declare module` uses without importing it comes from the module that it augments.
  for (const reference of referencesOfFile(file, (target) => target.augments !== undefined)) {
    const target = { file: reference.target.augments }
    const module = file.codebase.moduleOf(target)
    for (const dotted of module ? reference.fact!.names[0]!.usedNames! : []) {
      const origin = traceExport(module!, dotted.split('.'))
      for (const used of origin.declarations)
        addUse(used, { ...reference, target, name: rootNameOf(dotted), origins: () => [origin] })
    }
  }
  for (const [dotted, flags, owner, line, column] of usesIn(file)) {
    // A `declare const` describes a global, and is used wherever that is.
    if (!(flags & (UseFlag.module | UseFlag.global))) continue
    const user = file.declarations[owner]
    const origin = withNamespaceValues(traceName(file, dotted, user), flags)
    const place = { file, target: { file: file.path }, line, column, local: rootNameOf(dotted) }
    const typeOnly = (flags & UseFlag.type) !== 0
    for (const used of origin.declarations.filter((each) => each.file === file && !isInside(user, each)))
      addUse(used, { ...place, name: used.name, typeOnly, origins: () => [origin] })
  }
  return usesByDeclaration
}

/** `import * as a from './a'` with `export { a }` is `export * as a from './a'`, and so is `exports.a = require('./a')`. */
function onlyReExportsModule(reference: Reference): boolean {
  const { file, fact, name, local } = reference
  if (name !== '*' || fact!.kind === 'dynamic-import') return false
  const isExported = file
    .facts('exports')
    .named.some((each) =>
      local === undefined ? file.imports[each.from ?? -1] === fact : each.local === local,
    )
  return isExported && usesOfReference(reference).length === 0 && reference.origins()[0]!.module !== undefined
}

const byLine = new WeakMap<FileModel, Map<number, UseFact[]>>()

function usesOfReference({ file, fact, local, line, column }: Reference): readonly UseFact[] {
  if (fact) return usesOfVariable(file, local)
  const inLine = remember(byLine, file, () => groupBy(usesIn(file), (use) => use[3])).get(line) ?? []
  return inLine.filter((use) => use[4] === column)
}

/** The declarations in which a reference is used. `undefined` stands for the file's top level. */
export function referrersOf(reference: Reference): (DeclarationModel | undefined)[] {
  const { declarations } = reference.file
  const uses = usesOfReference(reference)
  return uses.length > 0
    ? uses.map((use) => declarations[use[2]])
    : [declarations[reference.fact?.owner ?? -1]]
}

/** A declaration file that declares globals or modules, or adds to one. The compiler uses it without any import. */
export function isAmbient(file: FileModel): boolean {
  if (!isDeclarationFile(file.path) || file.fault) return false
  // `import 'vite/client'` brings in the globals of that module.
  return (
    file.record.global === true ||
    file.imports.some(({ kind, names }) => kind === 'import' && names.length === 0)
  )
}

/**
 * The top-level declaration that must be used for this one's code to count as reachable. Nothing for code that runs
 * whenever its file loads, as `const a = start()` does.
 */
export function reachabilityUnitOf(declaration: DeclarationModel | undefined): DeclarationModel | undefined {
  if (declaration && isAmbient(declaration.file)) return undefined
  if (declaration?.parent && declaration.parent.kind !== 'namespace')
    return reachabilityUnitOf(declaration.parent)
  const runsAtLoad =
    declaration?.kind === 'variable' && usesIn(declaration).some(([, flags]) => flags & UseFlag.call)
  return runsAtLoad ? undefined : declaration
}
