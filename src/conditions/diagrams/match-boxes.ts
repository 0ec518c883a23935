// Decides which box of a diagram stands for which layer, by comparing names ever more loosely.
import type { LayerModel } from '../../model/layer'
import { groupBy } from '../../support/collections'
import { toNfc } from '../../support/paths'
import type { DiagramBox } from './diagram-model'

/** Drops case, emoji and punctuation, so that `🛒 Data Access` equals `data-access`. */
const normalized = (name: string): string =>
  name.toLowerCase().replace(/:\w+:|\p{Variation_Selector}|[^\p{L}\p{M}\p{N}]/gu, '')

/** Drops what people write around a name: `1. Domain layer`, `UI (React)`, `Data: all queries`, `src/ui/`. */
const withoutDecoration = (name: string): string =>
  name.replace(/^\d\P{L}*|(?:\s+[(–—-]|:\s).*/gu, '').replace(/\s+layer\s*$|^.*\/(?=[^/\s])/gi, '')

/** The ways to compare a box's name with a layer's, from the strictest. */
const COMPARISONS: [ofBox: (name: string) => string, ofLayer: (name: string) => string][] = [
  [(name) => name, toNfc],
  [normalized, normalized],
  [(name) => normalized(withoutDecoration(name)), normalized],
]

/** A box and all that lies in it. */
export function contentsOf(box: DiagramBox): Set<DiagramBox> {
  const inside = new Set([box])
  for (const each of inside) for (const member of each.members ?? []) inside.add(member)
  return inside
}

export interface BoxMatches {
  /** The boxes whose name matches a layer. */
  named: Map<DiagramBox, LayerModel>
  /** The boxes that match no layer, but lie inside a layer's subgraph and so are part of it. */
  parts: Map<DiagramBox, LayerModel>
  /** Whether the option `ignore` removes the box, and with it its arrows. */
  isIgnored(box: DiagramBox): boolean
}

export function matchBoxes(
  boxes: readonly DiagramBox[],
  layers: readonly LayerModel[],
  namesOf: (box: DiagramBox) => string[],
  ignores: (name: string) => boolean,
): BoxMatches {
  const isListed = (box: DiagramBox): boolean => namesOf(box).some(ignores)
  const named = new Map<DiagramBox, LayerModel>()
  const headings = new Map<DiagramBox, LayerModel>()

  /** Matches strictly first. A layer that has a box already does not get another through a looser comparison. */
  function assign(candidates: readonly DiagramBox[], counts: (name: string) => boolean): void {
    for (const [ofBox, ofLayer] of COMPARISONS) {
      const drawn = new Set(named.values())
      const byName = groupBy(layers, ({ name }) => ofLayer(name))
      const matches = candidates.flatMap((box): [DiagramBox, LayerModel][] => {
        const [found] = namesOf(box)
          .filter(counts)
          .map((name) => byName.get(ofBox(name) || '\0'))
          .filter((each) => each?.length === 1)
        return found && !named.has(box) && !drawn.has(found[0]!) ? [[box, found[0]!]] : []
      })
      // A subgraph stands for a layer of its name only if no node does: more often its title is just a heading.
      const asNodes = new Set(matches.flatMap(([box, layer]) => (box.members ? [] : layer)))
      for (const [box, layer] of matches)
        (box.members && asNodes.has(layer) ? headings : named).set(box, layer)
    }
  }
  assign(
    boxes.filter((box) => !isListed(box)),
    () => true,
  )
  // A pattern such as `ignore: '*'` matches the layers' names too. A layer still keeps its only box.
  assign(boxes.filter(isListed), ignores)

  // No real name is `\0`, so only a catch-all pattern matches it.
  const ignoresAll = ignores('\0')
  const isIgnored = (box: DiagramBox): boolean =>
    isListed(box) && !named.has(box) && !(ignoresAll && box.members?.length)

  const parts = new Map<DiagramBox, LayerModel>()
  const layerOfGroup = (group: DiagramBox): LayerModel | undefined => {
    const heading = headings.get(group)
    const holdsItsNode = heading && [...contentsOf(group)].some((each) => named.get(each) === heading)
    return holdsItsNode ? heading : (named.get(group) ?? parts.get(group))
  }
  const inner = new Set(boxes.flatMap(({ members = [] }) => members))
  for (const group of boxes.filter((box) => !inner.has(box)).flatMap((box) => [...contentsOf(box)])) {
    const layer = layerOfGroup(group)
    for (const member of layer ? (group.members ?? []) : [])
      if (!named.has(member) && !isListed(member)) parts.set(member, layer!)
  }
  return { named, parts, isIgnored }
}
