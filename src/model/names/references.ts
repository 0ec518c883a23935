// The names that a file or a declaration takes from elsewhere: the unit that dependency rules judge.
import type { ImportFact } from '../../facts/facts'
import type { Target } from '../../facts/snapshot'
import { Use, type UseFact } from '../../facts/uses'
import { groupBy, remember } from '../../support/collections'
import type { Position } from '../../support/text'
import type { DeclarationModel } from '../declaration'
import type { FileModel } from '../file'
import { MEMBER_KINDS } from '../kinds'
import { importBindingsOf, declarationsNamed, traceName, type ImportBinding, type Origin } from './exports'
import { originsOf } from './origins'

export interface Reference extends Position {
  file: FileModel
  /** Nothing, for the use of a declaration in the same file. */
  fact?: ImportFact
  /** The index of that import's link. */
  link?: number
  target: Target
  /** Nothing, for an import that takes no name. */
  name?: string
  /** The variable that holds it. */
  local?: string
  typeOnly: boolean
  /** What it stands for, behind every barrel. */
  origins(): Origin[]
}

const usesByOwner = new WeakMap<FileModel, Map<number, UseFact[]>>()

export const rootNameOf = (dotted: string): string => dotted.split('.', 1)[0]!

/** The kinds that merge with one of the same name. */
const MERGES: Record<string, RegExp | undefined> = {
  interface: /^(?:interface|class)$/,
  class: /^(?:interface|namespace)$/,
  enum: /^(?:enum|namespace)$/,
  function: /^namespace$/,
  namespace: /^(?:namespace|class|enum|function)$/,
}

/** A declaration, and the others in its file that the compiler merges with it. */
function partsOf(declaration: DeclarationModel): DeclarationModel[] {
  const { file, kind, name, parent, fact } = declaration
  const merges = MERGES[kind]
  if (!merges || fact.unbound) return [declaration]
  const namesakes = parent
    ? partsOf(parent).flatMap(({ children }) => children)
    : declarationsNamed(file, name)
  return [
    declaration,
    ...namesakes.filter((each) => each !== declaration && each.name === name && merges.test(each.kind)),
  ]
}

/** The indexes of a declaration's parts, and of all that is declared inside them. */
export function ownersIn(declaration: DeclarationModel): number[] {
  const within = (each: DeclarationModel): number[] => [
    each.fact.usesOwner ?? each.index,
    ...each.children.flatMap(within),
  ]
  return partsOf(declaration).flatMap(within)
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

/** `wanted` spares decoding the imports of a file that has none of interest. */
export function referencesOfFile(file: FileModel, wanted?: (target: Target) => boolean): Reference[] {
  const references: Reference[] = []
  for (let from = 0; from < file.record.links.length; from++) {
    if (!wanted || wanted(file.targetOf(from)))
      for (const each of referencesOfImport(file, from)) references.push(each)
  }
  return references
}

export function referencesOfImport(file: FileModel, from: number): Reference[] {
  const fact = file.imports[from]!
  const target = file.targetOf(from)
  if (fact.names.length === 0) {
    return [
      {
        file,
        fact,
        link: from,
        target,
        typeOnly: fact.typeOnly,
        line: fact.line,
        column: fact.column,
        origins: () => [],
      },
    ]
  }
  return fact.names.map((imported) => {
    const { name, line, column, local } = imported
    const uses = (): UseFact[] =>
      usesIn(file).filter(([dotted, flags]) => flags & Use.module && rootNameOf(dotted) === local)
    const origins = (): Origin[] => originsOf(file, from, imported, uses)
    return {
      file,
      fact,
      link: from,
      target,
      name,
      local,
      line,
      column,
      typeOnly: fact.typeOnly || imported.typeOnly === true,
      origins,
    }
  })
}

/** One for each name that the declaration uses, at its first use. */
export function referencesOfDeclaration(declaration: DeclarationModel): Reference[] {
  const { file } = declaration
  const parts = partsOf(declaration)
  const tracked = usesIn(declaration).filter((use) => use[1] & Use.module)
  const references = [...groupBy(tracked, (use) => rootNameOf(use[0]))].flatMap(
    ([root, uses]): Reference[] => {
      const [, , owner, line, column] = uses[0]!
      const inTypes = uses.every((use) => use[1] & Use.type)
      if (!importBindingsOf(file).has(root)) {
        const origins = uses.map(([name]) => traceName(file, name, file.declarations[owner]))
        const others = origins.filter((origin) =>
          origin.declarations.some((each) => !parts.some((part) => isInside(each, part))),
        )
        const target = { file: file.path }
        return others.length > 0
          ? [{ file, target, name: root, typeOnly: inTypes, line, column, origins: () => others }]
          : []
      }
      return importsBinding(file, root).map(({ importIndex: from, imported: name }) => {
        const fact = file.imports[from]!
        const typeOnly = inTypes || fact.typeOnly || name.typeOnly === true
        const origins = (): Origin[] => originsOf(file, from, name, () => uses)
        return {
          file,
          fact,
          link: from,
          target: file.targetOf(from),
          name: name.name,
          typeOnly,
          line,
          column,
          origins,
        }
      })
    },
  )
  const owners = new Set(ownersIn(declaration))
  const loads = file.imports.flatMap(({ owner }, from) =>
    owner !== undefined && owners.has(owner) ? referencesOfImport(file, from) : [],
  )
  return [...references, ...loads]
}

const bindingsByLocal = new WeakMap<FileModel, Map<string | undefined, ImportBinding[]>>()

/** A variable has several imports where one has platform variants, or chooses between two modules. */
function importsBinding(file: FileModel, local: string): ImportBinding[] {
  const all = (): ImportBinding[] =>
    file.imports.flatMap(({ names }, from) => names.map((imported) => ({ importIndex: from, imported })))
  return remember(bindingsByLocal, file, () => groupBy(all(), ({ imported: name }) => name.local)).get(local)!
}

/** It, and the declarations in its own file that it uses, and that they use in turn. */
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

export function isMember({ kind }: { kind: string }): boolean {
  return (MEMBER_KINDS as readonly string[]).includes(kind)
}

export function isInside(inner: DeclarationModel | undefined, outer: DeclarationModel): boolean {
  return inner !== undefined && (inner === outer || isInside(inner.parent, outer))
}
