import type { Condition, Context, Element } from '../../model/contracts'
import type { Declaration } from '../../model/declaration'
import type { ProjectFile } from '../../model/file'
import { filesOf } from '../../model/judging'
import type { Layer } from '../../model/layer'
import { referencesOfDeclaration, referencesOfFile, type Reference } from '../../model/references'
import { bindTarget, describeTarget, fingerprintTarget, type Target } from '../../model/target'
import { rejectUnknownOptions } from '../../source/options'
import type { Target as Destination } from '../../source/snapshot'
import { ALL_KINDS, defineCondition, verdictFrom } from '../condition'
import { directFindings, type DependencyOptions, type Search } from '../dependency-search'
import { indirectFinder } from '../transitive-search'
import { optionsInWords } from '../wording'

const KINDS = ALL_KINDS.filter((kind) => kind !== 'parameter')

/**
 * It imports something in the target. For a declaration, only the names that it uses count.
 * @example expect(domain).not.toDependOn([data, packages('pg')])
 */
export function dependOn(
  target: Target,
  options: DependencyOptions = {},
): Condition<ProjectFile | Layer | Declaration> {
  return dependencyCondition('dependOn', target, options)
}

/**
 * It imports nothing outside the target. Packages are judged once the target lists any `packages()`.
 * @example expect(domain).toOnlyDependOn([shared, packages('zod')])
 */
export function onlyDependOn(
  target: Target,
  options: DependencyOptions = {},
): Condition<ProjectFile | Layer | Declaration> {
  return dependencyCondition('onlyDependOn', target, options)
}

function dependencyCondition(name: string, given: Target, options: DependencyOptions): Condition<Element> {
  rejectUnknownOptions(name, options, ['ignoreTypes', 'transitive', 'followReexports'])
  const inverted = name === 'onlyDependOn'
  const words = optionsInWords({
    transitively: options.transitive,
    'following re-exports': options.followReexports,
    'ignoring types': options.ignoreTypes,
  })
  const description = `${inverted ? 'only ' : ''}depend on ${describeTarget(given)}${words}`
  return defineCondition({
    description,
    kinds: KINDS,
    fingerprint: fingerprintTarget(given),
    prepare(context: Context) {
      const target = bindTarget(given, context.codebase)
      const isJudged = ({ file, package: name, guess }: Destination): boolean =>
        file !== undefined || (target.listsPackages && (name ?? guess) !== undefined)
      const isHit = inverted
        ? (each: Destination): boolean => isJudged(each) && !target.has(each)
        : target.has
      const search: Search = { target, options, inverted, isHit }
      const findIndirect = options.transitive ? indirectFinder(context.codebase, search) : undefined
      return (element) => {
        for (const file of filesOf(element)) context.codebase.unresolved.meet(file)
        const needsAll = options.transitive || options.followReexports || target.listsDeclarations
        const references = outgoing(element, needsAll ? undefined : isHit).filter(
          ({ typeOnly }) => !(options.ignoreTypes && typeOnly),
        )
        const direct = references.flatMap((reference) => directFindings(element, reference, search))
        return verdictFrom(
          element,
          description,
          !inverted,
          direct.concat(findIndirect?.(element, references) ?? []),
        )
      }
    },
  })
}

function outgoing(element: Element, wanted: Search['isHit'] | undefined): Reference[] {
  if (element.kind !== 'file' && element.kind !== 'layer') return referencesOfDeclaration(element)
  return filesOf(element).flatMap((file) => referencesOfFile(file, wanted))
}
