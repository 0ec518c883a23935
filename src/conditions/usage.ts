// Conditions on who uses a file, layer or declaration. The uses come from the model's indexes.
import { rejectExtra } from '../language/arguments/checks'
import type { Condition } from '../language/define/condition'
import { defineCondition } from '../language/define/define'
import { verdict, metIfNone } from '../language/define/verdicts'
import type { Verdict } from '../language/rules/contracts'
import { optionsInWords } from '../language/rules/wording'
import type { Declaration, ProjectFile } from '../language/subjects/file-and-declaration'
import type { Layer } from '../language/subjects/layer'
import type { Place } from '../language/subjects/place'
import { bindTarget, describeTarget, fingerprintTarget } from '../language/subjects/target'
import { rejectUnknownOptions } from '../loader/options'
import type { Codebase } from '../model/codebase'
import type { DeclarationModel } from '../model/declaration'
import { filesOf, type ElementModel } from '../model/element'
import type { FileModel } from '../model/file'
import { unresolvedTracker } from '../model/imports/unresolved'
import { MEMBER_KINDS, TOP_KINDS, isMember } from '../model/kinds'
import { EntryExports } from '../model/names/entry-exports'
import { Reachability } from '../model/names/reachability'
import { isInside, type Reference } from '../model/names/references'
import { isAmbient, referrersOf } from '../model/names/referrers'
import { importersOf, importsOf, UseIndex, possibleUsersIn, usesOf } from '../model/names/users'
import { assertReadable } from '../model/readable'
import type { ValueUse } from '../model/uses/value-uses'
import type { Finding } from '../report/finding'
import { CannotCheckError } from '../support/errors'
import { scriptFor } from '../support/paths'
import { memberFinding, MemberUsage, usersFinder } from './search/member-usage'
import { referenceFinding } from './search/reference-findings'

type Usable = ProjectFile | Layer | Declaration

const KINDS = ['file', 'layer', ...TOP_KINDS, ...MEMBER_KINDS] as const

/**
 * Options of `beUsed`.
 * @example beUsed({ entries: 'src/index.ts' })
 */
export interface UsageOptions {
  /**
   * Files that are used from outside the project. They and their exports count as used.
   * @example beUsed({ entries: project.entries() })
   */
  entries?: Place
  /**
   * Ignore uses in the declaration's own file, to find exports that nothing imports.
   * @example beUsed({ elsewhere: true })
   */
  elsewhere?: boolean
  /**
   * Count only uses that an entry can reach, to find dead code that uses itself.
   * @example beUsed({ entries: 'src/main.ts', reachable: true })
   */
  reachable?: boolean
}

/** The files that import or use an element. Answered from the indexes, without decoding any file's facts. */
function usersOf(element: ElementModel): FileModel[] {
  if (element.kind !== 'file' && element.kind !== 'layer')
    return UseIndex.of(element.codebase).usersOf(element)
  const importers = new Set(filesOf(element).flatMap(importersOf))
  return [...importers].filter((file) => !element.covers(file.path))
}

function referencesTo(element: ElementModel, users: readonly FileModel[]): Reference[] {
  if (element.kind !== 'file' && element.kind !== 'layer')
    return users.flatMap((user) => usesOf(element, user))
  const isUser = new Set(users)
  return filesOf(element).flatMap((file) =>
    importersOf(file).flatMap((importer) => (isUser.has(importer) ? importsOf(file, importer) : [])),
  )
}

/** Any of these files could be a user, so throw if one is unreadable, and report their unresolved imports. */
function assertUsersKnown(codebase: Codebase, files: readonly FileModel[]): void {
  assertReadable(files)
  for (const file of files) unresolvedTracker(codebase).noteFile(file)
}

/**
 * Only code in the given place imports or uses the subject. For a member, uses on any value count.
 * @example expect(sharedKernel).toOnlyBeUsedBy([orders, billing])
 */
export function onlyBeUsedBy(users: Place): Condition<Usable> {
  rejectExtra('onlyBeUsedBy', arguments)
  const description = `only be used by ${describeTarget(users)}`
  return defineCondition({
    description,
    kinds: KINDS,
    fingerprint: fingerprintTarget(users),
    prepare(context) {
      const { codebase } = context
      const allowed = bindTarget(users, codebase)
      if (allowed.listsPackages)
        throw new CannotCheckError(
          'onlyBeUsedBy() needs places in the project, but got packages(). No package imports your code.',
        )
      const isOutsideTarget = (file: FileModel): boolean => !allowed.hasFile(file.path)
      const outsiders = possibleUsersIn(codebase).filter(isOutsideTarget)
      assertUsersKnown(codebase, outsiders)
      const withUnresolved = codebase.hasUnresolved
        ? outsiders.filter((file) => unresolvedTracker(codebase).linksIn(file).length > 0)
        : []
      const isAllowed = (reference: Reference): boolean =>
        allowed.listsDeclarations
          ? referrersOf(reference).every((referrer) => referrer && allowed.hasDeclaration(referrer))
          : !reference.fact
      const memberUsers = usersFinder(context, () => outsiders)
      const usesOfMember = (member: DeclarationModel): Finding[] => {
        const isForbidden = ({ file, referrer }: ValueUse): boolean =>
          allowed.listsDeclarations
            ? !referrer || !(allowed.hasDeclaration(referrer) || isInside(referrer, member.parent!))
            : file !== member.file
        memberUsers(member).reportUnknownReceivers(member, isForbidden)
        const found = memberUsers(member).of(member)
        return found
          .filter(({ use, isGuess }) => !isGuess && isForbidden(use))
          .map((each) => memberFinding(member, each))
      }
      return (element) => {
        const declared = element.kind === 'file' || element.kind === 'layer' ? undefined : element
        const home = element.kind === 'file' || element.kind === 'layer' ? element : element.file
        for (const file of withUnresolved)
          unresolvedTracker(codebase).noteFile(file, (path) => home.covers(path))
        if (declared && isMember(declared)) return metIfNone(element, description, usesOfMember(declared))
        const origin = declared && { target: { file: declared.file.path }, name: declared.name }
        const found = referencesTo(element, usersOf(element).filter(isOutsideTarget)).filter(
          (reference) => !isAllowed(reference),
        )
        return metIfNone(
          element,
          description,
          found.map((reference) => referenceFinding(reference, { origin })),
        )
      }
    },
  })
}

