// A target is the argument that a condition points at, as in `dependOn([data, 'src/db', packages('pg')])`. This file
// words it for the rule's sentence, and binds it to a project, which gives tests for files and declarations.
import { isMorphNode, type MorphNode } from '../../checker/user-nodes'
import type { ImportTarget } from '../../facts/snapshot'
import { notifyOfEmptyAlternatives } from '../../model/blind-spots/empty-alternatives'
import type { Codebase } from '../../model/codebase'
import type { DeclarationModel } from '../../model/declaration'
import { filesOf, type ElementModel } from '../../model/element'
import { isMember } from '../../model/kinds'
import { explainNoMatch, notifyOfNodeModules } from '../../model/no-match'
import type { Selector } from '../../model/selector'
import { CannotCheckError, HintedError } from '../../support/errors'
import { join } from '../../support/paths'
import { describePattern, isExclusion, isPattern, isRegExp, type PathTest } from '../../support/pattern'
import { brandOf, describeValue } from '../arguments/brand'
import type { Packages } from '../arguments/packages'
import { notifyOfAliasInPackages, notifyOfPackageInPaths } from './mistaken-targets'
import type { Subject } from './subject'
import { describeUserNode, fromUserNodes } from './user-nodes'

type SinglePlace = string | RegExp | Subject | MorphNode
type TargetPart = SinglePlace | Packages
type AnyTarget = TargetPart | readonly AnyTarget[]

/** The same as `Place`, for the subject classes: `Place` refers to them, so importing it there would be a cycle. */
export type AnyPlace = SinglePlace | readonly AnyPlace[]

/** A target, resolved against one project. */
export interface BoundTarget {
  /** Whether a path is in the target's files. Declarations in the target do not count. */
  hasFile: PathTest
  /** Whether the file or package that an import leads to is in the target. */
  has(imported: ImportTarget): boolean
  /** Whether the target lists this declaration, or one that encloses it. */
  hasDeclaration(declaration: DeclarationModel): boolean
  /** Whether the target lists a member of this declaration. */
  hasMemberOf(declaration: DeclarationModel): boolean
  /** Whether the whole element lies in the target. */
  holds(element: ElementModel): boolean
  listsPackages: boolean
  listsDeclarations: boolean
  declarations: readonly DeclarationModel[]
}

export const NO_TARGET: BoundTarget = {
  hasFile: () => false,
  has: () => false,
  hasDeclaration: () => false,
  hasMemberOf: () => false,
  holds: () => false,
  listsPackages: false,
  listsDeclarations: false,
  declarations: [],
}

function partsOf(target: AnyTarget): TargetPart[] {
  const parts = ([target] as unknown[]).flat(Infinity)
  const wrong = parts.findIndex(
    (part) => !isPattern(part) && !isMorphNode(part) && !/^(?:subject|packages)$/.test(brandOf(part) ?? ''),
  )
  if (parts.length > 0 && wrong === -1) return parts as TargetPart[]
  const given = parts.length === 0 ? 'an empty array' : describeValue(parts[wrong])
  throw new CannotCheckError(
    `A target needs to be a file, layer, selection, pattern or packages(…), or an array of those, but got ${given}.`,
  )
}

/** The target in a rule's sentence, such as "data or package pg". Baselines store it, so it must never change. */
export function describeTarget(target: AnyTarget): string {
  const parts = partsOf(target)
  const names = parts
    .filter((part) => !isExclusion(part))
    .map((part) =>
      isMorphNode(part) ? describeUserNode(part) : isPattern(part) ? describePattern(part) : String(part),
    )
  const exclusions = parts.filter(isExclusion).map((part) => describePattern(part).slice(1))
  const either =
    names.length > 1 ? `${names.slice(0, -1).join(', ')} or ${names.at(-1)}` : (names[0] ?? 'anything')
  return exclusions.length > 0 ? `${either} except ${exclusions.join(', ')}` : either
}

export function fingerprintTarget(target: AnyTarget): string {
  return partsOf(target)
    .map((part) => (brandOf(part) === 'subject' ? (part as Subject).fingerprint : describeTarget(part)))
    .join(' | ')
}

