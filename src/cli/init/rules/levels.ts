// Orders the layer candidates into levels, so that most of today's imports point down. Candidates on the same level
// must not import each other, so peers such as plugins are put on one level, and applications on the top one.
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
  /** The workspaces that are programs, and not libraries. */
  applications: LayerCandidate[]
  /** For each candidate, how many of its imports lead to its own level or a higher one. */
  upward: Map<LayerCandidate, number>
}

/**
 * Two candidates that each have this share of the files, and never import each other, are assumed to be separate on
 * purpose.
 */
const LARGE_SHARE = 0.05
/** This many siblings, none of which is imported, are assumed to be plugins, whatever their folder is called. */
const MIN_PLUGINS = 6
/**
 * A private program stays a program if it is imported less often than this per file, as when only its package.json is
 * imported.
 */
const STRAY_IMPORTS_PER_FILE = 0.05

export function orderIntoLevels(found: readonly LayerCandidate[]): LayerOrder {
  const models = found.map(({ model }) => model)
  const { groups, arrows } = groupGraph(models, { imports: 'runtime' })
  const candidates = groups.map((model) => found[models.indexOf(model)]!)
  const nodes = [...candidates.keys()]
  const matrixOf = ({ groups: order, arrows: list }: ReturnType<typeof groupGraph>): number[][] => {
    const table = nodes.map(() => nodes.map(() => 0))
    for (const { from, to, imports } of list)
      table[groups.indexOf(order[from]!)]![groups.indexOf(order[to]!)] = imports.length
    return table
  }
  // The number of imports from each candidate to each other: those that exist at run time, and all including types.
  const [runtimeImports, allImports] = [matrixOf({ groups, arrows }), matrixOf(groupGraph(models))]

  // With equally many imports in both directions, neither candidate is known to be the higher.
  const down = nodes.map((from) =>
    nodes.filter(
      (to) =>
        to > from &&
        runtimeImports[from]![to]! > 0 &&
        runtimeImports[from]![to] !== runtimeImports[to]![from],
    ),
  )
  const isImported = (node: number, by: readonly number[] = nodes): boolean =>
    by.some((from) => allImports[from]![node]! > 0)
  const families = [...familiesOf(candidates).values()].map((members) =>
    members.map((candidate) => candidates.indexOf(candidate)),
  )
  const others = [...groupBy(nodes, (node) => parentOf(candidates[node]!)).values()].filter(
    (group) => group.length >= MIN_PLUGINS && !group.some((node) => isImported(node)),
  )
  // A plugin that its siblings import belongs below them, so it is not one of the peers.
  const peers = [...families, ...others].map((group) => group.filter((node) => !isImported(node, group)))
  // Candidates whose names end in the same word are of one kind, such as react-query and vue-query.
  const kinds = [
    ...groupBy(
      nodes,
      (node) => `${parentOf(candidates[node]!)}/${affixesOf(basename(candidates[node]!.pattern))[1] ?? node}`,
    ).values(),
  ]
    .filter((group) => group.length > 2)
    .map((group) => group.filter((node) => !isImported(node, group)))
  const plugins = peers.filter((group) => !group.some((node) => isImported(node))).flat()

  const isProgram = (node: number): boolean => {
    const candidate = candidates[node]!
    const { manifest, projectType } = candidate.model.definition
    const onlyImportsOthers = !isImported(node) && sum(runtimeImports[node]!) > 0
    if (!candidate.isWorkspace)
      return onlyImportsOthers || (!isImported(node) && candidate.model.members.some(isEntry))
    // Only run-time imports count, since a client may import its server's types. A private package that nothing
    // imports cannot be a library.
    const incoming = sum(runtimeImports.map((row) => row[node]!))
    const isPrivate = manifest?.private === true
    const isLoaded =
      incoming > 0 && !(isPrivate && incoming < STRAY_IMPORTS_PER_FILE * candidate.model.members.length)
    return (
      isDeclaredApplication(candidate) ||
      (!isLoaded && startsProgram(candidate)) ||
      (onlyImportsOthers && isPrivate && !projectType)
    )
  }
  const sizes = candidates.map(({ model }) => model.members.length)
  const large = nodes.filter((node) => sizes[node]! >= Math.max(10, LARGE_SHARE * sum(sizes)))
  const pairs = large.flatMap((a) => large.filter((b) => b > a).map((b) => [a, b] as const))
  const netImports = ([from, to]: readonly [number, number]): number =>
    allImports[from]![to]! - allImports[to]![from]!
  const levels = levelsOf(down, {
    top: nodes.filter((node) => plugins.includes(node) || isProgram(node)),
    together: [
      ...peers,
      ...kinds,
      ...pairs.sort(([a, b], [c, d]) => sizes[c]! * sizes[d]! - sizes[a]! * sizes[b]!),
    ],
    // Type imports also suggest an order, since one may later become a value import.
    hints: nodes
      .flatMap((from) => nodes.map((to) => [from, to] as const))
      .filter((edge) => netImports(edge) > 0)
      .sort((a, b) => netImports(b) - netImports(a)),
  })

  const upward = levels.flatMap((level, depth) => {
    const notBelow = levels.slice(0, depth + 1).flat()
    return level.map((from): [LayerCandidate, number] => [
      candidates[from]!,
      sum(notBelow.map((to) => runtimeImports[from]![to]!)),
    ])
  })
  const applications = candidates.filter((candidate, node) => candidate.isWorkspace && isProgram(node))
  return {
    applications,
    levels: levels.map((level) => level.map((node) => candidates[node]!)),
    upward: new Map(upward),
  }
}
