// The dependencies that no name shows: members that are used on values.
import type { Target as Destination } from '../../facts/snapshot'
import type { ConditionContext } from '../../language/rules/contracts'
import type { DeclarationModel } from '../../model/declaration'
import type { ElementModel } from '../../model/element'
import type { FileModel } from '../../model/file'
import { isInside, isMember } from '../../model/names/references'
import {
  constructorsRunBy,
  MemberSet,
  workspaceOf,
  type ResolvedLocation,
} from '../../model/uses/resolved-location'
import { filesMentioning } from '../../model/uses/file-filters'
import { reportUnknownReceiver, ValueUses, type ValueUse } from '../../model/uses/value-uses'
import type { Finding } from '../../report/finding'
import { remember } from '../../support/collections'
import { isOwn, type DependencySearch } from './dependency-search'
import { declarationsIn, subjectFiles, nameOf, namesIn, useFilterFor } from './use-filter'

type Holder = FileModel | DeclarationModel

/** What a use counts against. `name` is its identity, and `shown` adds the member. */
interface Hit {
  name: string
  shown: string
  target: Destination
}

export class ValueSearch {
  readonly #members: MemberSet
  readonly #uses: ValueUses[]
  readonly #isNear = new Map<ResolvedLocation, boolean>()
  /** Whether a receiver of unknown type could be what is looked for. */
  readonly #isDoubtful: (use: ValueUse) => boolean

  /** Nothing, for a search that names can answer. */
  static for(context: ConditionContext, search: DependencySearch): ValueSearch | undefined {
    const isNeeded = search.options.followValues || search.target.declarations.some(isMember)
    return isNeeded ? new ValueSearch(context, search) : undefined
  }

  private constructor(
    context: ConditionContext,
    private readonly search: DependencySearch,
  ) {
    const { codebase } = context
    const { target, inverted, options } = search
    const listed = target.declarations.filter(isMember)
    this.#members = new MemberSet(listed)
    const sought = useFilterFor(codebase, target)
    let names: Set<string> | undefined
    const getNames = (): Set<string> =>
      (names ??= inverted
        ? this.#forbiddenNames(context)
        : options.followValues
          ? sought.names
          : new Set(listed.map(({ name }) => name)))
    const matters = options.followValues
      ? inverted
        ? (): boolean => true
        : sought.matters
      : filesMentioning(getNames(), sought.reaches)
    const expected = (): FileModel[] => subjectFiles(context)
    const constructs = !inverted && listed.some(({ kind }) => kind === 'constructor')
    this.#uses = [new ValueUses('members', matters, expected)]
    if (constructs) this.#uses.push(new ValueUses('calls', sought.reaches, expected))
    // The members of a package that is not installed have no names to go by.
    const judgesPackages = options.followValues === true && target.listsPackages
    this.#isDoubtful = ({ name, isTypeUnresolved }) =>
      (judgesPackages && isTypeUnresolved === true) || getNames().has(name)
  }

