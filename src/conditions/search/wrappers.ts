// A *wrapper* is a declaration that leads to a target declaration in the same file, where no import shows the step.
// If the target is `Repo` and its file has `export const repo = new Repo()`, then importing `repo` reaches `Repo`. A
// transitive search needs these, because it otherwise sees only imports.
import { UseFlag } from '../../facts/uses'
import type { BoundTarget } from '../../language/subjects/target'
import type { Codebase } from '../../model/codebase'
import type { DeclarationModel } from '../../model/declaration'
import type { FileModel } from '../../model/file'
import type { ImportFilter } from '../../model/imports/timing'
import { isMember } from '../../model/kinds'
import { declarationsNamed } from '../../model/names/exports'
import { isInside, referencesOfDeclaration, usesIn, type Reference } from '../../model/names/references'
import { filesMentioning } from '../../model/uses/file-filters'
import { constructorsRunBy } from '../../model/uses/resolved-location'
import { ValueUses, type ValueUse } from '../../model/uses/value-uses'
import { remember } from '../../support/collections'
import type { Position } from '../../support/text'

/** A use of a wrapper. */
export interface WrapperUse extends Position {
  file: FileModel
  wrapper: DeclarationModel
  /** The declaration in the target that the wrapper leads to. */
  listed: DeclarationModel
  typeOnly?: boolean
}

export class Wrappers {
  /** For each wrapper, the declaration in the target that it leads to. */
  readonly #wrapped = new Map<DeclarationModel, DeclarationModel>()
  readonly #uses: ValueUses | undefined

  constructor(
    codebase: Codebase,
    private readonly target: BoundTarget,
    private readonly filter: ImportFilter,
    stops: ReadonlySet<number>,
  ) {
    const targetFiles = new Set(
      target.declarations.flatMap(({ file }) => codebase.fileAt(file.diskPath) ?? []),
    )
    const kinds = new Set(
      target.declarations.filter(isMember).map(({ kind }) => (kind === 'constructor' ? 'calls' : 'members')),
    )
    const usesInTargetFiles = [...kinds].map(
      (kind) => new ValueUses(kind, { expected: () => [...targetFiles] }),
    )
    for (const targetFile of targetFiles)
      if (!stops.has(targetFile.index)) this.#findIn(targetFile, usesInTargetFiles)
    const names = new Set([...this.#wrapped.keys()].filter(isMember).map(({ name }) => name))
    this.#uses =
      names.size > 0 ? new ValueUses('members', { names, isRelevant: filesMentioning(names) }) : undefined
  }

  load(files: readonly FileModel[]): void {
    this.#uses?.load(files)
  }

  /** The wrappers that some code uses, by name or as a member of a value. */
  usedBy(
    containers: readonly (FileModel | DeclarationModel)[],
    references: readonly Reference[],
  ): WrapperUse[] {
    if (this.#wrapped.size === 0) return []
    const toWrapperUses = (
      { file, line, column, typeOnly }: Reference | ValueUse,
      used: readonly DeclarationModel[],
    ): WrapperUse[] =>
      used.flatMap((wrapper) => {
        const listed = this.#wrapped.get(wrapper)
        return listed ? { file, line, column, typeOnly, wrapper, listed } : []
      })
    const onValues = containers.flatMap((container) => this.#uses?.in(container) ?? [])
    return [
      ...references.flatMap((each) => toWrapperUses(each, namedBy(each))),
      ...onValues.flatMap((each) => toWrapperUses(each, usedBy(each))),
    ].filter((each) => this.#counts(each))
  }

  #counts({ typeOnly }: { typeOnly?: boolean }): boolean {
    return !(typeOnly && (this.filter.ignoreTypes || this.filter.imports))
  }

  /** Records who uses whom within one file, then walks from the target's declarations to their users, and theirs. */
  #findIn(targetFile: FileModel, usesInTargetFiles: readonly ValueUses[]): void {
    const { target } = this
    const all = targetFile.declarations.filter(
      (each) => each !== undefined && each.kind !== 'parameter',
    ) as DeclarationModel[]
    const listed = all.filter(target.hasDeclaration)
    // Naming a class does not use the target member in it. So the class is no wrapper, but its other members can be.
    const encloses = (outer: DeclarationModel): boolean => listed.some((each) => isInside(each, outer))
    const users = new Map<DeclarationModel, DeclarationModel[]>()
    for (const user of all.filter((each) => !encloses(each) && (!isMember(each) || encloses(each.parent!)))) {
      const named = referencesOfDeclaration(user).filter((each) => !each.fact && this.#counts(each))
      const onValues = usesInTargetFiles.flatMap((uses) => uses.in(user)).filter((each) => this.#counts(each))
      for (const used of [...named.flatMap(namedBy), ...onValues.flatMap(usedBy)])
        remember(users, used, () => []).push(user)
      for (const variable of assignedIn(user)) remember(users, user, () => []).push(variable)
    }
    const reached = new Map(listed.map((each) => [each, each]))
    for (const [used, end] of reached)
      for (const user of users.get(used) ?? []) if (!reached.has(user)) reached.set(user, end)
    for (const [each, end] of reached) if (each !== end) this.#wrapped.set(each, end)
  }
}

/** A variable may hold whatever the code that assigns it could reach. */
function assignedIn(user: DeclarationModel): DeclarationModel[] {
  const writes = usesIn(user).filter(([, flags]) => flags & UseFlag.write && flags & UseFlag.module)
  return writes.flatMap(([name]) => declarationsNamed(user.file, name, user))
}

function namedBy(reference: Reference): DeclarationModel[] {
  return reference.origins().flatMap((origin) => origin.declarations)
}

function usedBy({ declared }: ValueUse): DeclarationModel[] {
  return declared.flatMap((each) => (each.isExact ? [...each.declarations, ...constructorsRunBy(each)] : []))
}
