// The dependencies that no import shows, for `dependOn` and `onlyDependOn`: in `order.repo.save()`, the code depends on
// the class that declares `save`. They are searched with `followValues`, and whenever the target lists members.
import type { ImportTarget } from '../../facts/snapshot'
import type { ConditionContext } from '../../language/rules/contracts'
import type { DeclarationModel } from '../../model/declaration'
import type { ElementModel } from '../../model/element'
import type { FileModel } from '../../model/file'
import { isMember } from '../../model/kinds'
import { isInside } from '../../model/names/references'
import { filesMentioning } from '../../model/uses/file-filters'
import {
  constructorsRunBy,
  MemberSet,
  workspaceOf,
  type ResolvedLocation,
} from '../../model/uses/resolved-location'
import { reportUnknownReceiver, ValueUses, type ValueUse } from '../../model/uses/value-uses'
import type { Finding } from '../../report/finding'
import { remember } from '../../support/collections'
import { isOwn, type DependencySearch } from './dependency-search'
import { declarationsIn, nameOf, namesIn, subjectFiles, useFilterFor } from './use-filter'

/** What a use depends on, for its finding. */
interface UsedThing {
  /** For the key: `Repo`, so that using a second method of the class is no new violation. */
  name: string
  /** For the message: `Repo.save`. */
  shown: string
  target: ImportTarget
}

export class ValueSearch {
  readonly #listedMembers: MemberSet
  readonly #accesses: ValueUses
  /** Only if the target lists a constructor. */
  readonly #calls: ValueUses | undefined
  readonly #inTarget = new Map<ResolvedLocation, boolean>()
  /** Whether a use on a receiver of unknown type could be one that the rule looks for. */
  readonly #couldMatter: (use: ValueUse) => boolean

  /** Returns nothing if imports and names are enough to answer the search. */
  static for(context: ConditionContext, search: DependencySearch): ValueSearch | undefined {
    const isNeeded = search.options.followValues || search.target.declarations.some(isMember)
    return isNeeded ? new ValueSearch(context, search) : undefined
  }

