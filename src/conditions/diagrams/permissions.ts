// Which layer may import which, by the diagram in a file.
import type { LayerModel } from '../../model/layer'
import { groupBy } from '../../support/collections'
import { CannotCheckError } from '../../support/errors'
import { statOf } from '../../support/files'
import { lazy } from '../../support/lazy'
import { composed, join, storedPath } from '../../support/paths'
import { isOneSlipFrom, listed, printable, readText } from '../../support/text'
import type { Box } from './drawing'

const readers = lazy<typeof import('./read')>('./diagrams.cjs')

/** One arrow. An end that is a subgraph stands for several layers. */
export interface Permission {
  from: readonly LayerModel[]
  to: readonly LayerModel[]
  /** `from ui to data` */
  words: string
  line: number
}

/** The file is read each time: a process may live through many edits. Throws unless boxes and layers match. */
export function permissionsIn(
  root: string,
  location: string,
  layers: readonly LayerModel[],
): { file: string; permissions: Permission[] } {
  const isFile = (path: string): boolean => statOf(join(root, path))?.isFile() === true
  const [, path = location, anchor] = (!isFile(location) && /^(.+)#([^/]+)$/.exec(location)) || []
  const file = storedPath(root, join(root, path))
  if (!isFile(path)) throw new CannotCheckError(`There is no diagram ${file}. Its path starts from ${root}.`)
  const lines = readText(join(root, path)).split(/\r\n|\r|\n/)
  const at = (line: number | undefined, problem: string): string =>
    line === undefined
      ? `${file}  ${problem}`
      : `${file}:${line}  ${problem}\n> ${line} | ${printable(lines[line - 1]?.trim().slice(0, 120) ?? '')}`
  const refusal = (problems: string[]): CannotCheckError =>
    new CannotCheckError(
      `The diagram cannot be followed.\n\n${problems.slice(0, 10).join('\n\n')}` +
        (problems.length > 10 ? `\n\n… and ${problems.length - 10} more.` : ''),
    )

  const reading = readers().readDiagram(file, lines, anchor)
  if ('problem' in reading) throw refusal([at(reading.line, reading.problem)])
  const { boxes, arrows, namesOf } = reading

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
  const strays = boxes.filter((box) => layersOf(box).length === 0 && (box.members ? ends.has(box) : true))
  const found = new Set(boxes.flatMap(own))
  const missing = layers.filter((layer) => !found.has(layer)).map(({ name }) => name)
  const problems = strays.map((box) => {
    const names = namesOf(box)
    const meant = [...byName.keys()].find((name) => names.some((each) => isOneSlipFrom(each, name)))
    const hint = meant ? `Did you mean ${meant}?` : `The layers are ${listed([...byName.keys()])}.`
    const label = printable(names[0] ?? '') + (names.length > 1 ? ` (${box.id})` : '')
    return at(box.line, `The ${box.members ? 'group' : 'node'} ${label} names no layer. ${hint}`)
  })
  if (missing.length > 0)
    problems.unshift(
      at(
        undefined,
        `It has no node for the layer${missing.length > 1 ? 's' : ''} ${listed(missing)}. Draw what is missing, or leave it out of the rule with .except().`,
      ),
    )
  if (problems.length > 0) throw refusal(problems)

  const nameOf = (box: Box): string => own(box)[0]?.name ?? namesOf(box)[0]!
  const permissions = arrows.map(({ from, to, line }) => ({
    from: layersOf(from),
    to: layersOf(to),
    words: `from ${nameOf(from)} to ${nameOf(to)}`,
    line,
  }))
  return { file, permissions }
}