/** The paths of an element's files. A workspace without code is located by its package.json. */
function pathsOf(element: ElementModel): string[] {
  const paths = filesOf(element).map(({ path }) => path)
  const isOnlyManifest = paths.length === 0 && element.kind === 'layer' && element.definition.manifest
  return isOnlyManifest ? [join(element.definition.folder, 'package.json')] : paths
}

/** Throws if any part of the target selects nothing, because a misspelt pattern would let every import pass. */
export function bindTarget(target: AnyTarget, codebase: Codebase, { mayBeEmpty = false } = {}): BoundTarget {
  const parts = partsOf(target)
  const exclusions = parts.filter(isExclusion)
  const isNotExcluded = exclusions.length > 0 ? codebase.compile(exclusions) : undefined
  const packages = parts.filter((part) => brandOf(part) === 'packages') as Packages[]
  // A target of exclusions alone means "everything except".
  const tests: PathTest[] = exclusions.length === parts.length ? [(): boolean => true] : []
  const listed: DeclarationModel[] = []
  // Collected only for the notice about a RegExp of paths that was meant for a package.
  const regExps = parts.filter(isRegExp)
  let listsDeclarations = false

  const patterns = parts.filter((part) => isPattern(part) && !isExclusion(part)) as (string | RegExp)[]
  for (const pattern of patterns) {
    const test = codebase.compile(pattern)
    if (!mayBeEmpty && !codebase.paths.some((path) => test(path) && isNotExcluded?.(path) !== false)) {
      const written = typeof pattern === 'string' ? `'${pattern}'` : String(pattern)
      throw new HintedError(
        `The target selects nothing, so nothing was checked.\n${explainNoMatch(codebase, pattern, true)}`,
        `For files that do not exist yet, write project.files(${written}).allowEmpty() in its place.`,
      )
    }
    if (!mayBeEmpty) notifyOfNodeModules(codebase, pattern)
    if (!mayBeEmpty) notifyOfEmptyAlternatives(codebase, pattern)
    tests.push(test)
  }
  const subjects = parts.filter((part) => brandOf(part) === 'subject') as Subject[]
  for (const subject of [...subjects, ...fromUserNodes(parts.filter(isMorphNode))]) {
    const lenient = mayBeEmpty && 'allowEmpty' in subject ? (subject.allowEmpty as () => Subject)() : subject
    const { kinds } = lenient.context()
    const elements = lenient.elements()
    if (kinds.includes('file') || kinds.includes('layer'))
      tests.push((path) => subject.covers(subject.codebase.translatePath(path, codebase)))
    else listsDeclarations = true
    for (const element of elements)
      if (element.kind !== 'file' && element.kind !== 'layer') listed.push(element)
    const selectors = [
      (subject as { selector?: Selector<unknown> }).selector,
      ...elements.flatMap((each) => (each.kind === 'layer' ? each.files : [])),
    ]
    regExps.push(...selectors.flatMap((selector) => selector?.pattern ?? []).filter(isRegExp))
  }
  const declarations = new Set(listed.map(({ fingerprint }) => fingerprint))
  const owners = new Set(listed.filter(isMember).map(({ parent }) => parent!.fingerprint))

  const hasFile: PathTest = (path) => tests.some((test) => test(path)) && isNotExcluded?.(path) !== false
  const hasDeclaration = (declaration: DeclarationModel | undefined): boolean =>
    declaration !== undefined &&
    (declarations.has(declaration.fingerprint) || hasDeclaration(declaration.parent))
  for (const each of packages) notifyOfAliasInPackages(codebase, each, hasFile)
  const answers = new Map<ImportTarget, boolean>()
  return {
    hasFile,
    hasDeclaration,
    hasMemberOf: ({ fingerprint }) => owners.has(fingerprint),
    listsDeclarations,
    declarations: listed,
    listsPackages: packages.length > 0,
    has(imported) {
      let answer = answers.get(imported)
      if (answer === undefined) {
        const { file } = imported
        answer =
          [file, codebase.implementationOf(file)?.path].some((path) => path !== undefined && hasFile(path)) ||
          packages.some((each) => each.includes(imported))
        answers.set(imported, answer)
        if (!answer) notifyOfPackageInPaths(codebase, regExps, imported, hasFile)
      }
      return answer
    },
    holds: (element) =>
      pathsOf(element).every(hasFile) ||
      (element.kind !== 'file' && element.kind !== 'layer' && hasDeclaration(element)),
  }
}
