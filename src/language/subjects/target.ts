// What a condition points at: files, layers, selections, declarations, patterns and packages.
import { isMorphNode, type MorphNode } from '../../checker/user-nodes'
import type { Target as Destination } from '../../facts/snapshot'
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
import { noticeMappedNames, noticePackageInPaths } from './mistaken-targets'
import type { Subject } from './subject'
import { describeUserNode, fromUserNodes } from './user-nodes'

type OnePlace = string | RegExp | Subject | MorphNode
type Part = OnePlace | Packages
type AnyTarget = Part | readonly AnyTarget[]

/** A `Place`, for the subjects that `Place` is itself made of. */
export type AnyPlace = OnePlace | readonly AnyPlace[]

/** A target, as seen from one project. */
export interface BoundTarget {
  hasFile: PathTest
  /** Its file or its package is in the target. */
  has(destination: Destination): boolean
  /** It, or what it is declared in, is in the target as a declaration. */
  hasDeclaration(declaration: DeclarationModel): boolean
  /** One of its members is in the target. */
  hasMemberOf(declaration: DeclarationModel): boolean
  /** The whole element lies in the target. */
  holds(element: ElementModel): boolean
  listsPackages: boolean
  listsDeclarations: boolean
  /** The declarations that it lists. */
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

function partsOf(target: AnyTarget): Part[] {
  const parts = ([target] as unknown[]).flat(Infinity)
  const wrong = parts.findIndex(
    (part) => !isPattern(part) && !isMorphNode(part) && !/^(?:subject|packages)$/.test(brandOf(part) ?? ''),
  )
  if (parts.length > 0 && wrong === -1) return parts as Part[]
  const given = parts.length === 0 ? 'an empty array' : describeValue(parts[wrong])
  throw new CannotCheckError(
    `A target is a file, layer, selection, pattern or packages(…), or an array of those, and not ${given}.`,
  )
}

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

/** Where an element lies. A workspace without code lies where its manifest does. */
function pathsOf(element: ElementModel): string[] {
  const paths = filesOf(element).map(({ path }) => path)
  const isOnlyManifest = paths.length === 0 && element.kind === 'layer' && element.definition.manifest
  return isOnlyManifest ? [join(element.definition.folder, 'package.json')] : paths
}

/** Throws if a part of the target selects nothing: a misspelt one would let every import pass. */
export function bindTarget(target: AnyTarget, codebase: Codebase, { mayBeEmpty = false } = {}): BoundTarget {
  const parts = partsOf(target)
  const exclusions = parts.filter(isExclusion)
  const allowed = exclusions.length > 0 ? codebase.compile(exclusions) : undefined
  const packages = parts.filter((part) => brandOf(part) === 'packages') as Packages[]
  const tests: PathTest[] = exclusions.length === parts.length ? [(): boolean => true] : []
  const listed: DeclarationModel[] = []
  const expressions = parts.filter(isRegExp)
  let listsDeclarations = false

  for (const pattern of parts.filter((part) => isPattern(part) && !isExclusion(part)) as (
    string | RegExp
  )[]) {
    const test = codebase.compile(pattern)
    if (!mayBeEmpty && !codebase.paths.some((path) => test(path) && allowed?.(path) !== false)) {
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
  const own = parts.filter((part) => brandOf(part) === 'subject') as Subject[]
  for (const subject of [...own, ...fromUserNodes(parts.filter(isMorphNode))]) {
    const lenient = mayBeEmpty && 'allowEmpty' in subject ? (subject.allowEmpty as () => Subject)() : subject
    const { kinds } = lenient.context()
    const elements = lenient.elements()
    if (kinds.includes('file') || kinds.includes('layer'))
      tests.push((path) => subject.covers(subject.codebase.translatePath(path, codebase)))
    else listsDeclarations = true
    for (const element of elements)
      if (element.kind !== 'file' && element.kind !== 'layer') listed.push(element)
    const recipes = [
      (subject as { recipe?: Selector<unknown> }).recipe,
      ...elements.flatMap((each) => (each.kind === 'layer' ? each.files : [])),
    ]
    expressions.push(...recipes.flatMap((recipe) => recipe?.pattern ?? []).filter(isRegExp))
  }
  const declarations = new Set(listed.map(({ fingerprint }) => fingerprint))
  const owners = new Set(listed.filter(isMember).map(({ parent }) => parent!.fingerprint))

  const hasFile: PathTest = (path) => tests.some((test) => test(path)) && allowed?.(path) !== false
  const hasDeclaration = (declaration: DeclarationModel | undefined): boolean =>
    declaration !== undefined &&
    (declarations.has(declaration.fingerprint) || hasDeclaration(declaration.parent))
  for (const each of packages) noticeMappedNames(codebase, each, hasFile)
  const answers = new Map<Destination, boolean>()
  return {
    hasFile,
    hasDeclaration,
    hasMemberOf: ({ fingerprint }) => owners.has(fingerprint),
    listsDeclarations,
    declarations: listed,
    listsPackages: packages.length > 0,
    has(destination) {
      let answer = answers.get(destination)
      if (answer === undefined) {
        const { file } = destination
        answer =
          [file, codebase.implementationOf(file)?.path].some((path) => path !== undefined && hasFile(path)) ||
          packages.some((each) => each.includes(destination))
        answers.set(destination, answer)
        if (!answer) noticePackageInPaths(codebase, expressions, destination, hasFile)
      }
      return answer
    },
    holds: (element) =>
      pathsOf(element).every(hasFile) ||
      (element.kind !== 'file' && element.kind !== 'layer' && hasDeclaration(element)),
  }
}
