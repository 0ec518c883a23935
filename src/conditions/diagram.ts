import { fileURLToPath } from 'node:url'
import { asName, rejectExtra } from '../language/arguments/checks'
import { toIgnoreOption, type IgnoredNames } from '../language/arguments/ignore'
import type { Condition } from '../language/define/condition'
import { defineCondition } from '../language/define/define'
import { findingAt, verdictFrom } from '../language/define/verdicts'
import type { ConditionContext } from '../language/rules/contracts'
import { optionsInWords } from '../language/rules/wording'
import type { Layer } from '../language/subjects/layer'
import type { LayerModel } from '../model/layer'
import { allFiles, narrowToPattern, listOrThrow } from '../model/selector'
import type { Finding } from '../report/finding'
import { CannotCheckError } from '../support/errors'
import { basename, fromNative, isAbsolute } from '../support/paths'
import { describePattern, type Pattern } from '../support/pattern'
import { resolveLinksToRoot } from '../support/system/spelling'
import { mismatchFinder } from './diagrams/mismatches'
import {
  checkImportOptions,
  importOptionWords,
  stopAtFingerprint,
  type ImportOptions,
} from './search/import-options'

/**
 * Options of `followDiagram`.
 * @example followDiagram('README.md', { exact: true })
 */
export interface DiagramOptions extends ImportOptions {
  /** An arrow that no import needs is a violation too. */
  exact?: boolean
  /** Every file of the project, or every file that matches this pattern, must lie in a layer. */
  exhaustive?: boolean | Pattern
  /** Nodes that need no layer, such as a database or a user, by label or id: `*` is any text. */
  ignore?: IgnoredNames
}

/**
 * The layers import each other only along the arrows of a Mermaid flowchart or a PlantUML component diagram.
 * The path starts from the project's root. Of a Markdown page, it means the first chart, or the first under a `#heading`.
 * @example expect(project.slices('src/*')).toFollowDiagram('docs/design.md')
 */
export function followDiagram(path: string | URL, options: DiagramOptions = {}): Condition<Layer> {
  rejectExtra('followDiagram', arguments, 2)
  checkImportOptions('followDiagram', options, ['exhaustive', 'ignore'], ['exact'])
  const location = locationOf(path)
  const { exact, exhaustive, transitive } = options
  // It changes no finding, and so is no part of the sentence.
  const ignored = toIgnoreOption('followDiagram', options.ignore)
  const coverage = exhaustive === true ? '**' : exhaustive
  const words = optionsInWords({
    exactly: exact,
    [exhaustive === true ? 'exhaustive' : `exhaustive in ${describePattern(coverage || '')}`]: exhaustive,
    transitively: transitive,
    ...importOptionWords(options),
  })
  // The sentence is a baseline's key, and so must be the same on every machine.
  const description = `follow the diagram ${isAbsolute(location) ? basename(location) : location}${words}`

  function finderFor(
    { codebase }: ConditionContext,
    layers: readonly LayerModel[],
  ): (layer: LayerModel) => Finding[] {
    const file = isAbsolute(location) ? resolveLinksToRoot(location, codebase.root) : location
    const findDepartures = mismatchFinder(codebase, file, layers, options, ignored.test)
    const wanted = coverage
      ? listOrThrow(narrowToPattern(codebase, allFiles(codebase), coverage, describePattern(coverage)))
      : []
    const placed = new Set(layers.flatMap(({ members }) => members))
    const loose = wanted
      .filter((file) => !placed.has(file))
      .map((file) => findingAt(file, 'lies in no layer'))
    return (layer) => findDepartures(layer).concat(loose)
  }

  return defineCondition({
    description,
    kinds: ['layer'],
    collective: true,
    fingerprint: location + stopAtFingerprint(options),
    prepare(context) {
      const { peers = [], label } = context
      const layers = peers.filter((peer) => peer.kind === 'layer')
      if (layers.length < peers.length)
        throw new CannotCheckError(`A diagram's nodes are layers, and ${label} holds other things too.`)
      const together = layers.length > 1 ? finderFor(context, layers) : undefined
      return (layer) =>
        verdictFrom(layer, description, false, (together ?? finderFor(context, withSiblings(layer)))(layer))
    },
  })
}

function locationOf(path: string | URL): string {
  const url = path as Partial<URL> | undefined
  return url?.protocol === 'file:'
    ? fromNative(fileURLToPath(url.href!)) + decodeURIComponent(url.hash!)
    : fromNative(asName(path, 'followDiagram'), '\\').replace(/^\.\//, '')
}

/** One slice on its own is judged against the other slices of its pattern. */
function withSiblings(layer: LayerModel): LayerModel[] {
  const layers = [...(layer.withSiblings ?? [])]
  if (layers.length > 1) return layers
  throw new CannotCheckError(
    `${layer.label} is one layer, and a diagram says what holds between several. Check slices, or an array of layers.`,
  )
}
