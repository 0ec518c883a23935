// Orders the parts into levels. Parts on one level must not import each other.
import { levelsOf } from '../../../graph/levels'
import { groupGraph } from '../../../model/imports/group-graph'
import { isEntry } from '../../../model/packages/entries'
import { groupBy, sum } from '../../../support/collections'
import { basename } from '../../../support/paths'
import type { LayerCandidate } from './layers'
import { affixesOf, familiesOf, isDeclaredApplication, parentOf, startsProgram } from './roles'

export interface LayerOrder {
  /** From the top down. */
  levels: LayerCandidate[][]
  /** The workspaces that are programs. */
  applications: LayerCandidate[]
  /** How many of a part's imports lead to its own level or a higher one. */
  upward: Map<LayerCandidate, number>
}

/** Two parts that each hold this share of the files, and never import each other, are taken to be kept apart on purpose. */
const LARGE = 0.05
/** So many siblings that nothing imports are plugins, whatever their folder is called. */
const MANY = 6
/** Fewer imports than this for each of its files, such as one of its package.json, make no private program a library. */
const STRAY = 0.05

export function orderIntoLevels(found: readonly LayerCandidate[]): LayerOrder {
  const models = found.map(({ model }) => model)
  const { groups, arrows } = groupGraph(models, { imports: 'runtime' })
  const parts = groups.map((model) => found[models.indexOf(model)]!)
  const nodes = [...parts.keys()]
  const tableOf = ({ groups: order, arrows: list }: ReturnType<typeof groupGraph>): number[][] => {
    const table = nodes.map(() => nodes.map(() => 0))
    for (const { from, to, imports } of list)
      table[groups.indexOf(order[from]!)]![groups.indexOf(order[to]!)] = imports.length
    return table
  }
  const [running, written] = [tableOf({ groups, arrows }), tableOf(groupGraph(models))]

  // Where as many imports lead one way as the other, nothing says which part is the higher.
  const down = nodes.map((from) =>
    nodes.filter((to) => to > from && running[from]![to]! > 0 && running[from]![to] !== running[to]![from]),
  )
  const isImported = (node: number, by: readonly number[] = nodes): boolean =>
    by.some((from) => written[from]![node]! > 0)
  const families = [...familiesOf(parts).values()].map((members) =>
    members.map((part) => parts.indexOf(part)),
  )
  const others = [...groupBy(nodes, (node) => parentOf(parts[node]!)).values()].filter(
    (group) => group.length >= MANY && !group.some((node) => isImported(node)),
  )
  // A plugin that its siblings build on lies below them.
  const peers = [...families, ...others].map((group) => group.filter((node) => !isImported(node, group)))
  // A name's last word says what kind of thing it is: react-query and vue-query.
  const kinds = [
    ...groupBy(
      nodes,
      (node) => `${parentOf(parts[node]!)}/${affixesOf(basename(parts[node]!.pattern))[1] ?? node}`,
    ).values(),
  ]
    .filter((group) => group.length > 2)
    .map((group) => group.filter((node) => !isImported(node, group)))
  const plugins = peers.filter((group) => !group.some((node) => isImported(node))).flat()

  const isProgram = (node: number): boolean => {
    const part = parts[node]!
    const { manifest, projectType } = part.model.definition
    const isUnusedUser = !isImported(node) && sum(running[node]!) > 0
    if (!part.isWorkspace) return isUnusedUser || (!isImported(node) && part.model.members.some(isEntry))
    // A client may take the types of its server. And a private package that nothing imports is of no use as a library.
    const incoming = sum(running.map((row) => row[node]!))
    const isPrivate = manifest?.private === true
    const isLoaded = incoming > 0 && !(isPrivate && incoming < STRAY * part.model.members.length)
    return (
      isDeclaredApplication(part) ||
      (!isLoaded && startsProgram(part)) ||
      (isUnusedUser && isPrivate && !projectType)
    )
  }
  const sizes = parts.map(({ model }) => model.members.length)
  const large = nodes.filter((node) => sizes[node]! >= Math.max(10, LARGE * sum(sizes)))
  const pairs = large.flatMap((a) => large.filter((b) => b > a).map((b) => [a, b] as const))
  const gainOf = ([from, to]: readonly [number, number]): number => written[from]![to]! - written[to]![from]!
  const levels = levelsOf(down, {
    top: nodes.filter((node) => plugins.includes(node) || isProgram(node)),
    together: [
      ...peers,
      ...kinds,
      ...pairs.sort(([a, b], [c, d]) => sizes[c]! * sizes[d]! - sizes[a]! * sizes[b]!),
    ],
    // An import of a type may come to run.
    hints: nodes
      .flatMap((from) => nodes.map((to) => [from, to] as const))
      .filter((edge) => gainOf(edge) > 0)
      .sort((a, b) => gainOf(b) - gainOf(a)),
  })

  const upward = levels.flatMap((level, depth) => {
    const notBelow = levels.slice(0, depth + 1).flat()
    return level.map((from): [LayerCandidate, number] => [
      parts[from]!,
      sum(notBelow.map((to) => running[from]![to]!)),
    ])
  })
  const applications = parts.filter((part, node) => part.isWorkspace && isProgram(node))
  return {
    applications,
    levels: levels.map((level) => level.map((node) => parts[node]!)),
    upward: new Map(upward),
  }
}
