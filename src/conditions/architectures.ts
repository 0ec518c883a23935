// Ready-made rules over several layers. Each reads every import once, however many layers there are.
import { brandOf, describeValue } from '../language/arguments/brand'
import { rejectExtra } from '../language/arguments/checks'
import { findingAt } from '../language/define/verdicts'
import type { Rule } from '../language/rules/contracts'
import { ruleOf } from '../language/rules/rule'
import { optionsInWords } from '../language/rules/wording'
import type { Layer } from '../language/subjects/layer'
import type { Selection } from '../language/subjects/selection'
import type { Subject } from '../language/subjects/subject'
import { rejectUnknownOptions } from '../loader/options'
import { filesOf } from '../model/element'
import type { FileModel } from '../model/file'
import { unresolvedTracker } from '../model/imports/unresolved'
import type { LayerModel } from '../model/layer'
import { assignFiles } from '../model/layers/owners'
import { referencesOfFile } from '../model/names/references'
import { assertReadable } from '../model/readable'
import { allFiles, narrowToPattern, listOrThrow } from '../model/selector'
import type { RuleViolation, Finding } from '../report/finding'
import { CannotCheckError } from '../support/errors'
import { describePattern, type Pattern } from '../support/pattern'
import {
  checkImportOptions,
  countedReferences,
  importOptionWords,
  stopAtFingerprint,
  type ImportOptions,
} from './search/import-options'
import { detourFinder } from './search/detour-findings'
import { referenceFinding } from './search/reference-findings'

/**
 * One level of an architecture: a layer, or several that must not depend on each other.
 * @example layered([[web, cli], services, domain])
 */
export type Level = Layer | Selection<Layer> | readonly Layer[]

/**
 * Options of `layered`.
 * @example layered([ui, services, data], { strict: true })
 */
export interface LayeredOptions extends ImportOptions {
  /** A layer may use only the next one down. */
  strict?: boolean
  /** Every file of the project, or every file that matches this pattern, must lie in a layer. */
  exhaustive?: boolean | Pattern
}

/**
 * The rings of `onion`, from the inside.
 * @example onion({ domain, application, adapters: [http, database] })
 */
export interface OnionLayers {
  domain: Layer
  application?: Layer
  adapters: Level | Readonly<Record<string, Layer>>
}

/**
 * A rule that imports point only downwards, with the top layer first.
 * @example expect(layered([ui, services, domain])).toHold()
 */
export function layered(levels: readonly Level[], options: LayeredOptions = {}): Rule {
  rejectExtra('layered', arguments, 2)
  if (!Array.isArray(levels) || levels.length < 2)
    throw new CannotCheckError(
      'layered needs an array of at least two layers, the top one first. For those of project.layers(…), write layered([...layers]).',
    )
  const groups = levels.map((level) => toGroup(level, 'layered'))
  return levelsRule(
    `layers ${groups.map(labelOf).join(' > ')} should depend only downwards`,
    groups,
    options,
    'layered',
    'a layer above',
  )
}

/**
 * A rule that imports point only inwards, and that no adapter uses another.
 * @example expect(onion({ domain, application, adapters: project.slices('src/adapters/*') })).toHold()
 */
export function onion(rings: OnionLayers, options: LayeredOptions = {}): Rule {
  rejectExtra('onion', arguments, 2)
  rejectUnknownOptions('onion', rings, ['domain', 'application', 'adapters'])
  const { domain, application, adapters } = rings
  const outer =
    adapters && !brandOf(adapters) && !Array.isArray(adapters) ? Object.values(adapters) : adapters
  const groups = [outer, ...('application' in rings ? [application] : []), domain].map((level) =>
    toGroup(level, 'onion'),
  )
  return levelsRule(
    `rings ${groups.map(labelOf).join(' > ')} should depend only inwards`,
    groups,
    options,
    'onion',
    'a ring further out',
  )
}

function toGroup(level: unknown, receiver: string): Subject[] {
  const group = [level].flat() as Subject[]
  const wrong = group.findIndex(
    (each) =>
      brandOf(each) !== 'subject' ||
      !((each as Selection).recipe?.kinds ?? each.context().kinds).includes('layer'),
  )
  if (group.length > 0 && wrong === -1) return group
  throw new CannotCheckError(
    `${receiver} takes layers or slices, and was given ${describeValue(group[wrong] ?? level)}.`,
  )
}

const labelOf = (group: Subject[]): string => group.map(({ label }) => label).join(' | ')

function levelsRule(
  sentence: string,
  groups: Subject[][],
  options: LayeredOptions,
  receiver: string,
  above: string,
): Rule {
  checkImportOptions(receiver, options, ['exhaustive'], ['strict'])
  const { strict, exhaustive, transitive } = options
  const { codebase } = groups[0]![0]!
  const coverage = exhaustive && exhaustive !== true ? exhaustive : undefined

  function violations(): RuleViolation[] {
    const depths = new Map(
      groups.flatMap((group, depth) =>
        group.flatMap((each) => each.elements()).map((layer) => [layer as LayerModel, depth]),
      ),
    )
    if (depths.size < groups.flatMap((group) => group.flatMap((each) => each.elements())).length) {
      throw new CannotCheckError(`${receiver} was given one layer twice.`)
    }
    const ownerOf = assignFiles([...depths.keys()])
    const objection = (from: LayerModel, to: LayerModel | undefined): string | undefined => {
      const drop = !to || to === from ? 1 : depths.get(to)! - depths.get(from)!
      return drop < 0
        ? above
        : drop === 0
          ? 'on the same level'
          : strict && drop > 1
            ? 'more than one level away'
            : undefined
    }
    const files = [...new Set([...depths.keys()].flatMap((layer) => layer.members))]
    assertReadable(files)

    const findDetours = detourFinder(files, options)
    const findings: Finding[] = files.flatMap((file) => {
      const from = ownerOf(file.path)!
      const remarkOn = (path: string | undefined): string | undefined => {
        const to = path === undefined ? undefined : ownerOf(path)
        const why = objection(from, to)
        return why && ` (${from.name} uses ${to!.name}, ${why})`
      }
      unresolvedTracker(codebase).noteFile(file, (path) => remarkOn(path) !== undefined)
      return countedReferences(
        referencesOfFile(file, (target) => remarkOn(target.file) !== undefined),
        options,
      )
        .map((reference) => referenceFinding(reference, { remark: remarkOn(reference.target.file) }))
        .concat(findDetours(file, ({ path }) => remarkOn(path)))
    })
    for (const file of exhaustive ? filesMatching(coverage) : [])
      if (!ownerOf(file.path)) findings.push(findingAt(file, 'lies in no layer'))
    unresolvedTracker(codebase).reportPending()
    return findings.map((finding) => ({ finding, codebase }))
  }
  const filesMatching = (pattern: Pattern | undefined): readonly FileModel[] =>
    listOrThrow(
      pattern
        ? narrowToPattern(codebase, allFiles(codebase), pattern, describePattern(pattern))
        : allFiles(codebase),
    )

  const words = optionsInWords({
    strict,
    [coverage ? `exhaustive in ${describePattern(coverage)}` : 'exhaustive']: exhaustive,
    transitively: transitive,
    ...importOptionWords(options),
  })
  return ruleOf({
    codebase,
    sentence: sentence + words,
    fingerprint:
      groups
        .flat()
        .map(({ fingerprint }) => fingerprint)
        .join() +
      words +
      stopAtFingerprint(options),
    violations,
    files: () => [
      ...groups.flat().flatMap((each) => each.elements().flatMap(filesOf)),
      ...(exhaustive ? filesMatching(coverage) : []),
    ],
  })
}
