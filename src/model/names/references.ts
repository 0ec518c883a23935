// A reference is one name that a file or a declaration takes from elsewhere. Dependency rules check references, and not
// whole import statements.
import type { ImportFact } from '../../facts/facts'
import type { ImportTarget } from '../../facts/snapshot'
import { UseFlag, type UseFact } from '../../facts/uses'
import { groupBy, remember } from '../../support/collections'
import type { Position } from '../../support/text'
import type { DeclarationModel } from '../declaration'
import type { FileModel } from '../file'
import { importBindingsOf, type ImportBinding } from '../imports/bindings'
import { declarationsNamed, traceName, type Origin } from './exports'
import { originsOf } from './origins'

export interface Reference extends Position {
  file: FileModel
  /** The import. Missing for the use of a declaration in the same file. */
  fact?: ImportFact
  /** The index of that import's link. */
  link?: number
  target: ImportTarget
  /** The name as it is exported. Missing for an import without names, such as `import './polyfill'`. */
  name?: string
  /** The variable that holds it. */
  local?: string
  typeOnly: boolean
  /** The declarations behind it, through all barrels. */
  origins(): Origin[]
}

const usesByOwner = new WeakMap<FileModel, Map<number, UseFact[]>>()

export const rootNameOf = (dotted: string): string => dotted.split('.', 1)[0]!

/** For each kind of declaration, the kinds that merge with one of the same name. */
const MERGES_WITH: Record<string, RegExp | undefined> = {
  interface: /^(?:interface|class)$/,
  class: /^(?:interface|namespace)$/,
  enum: /^(?:enum|namespace)$/,
  function: /^namespace$/,
  namespace: /^(?:namespace|class|enum|function)$/,
}

/** A declaration, and the others in its file that the compiler merges with it. */
function mergedPartsOf(declaration: DeclarationModel): DeclarationModel[] {
  const { file, kind, name, parent, fact } = declaration
  const merges = MERGES_WITH[kind]
  if (!merges || fact.unbound) return [declaration]
  const sameNamed = parent
    ? mergedPartsOf(parent).flatMap(({ children }) => children)
    : declarationsNamed(file, name)
  return [
    declaration,
    ...sameNamed.filter((each) => each !== declaration && each.name === name && merges.test(each.kind)),
  ]
}

/** The indexes of a declaration, of those that merge with it and of all inside them: the owners of its uses. */
export function ownersIn(declaration: DeclarationModel): number[] {
  const within = (each: DeclarationModel): number[] => [
    each.fact.usesOwner ?? each.index,
    ...each.children.flatMap(within),
  ]
  return mergedPartsOf(declaration).flatMap(within)
}

/** The dotted names in the code of a file or a declaration, in order. */
export function usesIn(holder: FileModel | DeclarationModel): readonly UseFact[] {
  if (holder.kind === 'file') return holder.facts('uses')
  const byOwner = remember(usesByOwner, holder.file, (file) => groupBy(file.facts('uses'), (use) => use[2]))
  const uses = holder.index < 0 ? [] : ownersIn(holder).flatMap((owner) => byOwner.get(owner) ?? [])
  // A parameter property's uses are recorded for the constructor as well.
  const unique = new Map(uses.map((use) => [`${use[3]}:${use[4]}:${use[0]}`, use]))
  return [...unique.values()].sort((a, b) => a[3] - b[3] || a[4] - b[4])
}

const usesByRoot = new WeakMap<FileModel, Map<string | undefined, UseFact[]>>()

/** The uses of a top-level variable or an import, in the whole file. */
export function usesOfVariable(file: FileModel, name: string | undefined): readonly UseFact[] {
  return remember(usesByRoot, file, () => groupByVariable(usesIn(file))).get(name) ?? []
}

function groupByVariable(uses: readonly UseFact[]): Map<string, UseFact[]> {
  const ofVariables = uses.filter(([, flags]) => flags & UseFlag.module)
  return groupBy(ofVariables, ([dotted]) => rootNameOf(dotted))
}

