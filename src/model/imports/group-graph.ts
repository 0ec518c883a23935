// The imports between groups of files, such as folders: the graph that `init` orders into layers and `graph` draws.
import { stronglyConnectedComponents } from '../../graph/graph'
import { fewestUpward } from '../../graph/ordering'
import { remember } from '../../support/collections'
import type { LayerModel } from '../layer'
import { assignFiles } from '../layers/owners'
import { assertReadable } from '../readable'
import type { Hop } from './import-graph'
import { passesFilter, type ImportFilter } from './timing'
import { unresolvedTracker } from './unresolved'

export interface GroupEdge {
  /** Indexes into the groups. An edge whose `from` comes after its `to` points upward. */
  from: number
  to: number
  imports: (Hop & { typeOnly: boolean })[]
  /** A chain of other edges leads back. */
  inCycle: boolean
}

export interface GroupGraph {
  /** From the top down, so that the fewest imports point upward. Imports that the filter leaves out break ties. */
  groups: LayerModel[]
  arrows: GroupEdge[]
}

export function groupGraph(layers: readonly LayerModel[], filter: ImportFilter = {}): GroupGraph {
  const ownerOf = assignFiles(layers)
  const between = new Map(layers.map((layer) => [layer, new Map<LayerModel, GroupEdge['imports']>()]))
  const uncounted = layers.map(() => layers.map(() => 0))
  assertReadable(layers.flatMap((layer) => layer.members))
  for (const file of new Set(layers.flatMap((layer) => layer.members))) {
    const from = ownerOf(file.path)!
    unresolvedTracker(file.codebase).noteFile(file)
    for (const link of file.record.links.keys()) {
      const target = file.targetOf(link).file
      const to = target === undefined ? undefined : ownerOf(target)
      if (!to || to === from) continue
      if (!passesFilter(filter, file, link)) {
        uncounted[layers.indexOf(from)]![layers.indexOf(to)]!++
        continue
      }
      const { typeOnly, line, column } = file.imports[link]!
      const hop = { file: file.path, line, column, target: target!, typeOnly }
      remember(between.get(from)!, to, () => []).push(hop)
    }
  }
  const weights = layers.map((from) => layers.map((to) => between.get(from)!.get(to)?.length ?? 0))
  const groups = fewestUpward(weights, uncounted).map((at) => layers[at]!)
  const targets = groups.map((group) =>
    [...between.get(group)!.keys()].map((to) => groups.indexOf(to)).sort((a, b) => a - b),
  )
  const component = stronglyConnectedComponents(targets)
  const arrows = targets.flatMap((list, from) =>
    list.map((to) => ({
      from,
      to,
      imports: between.get(groups[from]!)!.get(groups[to]!)!,
      inCycle: component[from] === component[to],
    })),
  )
  return { groups, arrows }
}
