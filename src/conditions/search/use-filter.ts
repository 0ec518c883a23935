// A target, as a search among the uses on values sees it.
import type { ConditionContext } from '../../language/rules/contracts'
import type { BoundTarget } from '../../language/subjects/target'
import type { Codebase } from '../../model/codebase'
import type { DeclarationModel } from '../../model/declaration'
import { filesOf } from '../../model/element'
import type { FileModel } from '../../model/file'
import { supertypesOf } from '../../model/names/supertypes'
import { filesReaching, filesMentioning, type FileTest } from '../../model/uses/file-filters'

/** As a finding calls it. */
export function nameOf({ kind, parent, qualifiedName }: DeclarationModel): string {
  return kind === 'constructor' ? `new ${parent!.qualifiedName}` : qualifiedName
}

/** The files of all that a condition is being applied to, if that is a selection. */
export function subjectFiles({ peers = [] }: ConditionContext): FileModel[] {
  return peers.flatMap(filesOf)
}

/** The names by which the declarations, and all in them, can be used on a value. */
export function namesIn(declarations: Iterable<DeclarationModel | undefined>): Set<string> {
  const all = new Set(declarations)
  for (const each of all) for (const child of each?.children ?? []) all.add(child)
  const usable = [...all].filter((each) => each && each.kind !== 'parameter' && each.kind !== 'constructor')
  return new Set(usable.map((each) => each!.name))
}

export function declarationsIn(files: readonly FileModel[]): (DeclarationModel | undefined)[] {
  return files.flatMap((file) => (file.fault ? [] : file.declarations))
}

export interface UseFilter {
  /** The names that a receiver of unknown type could use it by. */
  names: Set<string>
  /** Whether a file's values can have its types. */
  reaches: FileTest
  /** Whether a file could use it at all. */
  matters: FileTest
}

/** `inherited` adds what its classes inherit. */
export function useFilterFor(codebase: Codebase, target: BoundTarget, { inherited = false } = {}): UseFilter {
  const files = codebase.all.filter(({ path }) => target.hasFile(path))
  const { declarations } = target
  const bases = (inherited ? declarations : [])
    .filter(({ kind }) => kind === 'class' || kind === 'interface')
    .flatMap((each) => supertypesOf(each).extended.flatMap((origin) => origin.declarations))
  const names = namesIn([...declarations, ...bases, ...declarationsIn(files)])
  const homes = declarations.flatMap(({ file }) => codebase.fileAt(file.diskPath) ?? [])
  // A member that only a type shows may be declared anywhere.
  const isOpen = target.listsPackages || declarations.some(({ index }) => index < 0)
  const reaches = isOpen ? (): boolean => true : filesReaching(codebase, new Set([...files, ...homes]))
  const spells = filesMentioning(names)
  return { names, reaches, matters: (file) => reaches(file) || spells(file) }
}
