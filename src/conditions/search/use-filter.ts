// Narrows a search for uses on values to the files and the names that could lead to a rule's target.
import type { ConditionContext } from '../../language/rules/contracts'
import type { BoundTarget } from '../../language/subjects/target'
import type { Codebase } from '../../model/codebase'
import type { DeclarationModel } from '../../model/declaration'
import { filesOf } from '../../model/element'
import type { FileModel } from '../../model/file'
import { supertypesOf } from '../../model/names/supertypes'
import { filesMentioning, filesReaching, type FileTest } from '../../model/uses/file-filters'

/** A declaration's name in a finding: `Repo.save`, or `new Repo` for a constructor. */
export function nameOf({ kind, parent, qualifiedName }: DeclarationModel): string {
  return kind === 'constructor' ? `new ${parent!.qualifiedName}` : qualifiedName
}

/** The files of all the elements that a condition is applied to. Empty if its subject is a single element. */
export function subjectFiles({ peers = [] }: ConditionContext): FileModel[] {
  return peers.flatMap(filesOf)
}

/** The names of the declarations and of everything in them, as far as they can follow a dot. */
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
  /** The names that the target declares. `value.save` on a value of unknown type may be a use if `save` is one. */
  names: Set<string>
  /** The files that declare the target. Unknown if it lists packages, or members that only a type shows. */
  declaringFiles: FileModel[] | undefined
  /** Whether a file's values can have one of the target's types. */
  reaches: FileTest
  /** Whether a file reaches the target, or mentions one of its names. */
  isRelevant: FileTest
}

/** With `inherited`, the names include those that the target's classes and interfaces inherit. */
export function useFilterFor(codebase: Codebase, target: BoundTarget, { inherited = false } = {}): UseFilter {
  const files = codebase.all.filter(({ path }) => target.hasFile(path))
  const { declarations } = target
  const bases = (inherited ? declarations : [])
    .filter(({ kind }) => kind === 'class' || kind === 'interface')
    .flatMap((each) => supertypesOf(each).extended.flatMap((origin) => origin.declarations))
  const names = namesIn([...declarations, ...bases, ...declarationsIn(files)])
  const canBeAnywhere = target.listsPackages || declarations.some(({ index }) => index < 0)
  const declaringFiles = canBeAnywhere
    ? undefined
    : [...new Set([...files, ...declarations.flatMap(({ file }) => codebase.fileAt(file.diskPath) ?? [])])]
  const reaches = declaringFiles ? filesReaching(codebase, declaringFiles) : (): boolean => true
  const mentions = filesMentioning(names)
  return { names, declaringFiles, reaches, isRelevant: (file) => reaches(file) || mentions(file) }
}
