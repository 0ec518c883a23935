import { rejectExtra } from '../language/arguments/checks'
import type { Condition } from '../language/define/condition'
import { defineCondition } from '../language/define/define'
import { verdict, verdictFrom } from '../language/define/verdicts'
import type { Verdict } from '../language/rules/contracts'
import { optionsInWords } from '../language/rules/wording'
import type { Declaration, ProjectFile } from '../language/subjects/code'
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
  /** Files that are used from outside the project. They count as used, and so does all that they export. */
  entries?: Place
  /** A declaration's uses in its own file do not count, which finds exports that nobody imports. */
  elsewhere?: boolean
  /** Only a use that can be reached from an entry counts, which finds dead code that only uses itself. */
  reachable?: boolean
}

/** The files that import or use it, found without decoding any. */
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

/** Any file could be a user, so each must be readable, and each one's unresolved imports matter. */
function considerAll(codebase: Codebase, files: readonly FileModel[]): void {
  assertReadable(files)
  for (const file of files) unresolvedTracker(codebase).noteFile(file)
}

/**
 * Nothing outside the target imports it or, for a member, uses it on any value.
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
        throw new CannotCheckError('onlyBeUsedBy takes places in the project: no package imports your code.')
      const isSuspect = (file: FileModel): boolean => !allowed.hasFile(file.path)
      const suspects = possibleUsersIn(codebase).filter(isSuspect)
      considerAll(codebase, suspects)
      const doubtful = codebase.hasUnresolved
        ? suspects.filter((file) => unresolvedTracker(codebase).linksIn(file).length > 0)
        : []
      const isAllowed = (reference: Reference): boolean =>
        allowed.listsDeclarations
          ? referrersOf(reference).every((referrer) => referrer && allowed.hasDeclaration(referrer))
          : !reference.fact
      const memberUsers = usersFinder(context, () => suspects)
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
        for (const file of doubtful) unresolvedTracker(codebase).noteFile(file, (path) => home.covers(path))
        if (declared && isMember(declared))
          return verdictFrom(element, description, false, usesOfMember(declared))
        const origin = declared && { target: { file: declared.file.path }, name: declared.name }
        const found = referencesTo(element, usersOf(element).filter(isSuspect)).filter(
          (reference) => !isAllowed(reference),
        )
        return verdictFrom(
          element,
          description,
          false,
          found.map((reference) => referenceFinding(reference, { origin })),
        )
      }
    },
  })
}

/**
 * Something else imports it or, for a declaration, uses it. A re-export alone is no use of a declaration.
 * @example project.declarations().that(beExported()).should(beUsed({ entries: 'src/index.ts' }))
 * @example expect(project.files('src')).toBeUsed({ entries: 'src/index.ts' })
 */
export function beUsed(options: UsageOptions = {}): Condition<Usable> {
  rejectExtra('beUsed', arguments)
  rejectUnknownOptions('beUsed', options, ['entries'], ['elsewhere', 'reachable'])
  const { entries, elsewhere, reachable } = options
  if (reachable && entries === undefined)
    throw new CannotCheckError('With reachable, beUsed needs the entries that uses are reached from.')
  const plain = `be used${elsewhere ? ' in another file' : ''}`
  return defineCondition({
    description:
      plain +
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
      let offered: EntryExports | undefined
      const published = (): EntryExports => (offered ??= new EntryExports(codebase, entryFiles))
      const reached = reachable ? new Reachability(codebase, entryFiles, published) : undefined
      let consideredAll = false
      const isPublic = (element: ElementModel): boolean => {
        if (element.kind !== 'layer' && filesOf(element).some(isAmbient)) return true
        if (!isEntry) return false
        if (element.kind === 'file' || element.kind === 'layer')
          return filesOf(element).some(({ path }) => isEntry(path) || isEntry(scriptFor(path)))
        return published().has(element) || (element.fact.exported === true && isPublic(element.parent!))
      }
      const members = new MemberUsage(context, { entryExports: published, reachability: reached, elsewhere })
      const unused = (element: ElementModel, unreached: FileModel | undefined): Verdict => {
        if (!consideredAll) considerAll(codebase, possibleUsersIn(codebase))
        consideredAll = true
        return verdict(
          element,
          false,
          plain,
          () => unreached && `no entry reaches the use in ${unreached.path}`,
        )
      }
      const counted = (element: ElementModel): FileModel[] =>
        usersOf(element).filter((file) => !(elsewhere && file === filesOf(element)[0]))
      const findingsOf = (element: ElementModel): Finding[] => {
        const isWhole = element.kind === 'file' || element.kind === 'layer'
        return referencesTo(element, counted(element))
          .filter((each) => !reached || (isWhole ? reached.hasFile(each.file) : reached.hasUse(each)))
          .map((reference) => referenceFinding(reference))
      }
      let index: UseIndex | undefined
      const isUsed = (element: ElementModel): boolean => {
        if (element.kind === 'file' || element.kind === 'layer')
          return counted(element).some((file) => reached?.hasFile(file) ?? true)
        const { sources } = (index ??= UseIndex.of(codebase)).entries
        const ignored = elsewhere ? element.file.index : undefined
        return index.hasUse(element, (at) => sources[at] !== ignored && (reached?.isLive(at) ?? true))
      }
      const judge = (element: ElementModel): Verdict => {
        if (isUsed(element)) return { met: true, findings: () => findingsOf(element) }
        return isPublic(element) ? verdict(element, true, plain) : unused(element, counted(element)[0])
      }
      return (element) => {
        if (element.kind === 'file' || element.kind === 'layer' || !isMember(element)) return judge(element)
        // A container calls a constructor unseen, once it is given the class.
        if (element.kind === 'constructor') return verdict(element, judge(element.parent!).met, plain)
        if (!members.isUsed(element)) return unused(element, members.unreachedUserOf(element))
        const findings = (): Finding[] => {
          const found = members.usesOf(element).map((use) => memberFinding(element, use))
          return found.length > 0 ? found : [...verdict(element, true, plain).findings()]
        }
        return { met: true, findings }
      }
    },
  })
}
