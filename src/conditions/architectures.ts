// Ready-made rules over several layers. Each reads every import once, however many layers there are.
import { brandOf } from '../language/arguments/brand'
import { rejectExtra, wrongArgument } from '../language/arguments/checks'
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
import { assertReadable } from '../model/readable'
import { allFiles, narrowToPattern, listOrThrow } from '../model/selector'
import type { RuleViolation, Finding } from '../report/finding'
import { CannotCheckError } from '../support/errors'
import { describePattern, type Pattern } from '../support/pattern'
import {
  checkImportOptions,
  importOptionWords,
  stopAtFingerprint,
  type ImportOptions,
} from './search/import-options'
import { forbiddenImportFinder } from './search/layer-crossings'

/**
 * One level of a layered architecture: a layer, or several layers that must not depend on each other.
 * @example layered([[web, cli], services, domain])
 */
export type Level = Layer | Selection<Layer> | readonly Layer[]

/**
 * Options of `layered`.
 * @example layered([ui, services, data], { strict: true })
 */
export interface LayeredOptions extends ImportOptions {
  /** A layer may import only from the next level down. @example layered([ui, services, data], { strict: true }) */
  strict?: boolean
  /**
   * Every file, or every file that matches this pattern, must be in a layer.
   * @example layered([ui, data], { exhaustive: 'src' })
   */
  exhaustive?: boolean | Pattern
}

/**
 * The rings of an onion architecture, from the inside out.
 * @example onion({ domain, application, adapters: [http, database] })
 */
export interface OnionLayers {
  /** The innermost ring, which may import no other. @example onion({ domain, adapters }) */
  domain: Layer
  /** An optional ring that may import the domain. @example onion({ domain, application, adapters }) */
  application?: Layer
  /** The outer ring, whose layers may not import each other. @example onion({ domain, adapters: { http, database } }) */
  adapters: Level | Readonly<Record<string, Layer>>
}

/**
 * Makes a rule that no layer imports from a layer above it. List the top layer first.
 * @example expect(layered([ui, services, domain])).toHold()
 */
export function layered(levels: readonly Level[], options: LayeredOptions = {}): Rule {
  rejectExtra('layered', arguments, 2)
  if (!Array.isArray(levels) || levels.length < 2)
    throw new CannotCheckError(
      'layered() needs an array of at least two layers, the top one first. For the result of project.layers(…), write layered([...layers]).',
    )
  const groups = levels.map((level) => layersOfLevel(level, 'layered'))
  return levelsRule(
    `layers ${groups.map(labelOf).join(' > ')} should depend only downwards`,
    groups,
    options,
    'layered',
    'a layer above',
  )
}

/**
 * Makes a rule that imports point only inwards, and that no adapter imports another.
 * @example expect(onion({ domain, application, adapters: project.slices('src/adapters/*') })).toHold()
 */
export function onion(rings: OnionLayers, options: LayeredOptions = {}): Rule {
  rejectExtra('onion', arguments, 2)
  rejectUnknownOptions('onion', rings, ['domain', 'application', 'adapters'])
  const { domain, application, adapters } = rings
  const outer =
    adapters && !brandOf(adapters) && !Array.isArray(adapters) ? Object.values(adapters) : adapters
  const groups = [outer, ...('application' in rings ? [application] : []), domain].map((level) =>
    layersOfLevel(level, 'onion'),
  )
  return levelsRule(
    `rings ${groups.map(labelOf).join(' > ')} should depend only inwards`,
    groups,
    options,
    'onion',
    'a ring further out',
  )
}

function layersOfLevel(level: unknown, apiName: string): Subject[] {
  const group = [level].flat() as Subject[]
  const wrong = group.findIndex(
    (each) =>
      brandOf(each) !== 'subject' ||
      !((each as Selection).selector?.kinds ?? each.context().kinds).includes('layer'),
  )
  if (group.length > 0 && wrong === -1) return group
  const expected = apiName === 'onion' ? 'layers or slices for domain and adapters' : 'layers or slices'
  throw wrongArgument(
    apiName,
    expected,
    group[wrong] ?? level,
    'Make a layer with project.layer(name, pattern).',
  )
}

const labelOf = (group: Subject[]): string => group.map(({ label }) => label).join(' | ')

/** The rule behind `layered` and `onion`. `groups` lists the levels from the top. `aboveWords` names a higher one. */
function levelsRule(
  sentence: string,
  groups: Subject[][],
  options: LayeredOptions,
  apiName: string,
  aboveWords: string,
): Rule {
  checkImportOptions(apiName, options, ['exhaustive'], ['strict'])
  const { strict, exhaustive, transitive } = options
  const { codebase } = groups[0]![0]!
  const exhaustivePattern = exhaustive && exhaustive !== true ? exhaustive : undefined

  function violations(): RuleViolation[] {
    const entries = groups.flatMap((group, depth) =>
      group.flatMap((each) => each.elements()).map((layer) => [layer as LayerModel, depth] as const),
    )
    const depths = new Map(entries)
    if (depths.size < entries.length)
      throw new CannotCheckError(`${apiName}() got the same layer twice. List each layer once.`)
    const ownerOf = assignFiles([...depths.keys()])
    const whyForbidden = (from: LayerModel, to: LayerModel | undefined): string | undefined => {
      if (!to || to === from) return undefined
      const levelsDown = depths.get(to)! - depths.get(from)!
      if (levelsDown <= 0) return levelsDown < 0 ? aboveWords : 'on the same level'
      return strict && levelsDown > 1 ? 'more than one level away' : undefined
    }
    const files = [...new Set([...depths.keys()].flatMap((layer) => layer.members))]
    assertReadable(files)

    const findForbidden = forbiddenImportFinder(files, options)
    const findings: Finding[] = files.flatMap((file) => {
      const from = ownerOf(file.path)!
      const remarkOn = (path: string | undefined): string | undefined => {
        const to = path === undefined ? undefined : ownerOf(path)
        const why = whyForbidden(from, to)
        return why && ` (${from.name} uses ${to!.name}, ${why})`
      }
      unresolvedTracker(codebase).noteFile(file, (path) => remarkOn(path) !== undefined)
      return findForbidden(file, remarkOn)
    })
    for (const file of exhaustive ? filesMatching(exhaustivePattern) : [])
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
    [exhaustivePattern ? `exhaustive in ${describePattern(exhaustivePattern)}` : 'exhaustive']: exhaustive,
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
      ...(exhaustive ? filesMatching(exhaustivePattern) : []),
    ],
  })
}
