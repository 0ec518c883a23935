// Which layer may import which, by the diagram in a file.
import type { LayerModel } from '../../model/layer'
import { groupBy } from '../../support/collections'
import { CannotCheckError } from '../../support/errors'
import { composed } from '../../support/paths'
import { isOneSlipFrom, listed, printable } from '../../support/text'
import type { Box, Problem } from './drawing'
import { openDiagram } from './open'

/** One arrow. An end that is a subgraph stands for several layers. */
export interface Permission {
  from: readonly LayerModel[]
  to: readonly LayerModel[]
  /** `from ui to data` */
  words: string
  line: number
}

/** Throws unless nodes and layers match. `isIgnored` tells the names of the nodes that need no layer. */
export function permissionsIn(
  root: string,
  location: string,
  layers: readonly LayerModel[],
  isIgnored: (name: string) => boolean,
): { file: string; permissions: Permission[] } {
  const { file, boxes, arrows, namesOf, refusal } = openDiagram(root, location)
  const byName = groupBy(layers, ({ name }) => composed(name))
  for (const [name, { length }] of byName)
    if (length > 1)
      throw new CannotCheckError(`${length} layers are named ${name}, so no node can stand for one.`)
  const named = (box: Box): LayerModel[] =>
    namesOf(box)
      .flatMap((name) => byName.get(name) ?? [])
      .slice(0, 1)
  // A subgraph stands for a layer of its name only if no node does: more often its title is just a heading.
  const drawn = new Set(boxes.filter(({ members }) => !members).flatMap(named))
  const own = (box: Box): LayerModel[] => named(box).filter((layer) => !box.members || !drawn.has(layer))
  const layersOf = (box: Box): LayerModel[] => {
    const inside = new Set([box])
    for (const each of inside) for (const member of each.members ?? []) inside.add(member)
    return [...new Set([...inside].flatMap(own))]
  }

  const ends = new Set(arrows.flatMap(({ from, to }) => [from, to]))
  // A group that holds something answers for it through its members.
  const isStray = (box: Box): boolean =>
    (!box.members || (box.members.length === 0 && ends.has(box))) &&
    own(box).length === 0 &&
    !namesOf(box).some(isIgnored)
  function whyStray(box: Box): Problem {
    const names = namesOf(box)
    const meant = [...byName.keys()].find((name) => names.some((each) => isOneSlipFrom(each, name)))
    const hint = meant
      ? `Did you mean ${meant}?`
      : `The layers are ${listed([...byName.keys()], 12)}. If it is no code, list it in the option ignore.`
    const label = printable(names[0] ?? '') + (names.length > 1 ? ` (${box.id})` : '')
    return {
      problem: `The ${box.members ? 'group' : 'node'} ${label} names no layer. ${hint}`,
      line: box.line,
    }
  }
  const found = new Set(boxes.flatMap(own))
  const missing = layers.filter((layer) => !found.has(layer)).map(({ name }) => name)
  const between = arrows.filter(({ from, to }) => layersOf(from).length > 0 && layersOf(to).length > 0)
  const problems = [
    ...boxes.filter(isStray).map(whyStray),
    ...between.flatMap(({ flaw, line }) => (flaw ? { problem: flaw, line } : [])),
  ]
  if (missing.length > 0)
    problems.unshift({
      problem: `It has no node for the layer${missing.length > 1 ? 's' : ''} ${listed(missing)}. Draw what is missing, or leave it out of the rule with .except().`,
    })
  if (problems.length > 0) throw refusal(problems)

  const nameOf = (box: Box): string => own(box)[0]?.name ?? `the group ${namesOf(box)[0]!}`
  const permissions = between.map(({ from, to, line }) => ({
    from: layersOf(from),
    to: layersOf(to),
    words: `from ${nameOf(from)} to ${nameOf(to)}`,
    line,
  }))
  return { file, permissions }
}
