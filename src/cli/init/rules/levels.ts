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

/** Two candidates that each have this share of the files, and never import each other, are kept apart on purpose. */
const LARGE_SHARE = 0.05
/** This many siblings, none of which is imported, are assumed to be plugins, whatever their folder is called. */
const MIN_PLUGINS = 6
/** Fewer incoming imports than this per file, such as one of its package.json, do not make a private program a library. */
const STRAY_IMPORTS_PER_FILE = 0.05

/** A node is an index into `candidates`. `runtime[a][b]` counts the run-time imports from a to b, and `all` adds types. */
interface CandidateGraph {
  candidates: LayerCandidate[]
  nodes: number[]
  runtime: number[][]
  all: number[][]
}

export function orderIntoLevels(found: readonly LayerCandidate[]): LayerOrder {
  const graph = graphOf(found)
  const { candidates, nodes, runtime, all } = graph
  // With equally many imports in both directions, neither candidate is known to be the higher.
  const down = runtime.map((row, from) =>
    nodes.filter((to) => to > from && row[to]! > 0 && row[to] !== runtime[to]![from]),
  )
  const peers = peerGroups(graph)
  const plugins = peers.filter((group) => !group.some((node) => isImported(graph, node))).flat()
  const netImports = ([from, to]: readonly [number, number]): number => all[from]![to]! - all[to]![from]!
  const levels = levelsOf(down, {
    top: nodes.filter((node) => plugins.includes(node) || isProgram(graph, node)),
    together: [...peers, ...sameSuffixGroups(graph), ...largePairs(graph)],
    // Type imports also suggest an order, since one may later become a value import.
    hints: nodes
      .flatMap((from) => nodes.map((to) => [from, to] as const))
      .filter((edge) => netImports(edge) > 0)
      .sort((a, b) => netImports(b) - netImports(a)),
  })

  const upward = levels.flatMap((level, depth) => {
    const notBelow = levels.slice(0, depth + 1).flat()
    return level.map((from) => [candidates[from]!, sum(notBelow.map((to) => runtime[from]![to]!))] as const)
  })
  return {
    applications: candidates.filter(({ isWorkspace }, node) => isWorkspace && isProgram(graph, node)),
    levels: levels.map((level) => level.map((node) => candidates[node]!)),
    upward: new Map(upward),
  }
}

/** The nodes are numbered in `groupGraph`'s order, in which most run-time imports lead to a higher number. */
function graphOf(found: readonly LayerCandidate[]): CandidateGraph {
  const models = found.map(({ model }) => model)
  const atRunTime = groupGraph(models, { imports: 'runtime' })
  const order = atRunTime.groups
  const matrixOf = ({ groups, arrows }: typeof atRunTime): number[][] => {
    const matrix = order.map(() => order.map(() => 0))
    for (const { from, to, imports } of arrows)
      matrix[order.indexOf(groups[from]!)]![order.indexOf(groups[to]!)] = imports.length
    return matrix
  }
  const candidates = order.map((model) => found[models.indexOf(model)]!)
  return {
    candidates,
    nodes: [...order.keys()],
    runtime: matrixOf(atRunTime),
    all: matrixOf(groupGraph(models)),
  }
}

const isImported = (graph: CandidateGraph, node: number, by: readonly number[] = graph.nodes): boolean =>
  by.some((from) => graph.all[from]![node]! > 0)

/** A member that its siblings import, such as a base plugin, belongs below them and not beside them. */
const withoutBases = (graph: CandidateGraph, group: readonly number[]): number[] =>
  group.filter((node) => !isImported(graph, node, group))

function peerGroups(graph: CandidateGraph): number[][] {
  const { candidates, nodes } = graph
  const families = [...familiesOf(candidates).values()].map((all) =>
    all.map((one) => candidates.indexOf(one)),
  )
  const unimported = [...groupBy(nodes, (node) => parentOf(candidates[node]!)).values()].filter(
    (group) => group.length >= MIN_PLUGINS && !group.some((node) => isImported(graph, node)),
  )
  return [...families, ...unimported].map((group) => withoutBases(graph, group))
}

/** Siblings whose names end in the same word, such as react-query, solid-query and vue-query. */
function sameSuffixGroups(graph: CandidateGraph): number[][] {
  const bySuffix = groupBy(graph.nodes, (node) => {
    const candidate = graph.candidates[node]!
    return `${parentOf(candidate)}/${affixesOf(basename(candidate.pattern))[1] ?? node}`
  })
  return [...bySuffix.values()].filter(({ length }) => length > 2).map((group) => withoutBases(graph, group))
}

/** Every pair of large candidates, the largest first. */
function largePairs({ candidates, nodes }: CandidateGraph): (readonly [number, number])[] {
  const sizes = candidates.map(({ model }) => model.members.length)
  const large = nodes.filter((node) => sizes[node]! >= Math.max(10, LARGE_SHARE * sum(sizes)))
  return large
    .flatMap((a) => large.filter((b) => b > a).map((b) => [a, b] as const))
    .sort(([a, b], [c, d]) => sizes[c]! * sizes[d]! - sizes[a]! * sizes[b]!)
}

function isProgram(graph: CandidateGraph, node: number): boolean {
  const candidate = graph.candidates[node]!
  const { members, definition } = candidate.model
  const isUnused = !isImported(graph, node)
  const onlyImportsOthers = isUnused && sum(graph.runtime[node]!) > 0
  if (!candidate.isWorkspace) return onlyImportsOthers || (isUnused && members.some(isEntry))
  // Only run-time imports count, since a client may import its server's types.
  const incoming = sum(graph.runtime.map((row) => row[node]!))
  const isPrivate = definition.manifest?.private === true
  const isLoaded = incoming > 0 && !(isPrivate && incoming < STRAY_IMPORTS_PER_FILE * members.length)
  return (
    isDeclaredApplication(candidate) ||
    (!isLoaded && startsProgram(candidate)) ||
    // A private package that nothing imports cannot be a library.
    (onlyImportsOthers && isPrivate && !definition.projectType)
  )
}
