// What leads to a declaration inside its own file, where no import shows it: an exported instance, or a wrapper.
import { Use } from '../../facts/uses'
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

/** A use of a carrier. */
export interface Carried extends Position {
  file: FileModel
  carrier: DeclarationModel
  /** The declaration in the target that it leads to. */
  listed: DeclarationModel
  typeOnly?: boolean
}

export class Carriers {
  readonly #listedBy = new Map<DeclarationModel, DeclarationModel>()
  readonly #uses: ValueUses | undefined

  constructor(
    codebase: Codebase,
    private readonly target: BoundTarget,
    private readonly filter: ImportFilter,
    stops: ReadonlySet<number>,
  ) {
    const homes = new Set(target.declarations.flatMap(({ file }) => codebase.fileAt(file.diskPath) ?? []))
    const kinds = new Set(
      target.declarations.filter(isMember).map(({ kind }) => (kind === 'constructor' ? 'calls' : 'members')),
    )
    const inHomes = [...kinds].map((kind) => new ValueUses(kind, { expected: () => [...homes] }))
    for (const home of homes) if (!stops.has(home.index)) this.#findIn(home, inHomes)
    const names = new Set([...this.#listedBy.keys()].filter(isMember).map(({ name }) => name))
    this.#uses =
      names.size > 0 ? new ValueUses('members', { names, isRelevant: filesMentioning(names) }) : undefined
  }

  load(files: readonly FileModel[]): void {
    this.#uses?.load(files)
  }

  /** The carriers that some code uses, by its references and on values. */
  usedBy(holders: readonly (FileModel | DeclarationModel)[], references: readonly Reference[]): Carried[] {
    if (this.#listedBy.size === 0) return []
    const carried = (
      { file, line, column, typeOnly }: Reference | ValueUse,
      used: readonly DeclarationModel[],
    ): Carried[] =>
      used.flatMap((carrier) => {
        const listed = this.#listedBy.get(carrier)
        return listed ? { file, line, column, typeOnly, carrier, listed } : []
      })
    const onValues = holders.flatMap((holder) => this.#uses?.in(holder) ?? [])
    return [
      ...references.flatMap((each) => carried(each, namedBy(each))),
      ...onValues.flatMap((each) => carried(each, usedBy(each))),
    ].filter((each) => this.#counts(each))
  }

  #counts({ typeOnly }: { typeOnly?: boolean }): boolean {
    return !(typeOnly && (this.filter.ignoreTypes || this.filter.imports))
  }

  #findIn(home: FileModel, inHomes: readonly ValueUses[]): void {
    const { target } = this
    const all = home.declarations.filter(
      (each) => each !== undefined && each.kind !== 'parameter',
    ) as DeclarationModel[]
    const listed = all.filter(target.hasDeclaration)
    // To name a class is not to use the one member that is looked for, so its members carry and it does not.
    const encloses = (outer: DeclarationModel): boolean => listed.some((each) => isInside(each, outer))
    const users = new Map<DeclarationModel, DeclarationModel[]>()
    for (const user of all.filter((each) => !encloses(each) && (!isMember(each) || encloses(each.parent!)))) {
      const named = referencesOfDeclaration(user).filter((each) => !each.fact && this.#counts(each))
      const onValues = inHomes.flatMap((uses) => uses.in(user)).filter((each) => this.#counts(each))
      for (const used of [...named.flatMap(namedBy), ...onValues.flatMap(usedBy)])
        remember(users, used, () => []).push(user)
      for (const variable of assignedIn(user)) remember(users, user, () => []).push(variable)
    }
    const reached = new Map(listed.map((each) => [each, each]))
    for (const [used, end] of reached)
      for (const user of users.get(used) ?? []) if (!reached.has(user)) reached.set(user, end)
    for (const [each, end] of reached) if (each !== end) this.#listedBy.set(each, end)
  }
}

/** A variable may hold whatever the code that assigns it could reach. */
function assignedIn(user: DeclarationModel): DeclarationModel[] {
  const writes = usesIn(user).filter(([, flags]) => flags & Use.write && flags & Use.module)
  return writes.flatMap(([name]) => declarationsNamed(user.file, name, user))
}

function namedBy(reference: Reference): DeclarationModel[] {
  return reference.origins().flatMap((origin) => origin.declarations)
}

function usedBy({ declared }: ValueUse): DeclarationModel[] {
  return declared.flatMap((each) => (each.isExact ? [...each.declarations, ...constructorsRunBy(each)] : []))
}
