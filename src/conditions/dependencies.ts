// `dependOn` and `onlyDependOn`. Both search an element's imports for hits: those in the target, or those outside it.
import type { ImportTarget } from '../facts/snapshot'
import { brandOf } from '../language/arguments/brand'
import { rejectExtra, wrongArgument } from '../language/arguments/checks'
import type { Condition } from '../language/define/condition'
import { defineCondition } from '../language/define/define'
import { metIfFound, metIfNone } from '../language/define/verdicts'
import type { ConditionContext } from '../language/rules/contracts'
import { optionsInWords } from '../language/rules/wording'
import type { Declaration, ProjectFile } from '../language/subjects/file-and-declaration'
import type { Layer } from '../language/subjects/layer'
import type { Target } from '../language/subjects/place'
import type { Element } from '../language/subjects/selection'
import { bindTarget, describeTarget, fingerprintTarget, NO_TARGET } from '../language/subjects/target'
import { filesOf } from '../model/element'
import { unresolvedTracker } from '../model/imports/unresolved'
import { ALL_KINDS } from '../model/kinds'
import {
  referencesOfDeclaration,
  referencesOfFile,
  withHelpers,
  type Reference,
} from '../model/names/references'
import type { Finding } from '../report/finding'
import {
  checkImportOptions,
  countedReferences,
  importOptionWords,
  stopAtFingerprint,
} from './search/import-options'
import {
  directFindings,
  isOwn,
  type DependencyOptions,
  type DependencySearch,
} from './search/dependency-search'
import { checkTargetIsOutside } from './search/target-inside-layer'
import { subjectFiles } from './search/use-filter'
import { indirectFinder } from './search/transitive-search'
import { ValueSearch } from './search/value-search'

const KINDS = ALL_KINDS.filter((kind) => kind !== 'parameter')

/**
 * The subject imports something in the target. For a declaration, only the imports that it uses count.
 * @example expect(domain).not.toDependOn([data, packages('pg')])
 * @example expect(controllers).not.toDependOn(repositories, { followValues: true })
 */
export function dependOn(
  target: Target,
  options: DependencyOptions = {},
): Condition<ProjectFile | Layer | Declaration> {
  rejectExtra('dependOn', arguments, 2)
  return dependencyCondition('dependOn', target, options)
}

/**
 * The subject imports nothing outside the target. Packages are checked only if the target includes `packages()`.
 * @example expect(domain).toOnlyDependOn([shared, packages('zod')])
 */
export function onlyDependOn(
  target: Target,
  options: DependencyOptions = {},
): Condition<ProjectFile | Layer | Declaration> {
  rejectExtra('onlyDependOn', arguments, 2)
  return dependencyCondition('onlyDependOn', target, options)
}

function dependencyCondition(name: string, given: Target, options: DependencyOptions): Condition<Element> {
  if (brandOf(options))
    throw wrongArgument(name, 'options after the target', options, 'Put several targets in an array.')
  checkImportOptions(name, options, [], ['followReexports', 'followValues'])
  const inverted = name === 'onlyDependOn'
  const words = optionsInWords({
    transitively: options.transitive,
    'following re-exports': options.followReexports,
    'following values': options.followValues,
    ...importOptionWords(options),
  })
  const allowsNothing = inverted && Array.isArray(given) && given.length === 0
  const description = allowsNothing
    ? `depend on no project file${words}`
    : `${inverted ? 'only ' : ''}depend on ${describeTarget(given)}${words}`
  return defineCondition({
    description,
    kinds: KINDS,
    fingerprint: (allowsNothing ? '' : fingerprintTarget(given)) + stopAtFingerprint(options),
    prepare(context: ConditionContext) {
      const target = allowsNothing ? NO_TARGET : bindTarget(given, context.codebase)
      const isInScope = ({ file, package: name, guess }: ImportTarget): boolean =>
        file !== undefined || (target.listsPackages && (name ?? guess) !== undefined)
      const isHit = inverted
        ? (each: ImportTarget): boolean => !target.has(each) && isInScope(each)
        : target.has
      const search: DependencySearch = { target, options, inverted, isHit }
      const values = ValueSearch.for(context, search)
      const findIndirect = options.transitive ? indirectFinder(context.codebase, search, values) : undefined
      return (element) => {
        if (!inverted && !context.peers && element.kind === 'layer')
          checkTargetIsOutside(element, given, target)
        const matters = (file: string): boolean => isHit({ file }) && !isOwn(element, file)
        for (const file of filesOf(element)) unresolvedTracker(context.codebase).noteFile(file, matters)
        const needsAll = options.transitive || options.followReexports || target.listsDeclarations
        const found: Finding[] = []
        // Only a transitive search needs all references at once. Otherwise each file's can be freed before the next.
        const all: Reference[] = []
        const isWhole = element.kind === 'file' || element.kind === 'layer'
        const containers = isWhole ? filesOf(element) : options.transitive ? withHelpers(element) : [element]
        for (const container of containers) {
          const references =
            container.kind === 'file'
              ? referencesOfFile(container, needsAll ? undefined : isHit)
              : referencesOfDeclaration(container)
          for (const reference of countedReferences(references, options)) {
            for (const finding of directFindings(element, reference, search)) found.push(finding)
            if (findIndirect) all.push(reference)
          }
        }
        if (values) {
          if (element.kind === 'layer') values.load([...element.members, ...subjectFiles(context)])
          for (const container of containers) values.reportUnknownReceivers(container)
          for (const finding of values.findings(element, containers, found)) found.push(finding)
        }
        const indirect = findIndirect?.({ element, containers, references: all, found }) ?? []
        return (inverted ? metIfNone : metIfFound)(element, description, found.concat(indirect))
      }
    },
  })
}
