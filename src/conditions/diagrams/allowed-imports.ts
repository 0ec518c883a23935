// Turns a diagram's arrows into allowed imports between layers. Refuses a diagram that does not fit the layers.
import type { LayerModel } from '../../model/layer'
import { groupBy } from '../../support/collections'
import { CannotCheckError } from '../../support/errors'
import { toNfc } from '../../support/paths'
import { isTypoOf, listed, printable } from '../../support/text'
import type { DiagramArrow, DiagramBox, DiagramProblem } from './diagram-model'
import { contentsOf, matchBoxes } from './match-boxes'
import { openDiagram } from './open'

/** The imports that one arrow allows. An end that is a subgraph stands for all the layers in it. */
export interface AllowedImport {
  from: readonly LayerModel[]
  to: readonly LayerModel[]
  /** The arrow in a finding's key: `from ui to data`. */
  words: string
  line: number
}

/** Throws unless every node has a layer and every layer a node. `ignores` tests for nodes that need no layer. */
export function allowedImportsIn(
  root: string,
  location: string,
  layers: readonly LayerModel[],
  ignores: (name: string) => boolean,
): { file: string; allowedImports: AllowedImport[] } {
  const { file, boxes, arrows, namesOf, errorFor } = openDiagram(root, location)
  const byName = groupBy(layers, ({ name }) => toNfc(name))
  for (const [name, { length }] of byName)
    if (length > 1)
      throw new CannotCheckError(
        `${length} layers are named ${name}, so the diagram cannot tell them apart. Rename one with .as().`,
      )
  const { named, parts, isIgnored } = matchBoxes(boxes, layers, namesOf, ignores)
  const layerOf = (box: DiagramBox): LayerModel | undefined => named.get(box) ?? parts.get(box)
  /** The layers in a box, without those in the `inner` boxes. */
  const layersOf = (box: DiagramBox, inner: readonly DiagramBox[] = []): LayerModel[] => {
    const excluded = new Set(inner.flatMap((each) => [...contentsOf(each)]))
    const counted = isIgnored(box) ? [] : [...contentsOf(box)].filter((each) => !excluded.has(each))
    return [...new Set(counted.flatMap((each) => layerOf(each) ?? []))]
  }

  const ends = new Set(arrows.flatMap(({ from, to }) => [from, to]))
  // A group with members needs no layer of its own: its members are checked instead.
  const isUnmatched = (box: DiagramBox): boolean =>
    (!box.members || (box.members.length === 0 && ends.has(box))) && !layerOf(box) && !isIgnored(box)
  function whyUnmatched(box: DiagramBox): DiagramProblem {
    const names = namesOf(box)
    const suggestion = [...byName.keys()].find((name) => names.some((each) => isTypoOf(each, name)))
    const hint = suggestion
      ? `Did you mean ${suggestion}?`
      : `The layers are ${listed([...byName.keys()], 12)}. If it is not code, list it in the option ignore.`
    const label = printable(names[0] ?? '') + (names.length > 1 ? ` (${box.id})` : '')
    return {
      problem: `The ${box.members ? 'group' : 'node'} ${label} matches no layer. ${hint}`,
      line: box.line,
    }
  }
  const found = new Set(named.values())
  const missing = layers.filter((layer) => !found.has(layer)).map(({ name }) => name)
  const isInternal = ({ from, to }: DiagramArrow): boolean =>
    (parts.has(from) || parts.has(to)) && new Set([...layersOf(from), ...layersOf(to)]).size === 1
  const between = arrows.filter(
    (arrow) => layersOf(arrow.from).length > 0 && layersOf(arrow.to).length > 0 && !isInternal(arrow),
  )
  const problems = [
    ...boxes.filter(isUnmatched).map(whyUnmatched),
    ...between.flatMap(({ flaw, line }) => (flaw ? { problem: flaw, line } : [])),
  ]
  if (missing.length > 0)
    problems.unshift({
      problem: `The diagram has no node for the layer${missing.length > 1 ? 's' : ''} ${listed(missing)}. Draw what is missing, or leave it out of the rule with .except().`,
    })
  if (problems.length > 0) throw errorFor(problems)

  const nameOf = (box: DiagramBox): string => layerOf(box)?.name ?? `the group ${namesOf(box)[0]!}`
  const liesIn = (inner: DiagramBox, outer: DiagramBox): boolean =>
    inner !== outer && contentsOf(outer).has(inner)
  // Nested groups, as in an onion: an arrow from a group to a box inside it separates the two, so the inner box does
  // not share the outer one's arrows.
  const ringsIn = (outer: DiagramBox): DiagramBox[] =>
    between.flatMap(({ from, to }) =>
      from === outer && liesIn(to, outer) && (to.members ?? named.has(outer)) ? to : [],
    )
  const allowedImports = between.map(({ from, to, line }) => ({
    from: layersOf(from, from.members && [...ringsIn(from), ...(liesIn(to, from) ? [to] : [])]),
    to: layersOf(to, liesIn(from, to) ? [from] : []),
    words: `from ${nameOf(from)} to ${nameOf(to)}`,
    line,
  }))
  return { file, allowedImports }
}