  /** Has the checker asked about these files together. */
  load(files: readonly FileModel[]): void {
    for (const uses of this.#uses) uses.load(files)
  }

  /** Says what could be a violation in some code, and could not be resolved. */
  reportUnknownReceivers(holder: Holder): void {
    for (const use of this.#uses[0]!.in(holder))
      if (use.unknown !== undefined && this.#isDoubtful(use)) reportUnknownReceiver(use)
  }

  /** One for each thing that each file uses, at its first use. `named` are the findings that names gave. */
  findings(element: ElementModel, holders: readonly Holder[], named: readonly Finding[] = []): Finding[] {
    const { ignoreTypes, imports } = this.search.options
    const label = element.kind === 'file' || element.kind === 'layer' ? '' : `${element.label} `
    const known = new Set(
      named.map(({ file, target, key }) => `${file} ${target} ${key.replace(/^imports/, 'uses')}`),
    )
    const found = new Map<string, Finding>()
    const uses = this.#uses.flatMap((each, at) =>
      holders
        .flatMap((holder) => each.in(holder))
        .filter((use) => at > 0 || use.declared.some(this.#mayHit))
        .map((use) => ({ use, isCall: at > 0 })),
    )
    for (const { use, isCall } of uses) {
      const { file, line, column, typeOnly = false } = use
      if (typeOnly && (ignoreTypes || imports)) continue
      for (const { name, shown, target } of use.declared.flatMap(
        (each) => this.#hit(element, use, each, isCall) ?? [],
      )) {
        const from = target.file ?? `package ${target.package}`
        const key = `${label}uses ${name}${target.file ? '' : ` from ${from}`}`
        const id = `${file.path} ${target.file} ${key}`
        if (known.has(id) || (found.has(id) && (typeOnly || !found.get(id)!.typeOnly))) continue
        const message = `${label}uses ${shown} from ${from}`
        found.set(id, { file: file.path, line, column, typeOnly, target: target.file, key, message })
      }
    }
    return [...found.values()]
  }

  /** Rules out most uses at the cost of one look at each thing that they use. */
  readonly #mayHit = (declared: ResolvedLocation): boolean =>
    this.search.inverted ||
    this.search.target.listsPackages ||
    remember(this.#isNear, declared, this.#isInTarget)

  readonly #isInTarget = (declared: ResolvedLocation): boolean =>
    (declared.target !== undefined && this.search.isHit(declared.target)) ||
    declared.declarations.some(this.search.target.hasDeclaration) ||
    this.#members.find(declared).length > 0

  #hit(element: ElementModel, use: ValueUse, declared: ResolvedLocation, isCall: boolean): Hit | undefined {
    const { target, inverted, options, isHit } = this.search
    const destination = declared.target
    const user = element.kind === 'file' || element.kind === 'layer' ? undefined : element
    const [declaration] = declared.declarations
    const isAtHome = isOwn(element, destination?.file)
    if (!destination || (isAtHome && (!user || inverted || isInside(declaration, user)))) return undefined

    const member = isCall
      ? constructorsRunBy(declared).find(target.hasDeclaration)
      : this.#members.find(declared)[0]
    if (member && !inverted) return { name: nameOf(member), shown: nameOf(member), target: destination }
    if (member || isCall) return undefined
    if (inverted && constructorsRunBy(declared).some(target.hasDeclaration)) return undefined

    const type = declaration && isMember(declaration) ? declaration.parent! : declaration
    const shown = declared.isExact
      ? declaration!.qualifiedName
      : `${type ? `${type.qualifiedName}.` : 'member '}${use.name}`
    const hit = { name: type?.qualifiedName ?? 'a member', shown, target: destination }
    const isListed = declared.declarations.some((each) =>
      target.hasDeclaration(isMember(each) ? each.parent! : each),
    )
    if (inverted && !isListed && declared.isExact && target.hasMemberOf(type!))
      return isHit(destination) ? { ...hit, name: shown } : undefined
    if (!options.followValues) return undefined
    if (isListed) return inverted || isInside(user, type!) ? undefined : hit
    if (isAtHome) return undefined

    // A package's type may inherit from a package that the project has never heard of.
    const workspace = target.listsPackages && destination.file && workspaceOf(destination.file, use.file)
    const ways = workspace
      ? [{ ...destination, package: workspace }]
      : [destination, ...use.through.flatMap((each) => (each.target?.package ? each.target : []))]
    const way = inverted ? (ways.every(isHit) ? (ways[1] ?? ways[0]) : undefined) : ways.find(isHit)
    return way && { ...hit, target: way }
  }

  /** The names of the members that `onlyDependOn` does not allow. */
  #forbiddenNames({ codebase }: ConditionContext): Set<string> {
    const { target, options } = this.search
    const judged = options.followValues
      ? declarationsIn(codebase.all.filter(({ path }) => !target.hasFile(path)))
      : target.declarations.filter(isMember).flatMap(({ parent }) => parent!.members)
    return namesIn(judged.filter((each) => each && isMember(each) && !target.hasDeclaration(each)))
  }
}
