// Advice for a failed cycle rule. This file picks the imports to cut in a tangle, and prefers those that git shows to
// be new (recent-imports.ts). import-edge.ts weighs how hard each is to remove, and import-fixes.ts finds easy ways.
import { cutsThatClear, smallestCut } from '../../graph/cuts'
import { nodesOf, onCycles, Subgraph } from '../../graph/tangles'
import type { RecentChange } from '../../support/git/recent-lines'
import type { ImportEdge } from './import-edge'
import { addsImport, mayActivateImport } from './recent-imports'

export interface ImportToCut {
  edge: ImportEdge
  /** The unwanted edges that lie on no cycle once this cut and those before it are made. */
  clears: ImportEdge[]
  /** The change that added the import, if that is why it was picked. */
  change?: RecentChange
}

const MAX_CUTS = 5
/** The uncommitted changes, and the last commit. */
const LATEST_CHANGES = 2

/**
 * The newest imports whose removal takes every `unwanted` edge off its cycles, or else the smallest cut. Only the
 * `suspects` can be new, since a baseline has frozen the others.
 */
export function importsToCut(
  edges: readonly ImportEdge[],
  unwanted: ReadonlySet<ImportEdge>,
  suspects: ReadonlySet<ImportEdge>,
  changes: readonly RecentChange[],
): ImportToCut[] {
  const isUnwanted = (edge: ImportEdge): boolean => unwanted.has(edge)
  const clearsAll = (some: ReadonlySet<ImportEdge>): boolean =>
    !onCycles(edges.filter((edge) => !some.has(edge))).some(isUnwanted)
  const addedBy = new Map(
    [...suspects].map((edge) => [edge, changes.findIndex((each) => addsImport(each, edge))]),
  )
  const addedSince = (age: number): ImportEdge[] =>
    [...suspects].filter((edge) => addedBy.get(edge) !== -1 && addedBy.get(edge)! <= age)
  const activatedSince = (age: number): ImportEdge[] =>
    [...suspects].filter((edge) => changes.slice(0, age + 1).some((each) => mayActivateImport(each, edge)))
  const ages = [...changes.keys()]
  const candidateSets = [
    ...ages.map((age) => new Set(addedSince(age))),
    ...ages.slice(0, LATEST_CHANGES).map((age) => new Set([...addedSince(age), ...activatedSince(age)])),
  ]
  // Where old cycles fail too, the uncommitted imports still come first.
  const recent = candidateSets.find(clearsAll) ?? new Set(addedSince(0))
  const cutAmong = (left: readonly ImportEdge[], choice: typeof suspects, maxCuts: number): ImportToCut[] => {
    const isUnconstrained = left.every((edge) => unwanted.has(edge) && choice.has(edge))
    const narrowed = isUnconstrained ? new Set(smallestCut(left)) : choice
    return cutsThatClear(left, isUnwanted, (edge) => narrowed.has(edge), maxCuts)
  }
  const newest = cutAmong(edges, recent, MAX_CUTS)
  const left = onCycles(edges.filter((edge) => !newest.some((each) => each.edge === edge)))
  return [
    ...newest.map((each) => ({ ...each, change: changes[addedBy.get(each.edge)!] })),
    ...(newest.length < MAX_CUTS ? cutAmong(left, suspects, MAX_CUTS - newest.length) : []),
  ]
}

/**
 * A new file can join an old tangle through no fault of its own, as when it is added to a barrel. This finds one other
 * import whose removal does all that the given cuts would, and `frees` more files as well.
 */
export function deeperCut(
  edges: readonly ImportEdge[],
  unwanted: ReadonlySet<ImportEdge>,
  chosen: readonly ImportEdge[],
): { edge: ImportEdge; frees: number } | undefined {
  const without = (cuts: readonly ImportEdge[]): ImportEdge[] =>
    onCycles(edges.filter((edge) => !cuts.includes(edge)))
  const remaining = without(chosen)
  if (chosen.length === 0 || remaining.length === 0 || remaining.some((edge) => unwanted.has(edge)))
    return undefined
  const cycle = new Set(new Subgraph(edges).cycleThrough(edges.indexOf(chosen[0]!)).map((at) => edges[at]))
  const isOnCycle = (edge: ImportEdge): boolean => cycle.has(edge)
  const [best] = cutsThatClear(remaining, () => true, isOnCycle, 1)
  if (!best) return undefined
  const left = without([best.edge])
  const frees = nodesOf(remaining).length - nodesOf(left).length
  return frees > 0 && !left.some((edge) => unwanted.has(edge)) ? { edge: best.edge, frees } : undefined
}