/**
 * The file is imported, or the declaration is used. Being re-exported does not make a declaration used.
 * @example project.declarations().that(beExported()).should(beUsed({ entries: 'src/index.ts' }))
 * @example expect(project.files('src')).toBeUsed({ entries: 'src/index.ts' })
 */
export function beUsed(options: UsageOptions = {}): Condition<Usable> {
  rejectExtra('beUsed', arguments)
  rejectUnknownOptions('beUsed', options, ['entries'], ['elsewhere', 'reachable'])
  const { entries, elsewhere, reachable } = options
  if (reachable && entries === undefined)
    throw new CannotCheckError(
      'The option reachable of beUsed() needs the option entries too, as in { entries: project.entries() }.',
    )
  const phrase = `be used${elsewhere ? ' in another file' : ''}`
  return defineCondition({
    description:
      phrase +
      optionsInWords(
        entries === undefined
          ? {}
          : { [`entries: ${describeTarget(entries)}`]: true, 'reachable from those': reachable },
      ),
    kinds: KINDS,
    prepare(context) {
      const { codebase } = context
      const isEntry = entries === undefined ? undefined : bindTarget(entries, codebase).hasFile
      const entryFiles = isEntry
        ? codebase.all.filter(({ path, record }) => isEntry(path) && (!record.outside || reachable))
        : []
      let entryExports: EntryExports | undefined
      const getEntryExports = (): EntryExports => (entryExports ??= new EntryExports(codebase, entryFiles))
      const reachability = reachable ? new Reachability(codebase, entryFiles, getEntryExports) : undefined
      let areUsersKnown = false
      // Public code counts as used: ambient declarations, the entries, and whatever those export.
      const isPublic = (element: ElementModel): boolean => {
        if (element.kind !== 'layer' && filesOf(element).some(isAmbient)) return true
        if (!isEntry) return false
        if (element.kind === 'file' || element.kind === 'layer')
          return filesOf(element).some(({ path }) => isEntry(path) || isEntry(scriptFor(path)))
        return getEntryExports().has(element) || (element.fact.exported === true && isPublic(element.parent!))
      }
      const members = new MemberUsage(context, { entryExports: getEntryExports, reachability, elsewhere })
      const unused = (element: ElementModel, unreached: FileModel | undefined): Verdict => {
        if (!areUsersKnown) assertUsersKnown(codebase, possibleUsersIn(codebase))
        areUsersKnown = true
        return verdict(
          element,
          false,
          phrase,
          () => unreached && `no entry reaches the use in ${unreached.path}`,
        )
      }
      const countedUsers = (element: ElementModel): FileModel[] =>
        usersOf(element).filter((file) => !(elsewhere && file === filesOf(element)[0]))
      const findingsOf = (element: ElementModel): Finding[] => {
        const isWhole = element.kind === 'file' || element.kind === 'layer'
        return referencesTo(element, countedUsers(element))
          .filter(
            (each) =>
              !reachability || (isWhole ? reachability.hasFile(each.file) : reachability.hasUse(each)),
          )
          .map((reference) => referenceFinding(reference))
      }
      let index: UseIndex | undefined
      const isUsed = (element: ElementModel): boolean => {
        if (element.kind === 'file' || element.kind === 'layer')
          return countedUsers(element).some((file) => reachability?.hasFile(file) ?? true)
        const { sources } = (index ??= UseIndex.of(codebase)).rows
        const ignored = elsewhere ? element.file.index : undefined
        return index.hasUse(element, (at) => sources[at] !== ignored && (reachability?.isLive(at) ?? true))
      }
      const evaluate = (element: ElementModel): Verdict => {
        if (isUsed(element)) return { met: true, findings: () => findingsOf(element) }
        return isPublic(element) ? verdict(element, true, phrase) : unused(element, countedUsers(element)[0])
      }
      return (element) => {
        if (element.kind === 'file' || element.kind === 'layer' || !isMember(element))
          return evaluate(element)
        // A dependency injection container calls constructors invisibly, so a constructor is used if its class is.
        if (element.kind === 'constructor') return verdict(element, evaluate(element.parent!).met, phrase)
        if (!members.isUsed(element)) return unused(element, members.unreachedUserOf(element))
        const findings = (): Finding[] => {
          const found = members.usesOf(element).map((use) => memberFinding(element, use))
          return found.length > 0 ? found : [...verdict(element, true, phrase).findings()]
        }
        return { met: true, findings }
      }
    },
  })
}
