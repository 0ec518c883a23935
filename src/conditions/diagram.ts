// Checks layers against a diagram. `diagrams/` reads the diagram and compares it with the code.
import { fileURLToPath } from 'node:url'
import { asName, rejectExtra } from '../language/arguments/checks'
import { toIgnoreOption, type IgnoredNames } from '../language/arguments/ignore'
import type { Condition } from '../language/define/condition'
import { defineCondition } from '../language/define/define'
import { findingAt, metIfNone } from '../language/define/verdicts'
import type { ConditionContext } from '../language/rules/contracts'
import { optionsInWords } from '../language/rules/wording'
import type { Layer } from '../language/subjects/layer'
import type { LayerModel } from '../model/layer'
import { allFiles, narrowToPattern, listOrThrow } from '../model/selector'
import type { Finding } from '../report/finding'
import { CannotCheckError } from '../support/errors'
import { basename, fromNative, isAbsolute } from '../support/paths'
import { describePattern, type Pattern } from '../support/pattern'
import { resolveLinksToRoot } from '../support/system/normalize-glob'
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
  /** Also report each arrow that no import needs. @example followDiagram('README.md', { exact: true }) */
  exact?: boolean
  /**
   * Every file, or every file that matches this pattern, must be in a layer.
   * @example followDiagram('README.md', { exhaustive: 'src' })
   */
  exhaustive?: boolean | Pattern
  /**
   * Nodes that are not code, by label or id. `*` matches any text.
   * @example followDiagram('README.md', { ignore: ['Postgres', 'User'] })
   */
  ignore?: IgnoredNames
}

/**
 * The layers import each other only along the arrows of a Mermaid flowchart or a PlantUML component diagram. The path
 * starts from the project's root. In a Markdown file the first diagram is used, or the first under `#heading`.
 * @example expect(project.slices('src/*')).toFollowDiagram('docs/design.md')
 */
export function followDiagram(path: string | URL, options: DiagramOptions = {}): Condition<Layer> {
  rejectExtra('followDiagram', arguments, 2)
  checkImportOptions('followDiagram', options, ['exhaustive', 'ignore'], ['exact'])
  const location = locationOf(path)
  const { exact, exhaustive, transitive } = options
  // `ignore` changes no finding, so it is not part of the sentence.
  const ignored = toIgnoreOption('followDiagram', options.ignore)
  const exhaustivePattern = exhaustive === true ? '**' : exhaustive
  const words = optionsInWords({
    exactly: exact,
    [exhaustive === true ? 'exhaustive' : `exhaustive in ${describePattern(exhaustivePattern || '')}`]:
      exhaustive,
    transitively: transitive,
    ...importOptionWords(options),
  })
  // The sentence identifies the baseline, so it must not hold an absolute path.
  const description = `follow the diagram ${isAbsolute(location) ? basename(location) : location}${words}`

  function finderFor(
    { codebase }: ConditionContext,
    layers: readonly LayerModel[],
  ): (layer: LayerModel) => Finding[] {
    const file = isAbsolute(location) ? resolveLinksToRoot(location, codebase.root) : location
    const findMismatches = mismatchFinder(codebase, file, layers, options, ignored.test)
    const wanted = exhaustivePattern
      ? listOrThrow(
          narrowToPattern(
            codebase,
            allFiles(codebase),
            exhaustivePattern,
            describePattern(exhaustivePattern),
          ),
        )
      : []
    const placed = new Set(layers.flatMap(({ members }) => members))
    const outsideLayers = wanted
      .filter((file) => !placed.has(file))
      .map((file) => findingAt(file, 'lies in no layer'))
    return (layer) => findMismatches(layer).concat(outsideLayers)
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
        throw new CannotCheckError(
          `followDiagram() applies only to layers, but ${label} includes other things too.`,
        )
      const together = layers.length > 1 ? finderFor(context, layers) : undefined
      return (layer) =>
        metIfNone(layer, description, (together ?? finderFor(context, withSiblings(layer)))(layer))
    },
  })
}

function locationOf(path: string | URL): string {
  const url = path as Partial<URL> | undefined
  return url?.protocol === 'file:'
    ? fromNative(fileURLToPath(url.href!)) + decodeURIComponent(url.hash!)
    : fromNative(asName(path, 'followDiagram'), '\\').replace(/^\.\//, '')
}

/** A single slice is checked against the other slices of its pattern. */
function withSiblings(layer: LayerModel): LayerModel[] {
  const layers = [...(layer.withSiblings ?? [])]
  if (layers.length > 1) return layers
  throw new CannotCheckError(
    `${layer.label} is a single layer, but a diagram describes the imports between several. Check slices, or an array of layers.`,
  )
}