  private constructor(
    context: ConditionContext,
    private readonly search: DependencySearch,
  ) {
    const { target, inverted, options } = search
    const members = target.declarations.filter(isMember)
    this.#listedMembers = new MemberSet(members)
    const filter = useFilterFor(context.codebase, target)
    const expected = (): FileModel[] => subjectFiles(context)

    let names: Set<string> | undefined
    const soughtNames = (): Set<string> => (names ??= this.#forbiddenNames(context))
    if (!inverted) names = options.followValues ? filter.names : new Set(members.map(({ name }) => name))
    if (!options.followValues) {
      const isRelevant = filesMentioning(soughtNames(), filter.reaches)
      this.#accesses = new ValueUses('members', { expected, isRelevant, names: inverted ? undefined : names })
    } else if (inverted) this.#accesses = new ValueUses('members', { expected })
    else {
      const { isRelevant, declaringFiles } = filter
      const narrowed = declaringFiles && { names, declaringFiles }
      this.#accesses = new ValueUses('members', { expected, isRelevant, ...narrowed })
    }
    if (!inverted && members.some(({ kind }) => kind === 'constructor'))
      this.#calls = new ValueUses('calls', { expected, isRelevant: filter.reaches })

    // The names of a package's members are not known if it is not installed, so any unresolved type may be its own.
    const checksPackages = options.followValues === true && target.listsPackages
    this.#couldMatter = ({ name, isTypeUnresolved }) =>
      (checksPackages && isTypeUnresolved === true) || soughtNames().has(name)
  }

  /** Asks the checker about these files together. */
  load(files: readonly FileModel[]): void {
    this.#accesses.load(files)
    this.#calls?.load(files)
  }

  /** Reports the accesses in some code that could be violations, but whose receivers have no known type. */
  reportUnknownReceivers(code: FileModel | DeclarationModel): void {
    for (const use of this.#accesses.in(code))
      if (use.unknown !== undefined && this.#couldMatter(use)) reportUnknownReceiver(use)
  }

  /** One finding for each thing that each file uses, at its first use. It repeats none of the findings in `byName`. */
  findings(
    element: ElementModel,
    code: readonly (FileModel | DeclarationModel)[],
    byName: readonly Finding[] = [],
  ): Finding[] {
    const { ignoreTypes, imports } = this.search.options
    const label = element.kind === 'file' || element.kind === 'layer' ? '' : `${element.label} `
    const known = new Set(
      byName.map(({ file, target, key }) => `${file} ${target} ${key.replace(/^imports/, 'uses')}`),
    )
    const found = new Map<string, Finding>()
    const add = (use: ValueUse, isCall: boolean): void => {
      const { file, line, column, typeOnly = false } = use
      if (typeOnly && (ignoreTypes || imports)) return
      for (const declared of use.declared) {
        const used = this.#usedThing(element, use, declared, isCall)
        if (!used) continue
        const { name, shown, target } = used
        const from = target.file ?? `package ${target.package}`
        const key = `${label}uses ${name}${target.file ? '' : ` from ${from}`}`
        const id = `${file.path} ${target.file} ${key}`
        // A use as a value replaces an earlier one in a type.
        if (known.has(id) || (found.has(id) && (typeOnly || !found.get(id)!.typeOnly))) continue
        const message = `${label}uses ${shown} from ${from}`
        found.set(id, { file: file.path, line, column, typeOnly, target: target.file, key, message })
      }
    }
    for (const use of code.flatMap((each) => this.#accesses.in(each)))
      if (use.declared.some(this.#mayCount)) add(use, false)
    for (const use of code.flatMap((each) => this.#calls?.in(each) ?? [])) add(use, true)
    return [...found.values()]
  }

  /** A quick test that rules out most accesses, and is made only once for each declaration. */
  readonly #mayCount = (declared: ResolvedLocation): boolean =>
    this.search.inverted ||
    this.search.target.listsPackages ||
    remember(this.#inTarget, declared, this.#isInTarget)

  readonly #isInTarget = (declared: ResolvedLocation): boolean =>
    (declared.target !== undefined && this.search.isHit(declared.target)) ||
    declared.declarations.some(this.search.target.hasDeclaration) ||
    this.#listedMembers.find(declared).length > 0

  /** Returns nothing if the search is not looking for what is declared there. */
  #usedThing(
    element: ElementModel,
    use: ValueUse,
    declared: ResolvedLocation,
    isCall: boolean,
  ): UsedThing | undefined {
    const { target, inverted, options, isHit } = this.search
    const destination = declared.target
    const user = element.kind === 'file' || element.kind === 'layer' ? undefined : element
    const [declaration] = declared.declarations
    const isInOwnFile = isOwn(element, destination?.file)
    if (!destination || (isInOwnFile && (!user || inverted || isInside(declaration, user)))) return undefined

    // The target lists the member itself.
    const member = isCall
      ? constructorsRunBy(declared).find(target.hasDeclaration)
      : this.#listedMembers.find(declared)[0]
    if (member && !inverted) return { name: nameOf(member), shown: nameOf(member), target: destination }
    if (member || isCall) return undefined
    if (inverted && constructorsRunBy(declared).some(target.hasDeclaration)) return undefined

    const owner = declaration && isMember(declaration) ? declaration.parent! : declaration
    const shown = declared.isExact
      ? declaration!.qualifiedName
      : `${owner ? `${owner.qualifiedName}.` : 'member '}${use.name}`
    const used = { name: owner?.qualifiedName ?? 'a member', shown, target: destination }
    const isOwnerListed = declared.declarations.some((each) =>
      target.hasDeclaration(isMember(each) ? each.parent! : each),
    )
    // `onlyDependOn` allows other members of the same class, and not this one.
    if (inverted && !isOwnerListed && declared.isExact && target.hasMemberOf(owner!))
      return isHit(destination) ? { ...used, name: shown } : undefined
    if (!options.followValues) return undefined
    if (isOwnerListed) return inverted || isInside(user, owner!) ? undefined : used
    if (isInOwnFile) return undefined

    // What is left is decided by file or package. A package's class may inherit the member from a second package,
    // which the project never imports, so each package along the way counts.
    const workspace = target.listsPackages && destination.file && workspaceOf(destination.file, use.file)
    const candidates = workspace
      ? [{ ...destination, package: workspace }]
      : [destination, ...use.through.flatMap((each) => (each.target?.package ? each.target : []))]
    const hit = inverted
      ? candidates.every(isHit) && (candidates[1] ?? candidates[0])
      : candidates.find(isHit)
    return hit ? { ...used, target: hit } : undefined
  }

  /** The names of the members that `onlyDependOn` does not allow. */
  #forbiddenNames({ codebase }: ConditionContext): Set<string> {
    const { target, options } = this.search
    const candidates = options.followValues
      ? declarationsIn(codebase.all.filter(({ path }) => !target.hasFile(path)))
      : target.declarations.filter(isMember).flatMap(({ parent }) => parent!.members)
    return namesIn(candidates.filter((each) => each && isMember(each) && !target.hasDeclaration(each)))
  }
}
