// Which layer may import which, by the diagram in a file.
import type { LayerModel } from '../../model/layer'
import { groupBy } from '../../support/collections'
import { CannotCheckError } from '../../support/errors'
import { toNfc } from '../../support/paths'
import { isTypoOf, listed, printable } from '../../support/text'
import type { DiagramArrow, DiagramBox, DiagramProblem } from './diagram-model'
import { contentsOf, matchBoxes } from './match-boxes'
import { openDiagram } from './open'

/** One arrow. An end that is a subgraph stands for several layers. */
export interface AllowedImport {
  from: readonly LayerModel[]
  to: readonly LayerModel[]
  /** `from ui to data` */
  words: string
  line: number
}

/** Throws unless nodes and layers match. `ignores` tells the names of the nodes that need no layer. */
export function allowedImportsIn(
  root: string,
  location: string,
  layers: readonly LayerModel[],
  ignores: (name: string) => boolean,
): { file: string; permissions: AllowedImport[] } {
  const { file, boxes, arrows, namesOf, refusal } = openDiagram(root, location)
  const byName = groupBy(layers, ({ name }) => toNfc(name))
  for (const [name, { length }] of byName)
    if (length > 1)
      throw new CannotCheckError(`${length} layers are named ${name}, so no node can stand for one.`)
  const { named, parts, isIgnored } = matchBoxes(boxes, layers, namesOf, ignores)
  const own = (box: DiagramBox): LayerModel | undefined => named.get(box) ?? parts.get(box)
  /** `inner` are the boxes inside it that do not count. */
  const layersOf = (box: DiagramBox, inner: readonly DiagramBox[] = []): LayerModel[] => {
    const left = new Set(inner.flatMap((each) => [...contentsOf(each)]))
    const counted = isIgnored(box) ? [] : [...contentsOf(box)].filter((each) => !left.has(each))
    return [...new Set(counted.flatMap((each) => own(each) ?? []))]
  }

  const ends = new Set(arrows.flatMap(({ from, to }) => [from, to]))
  // A group that holds something answers for it through its members.
  const isStray = (box: DiagramBox): boolean =>
    (!box.members || (box.members.length === 0 && ends.has(box))) && !own(box) && !isIgnored(box)
  function whyStray(box: DiagramBox): DiagramProblem {
    const names = namesOf(box)
    const meant = [...byName.keys()].find((name) => names.some((each) => isTypoOf(each, name)))
    const hint = meant
      ? `Did you mean ${meant}?`
      : `The layers are ${listed([...byName.keys()], 12)}. If it is no code, list it in the option ignore.`
    const label = printable(names[0] ?? '') + (names.length > 1 ? ` (${box.id})` : '')
    return {
      problem: `The ${box.members ? 'group' : 'node'} ${label} names no layer. ${hint}`,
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
    ...boxes.filter(isStray).map(whyStray),
    ...between.flatMap(({ flaw, line }) => (flaw ? { problem: flaw, line } : [])),
  ]
  if (missing.length > 0)
    problems.unshift({
      problem: `It has no node for the layer${missing.length > 1 ? 's' : ''} ${listed(missing)}. Draw what is missing, or leave it out of the rule with .except().`,
    })
  if (problems.length > 0) throw refusal(problems)

  const nameOf = (box: DiagramBox): string => own(box)?.name ?? `the group ${namesOf(box)[0]!}`
  const liesIn = (inner: DiagramBox, outer: DiagramBox): boolean =>
    inner !== outer && contentsOf(outer).has(inner)
  // An arrow from a ring to one inside it sets the two apart, so the outer ring's arrows are not the inner one's.
  const ringsIn = (outer: DiagramBox): DiagramBox[] =>
    between.flatMap(({ from, to }) =>
      from === outer && liesIn(to, outer) && (to.members ?? named.has(outer)) ? to : [],
    )
  const permissions = between.map(({ from, to, line }) => ({
    from: layersOf(from, from.members && [...ringsIn(from), ...(liesIn(to, from) ? [to] : [])]),
    to: layersOf(to, liesIn(from, to) ? [from] : []),
    words: `from ${nameOf(from)} to ${nameOf(to)}`,
    line,
  }))
  return { file, permissions }
}
