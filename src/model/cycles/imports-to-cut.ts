// Which imports of a tangle to change, so that some of its violations go.
import { cutsThatClear, smallestCut } from '../../graph/cuts'
import { nodesOf, onCycles, Subgraph } from '../../graph/tangles'
import type { RecentChange } from '../../support/git/recent-lines'
import type { ImportEdge } from './import-edge'
import { brings, mayWake } from './novelty'

export interface ImportToCut {
  edge: ImportEdge
  /** The unwanted arcs that are in no cycle once it and the cuts before it are gone. */
  clears: ImportEdge[]
  /** The change that brought it, where that is why it is named. */
  change?: RecentChange
}

const MAX_CUTS = 5
/** What is not committed yet, and the last commit. */
const LATEST = 2

/**
 * The newest imports without which no `unwanted` one lies in a cycle, else the smallest cut.
 * Only the `suspects` can be new: a baseline has cleared the others.
 */
export function importsToCut(
  arcs: readonly ImportEdge[],
  unwanted: ReadonlySet<ImportEdge>,
  suspects: ReadonlySet<ImportEdge>,
  changes: readonly RecentChange[],
): ImportToCut[] {
  const isUnwanted = (arc: ImportEdge): boolean => unwanted.has(arc)
  const suffices = (some: ReadonlySet<ImportEdge>): boolean =>
    !onCycles(arcs.filter((arc) => !some.has(arc))).some(isUnwanted)
  const origins = new Map([...suspects].map((arc) => [arc, changes.findIndex((each) => brings(each, arc))]))
  const broughtSince = (age: number): ImportEdge[] =>
    [...suspects].filter((arc) => origins.get(arc) !== -1 && origins.get(arc)! <= age)
  const wokenSince = (age: number): ImportEdge[] =>
    [...suspects].filter((arc) => changes.slice(0, age + 1).some((each) => mayWake(each, arc)))
  const ages = [...changes.keys()]
  const explanations = [
    ...ages.map((age) => new Set(broughtSince(age))),
    ...ages.slice(0, LATEST).map((age) => new Set([...broughtSince(age), ...wokenSince(age)])),
  ]
  // Where old cycles fail too, what is being written now still comes first.
  const recent = explanations.find(suffices) ?? new Set(broughtSince(0))
  const among = (
    left: readonly ImportEdge[],
    choice: ReadonlySet<ImportEdge>,
    most: number,
  ): ImportToCut[] => {
    const isFree = left.every((arc) => unwanted.has(arc) && choice.has(arc))
    const narrowed = isFree ? new Set(smallestCut(left)) : choice
    return cutsThatClear(left, isUnwanted, (arc) => narrowed.has(arc), most)
  }
  const newest = among(arcs, recent, MAX_CUTS)
  const left = onCycles(arcs.filter((arc) => !newest.some((each) => each.edge === arc)))
  return [
    ...newest.map((each) => ({ ...each, change: changes[origins.get(each.edge)!] })),
    ...(newest.length < MAX_CUTS ? among(left, suspects, MAX_CUTS - newest.length) : []),
  ]
}

/**
 * A new file can join an old tangle through no fault of its own, as when it is added to a barrel.
 * This is one other import whose cut does all that the `chosen` cuts would, and `frees` more files.
 */
export function deeperCut(
  arcs: readonly ImportEdge[],
  unwanted: ReadonlySet<ImportEdge>,
  chosen: readonly ImportEdge[],
): { edge: ImportEdge; frees: number } | undefined {
  const without = (cuts: readonly ImportEdge[]): ImportEdge[] =>
    onCycles(arcs.filter((edge) => !cuts.includes(edge)))
  const old = without(chosen)
  if (chosen.length === 0 || old.length === 0 || old.some((edge) => unwanted.has(edge))) return undefined
  const cycle = new Set(new Subgraph(arcs).cycleThrough(arcs.indexOf(chosen[0]!)).map((at) => arcs[at]))
  const [best] = cutsThatClear(
    old,
    () => true,
    (edge) => cycle.has(edge),
    1,
  )
  if (!best) return undefined
  const left = without([best.edge])
  const frees = nodesOf(old).length - nodesOf(left).length
  return frees > 0 && !left.some((edge) => unwanted.has(edge)) ? { edge: best.edge, frees } : undefined
}