/** With `wanted`, a file that has no such target is not decoded at all. */
export function referencesOfFile(file: FileModel, wanted?: (target: ImportTarget) => boolean): Reference[] {
  const references: Reference[] = []
  for (let link = 0; link < file.record.links.length; link++) {
    if (!wanted || wanted(file.targetOf(link)))
      for (const each of referencesOfImport(file, link)) references.push(each)
  }
  return references
}

export function referencesOfImport(file: FileModel, link: number): Reference[] {
  const fact = file.imports[link]!
  const target = file.targetOf(link)
  if (fact.names.length === 0) {
    const { typeOnly, line, column } = fact
    return [{ file, fact, link, target, typeOnly, line, column, origins: () => [] }]
  }
  return fact.names.map((imported): Reference => {
    const { name, line, column, local } = imported
    const origins = (): Origin[] => originsOf(file, link, imported, () => usesOfVariable(file, local))
    const typeOnly = fact.typeOnly || imported.typeOnly === true
    return { file, fact, link, target, name, local, line, column, typeOnly, origins }
  })
}

/** One reference for each name that the declaration uses, at its first use. */
export function referencesOfDeclaration(declaration: DeclarationModel): Reference[] {
  const { file } = declaration
  const parts = mergedPartsOf(declaration)
  const references = [...groupByVariable(usesIn(declaration))].flatMap(([root, uses]): Reference[] => {
    const [, , owner, line, column] = uses[0]!
    const onlyInTypes = uses.every(([, flags]) => flags & UseFlag.type)
    if (!importBindingsOf(file).has(root)) {
      const origins = uses.map(([name]) => traceName(file, name, file.declarations[owner]))
      const others = origins.filter((origin) =>
        origin.declarations.some((each) => !parts.some((part) => isInside(each, part))),
      )
      if (others.length === 0) return []
      const target = { file: file.path }
      return [{ file, target, name: root, typeOnly: onlyInTypes, line, column, origins: () => others }]
    }
    return allBindingsOf(file, root).map(({ importIndex: link, imported }): Reference => {
      const [fact, target] = [file.imports[link]!, file.targetOf(link)]
      const typeOnly = onlyInTypes || fact.typeOnly || imported.typeOnly === true
      const origins = (): Origin[] => originsOf(file, link, imported, () => uses)
      return { file, fact, link, target, name: imported.name, typeOnly, line, column, origins }
    })
  })
  const owners = new Set(ownersIn(declaration))
  const loads = file.imports.flatMap(({ owner }, importIndex) =>
    owner !== undefined && owners.has(owner) ? referencesOfImport(file, importIndex) : [],
  )
  return [...references, ...loads]
}

const bindingsByLocal = new WeakMap<FileModel, Map<string | undefined, ImportBinding[]>>()

/** A variable has several imports where one has platform variants, or chooses between two modules. */
function allBindingsOf(file: FileModel, local: string): ImportBinding[] {
  const all = (): ImportBinding[] =>
    file.imports.flatMap(({ names }, importIndex) => names.map((imported) => ({ importIndex, imported })))
  return remember(bindingsByLocal, file, () => groupBy(all(), ({ imported }) => imported.local)).get(local)!
}

/** A declaration, and the declarations in its own file that it uses, directly or not. */
export function withHelpers(declaration: DeclarationModel): DeclarationModel[] {
  const reached = new Set([declaration])
  for (const each of reached) {
    for (const reference of referencesOfDeclaration(each)) {
      const helpers = reference.fact ? [] : reference.origins().flatMap((origin) => origin.declarations)
      for (const helper of helpers) if (helper.file === declaration.file) reached.add(helper)
    }
  }
  return [...reached]
}

export function isInside(inner: DeclarationModel | undefined, outer: DeclarationModel): boolean {
  return inner !== undefined && (inner === outer || isInside(inner.parent, outer))
}
