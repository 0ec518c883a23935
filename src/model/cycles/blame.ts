// Which imports of a tangle to change, so that some of its violations go.
import { cutsThatClear, smallestCut } from '../../graph/cuts'
import { onCycles } from '../../graph/tangles'
import type { Change } from '../../support/git/recent-lines'
import type { ImportArc } from './import-arc'

export interface Culprit {
  arc: ImportArc
  /** The unwanted arcs that are in no cycle once it and the culprits before it are gone. */
  clears: ImportArc[]
  /** The change that brought it, where that is why it is named. */
  change?: Change
}

const MOST_CULPRITS = 5
/** An import that is written so may have counted for nothing until its line changed. */
const IS_WEAK = /\btype\b|\bimport\s*\(/

/**
 * The newest imports without which no `unwanted` one lies in a cycle, else the smallest cut.
 * Only the `suspects` can be new: a baseline has cleared the others.
 */
export function culpritsOf(
  arcs: readonly ImportArc[],
  unwanted: ReadonlySet<ImportArc>,
  suspects: ReadonlySet<ImportArc>,
  changes: readonly Change[],
): Culprit[] {
  const isUnwanted = (arc: ImportArc): boolean => unwanted.has(arc)
  const ages = new Map([...suspects].map((arc) => [arc, changes.findIndex((each) => brings(each, arc))]))
  const upTo = (age: number): Set<ImportArc> =>
    new Set([...suspects].filter((arc) => ages.get(arc) !== -1 && ages.get(arc)! <= age))
  const suffices = (age: number): boolean => {
    const recent = upTo(age)
    return !onCycles(arcs.filter((arc) => !recent.has(arc))).some(isUnwanted)
  }
  // Where old cycles fail too, what is being written now still comes first.
  const recent = upTo([...changes.keys()].find(suffices) ?? 0)
  const among = (left: readonly ImportArc[], choice: ReadonlySet<ImportArc>, most: number): Culprit[] => {
    const isFree = left.every((arc) => unwanted.has(arc) && choice.has(arc))
    const narrowed = isFree ? new Set(smallestCut(left)) : choice
    return cutsThatClear(left, isUnwanted, (arc) => narrowed.has(arc), most)
  }
  const newest = among(arcs, recent, MOST_CULPRITS)
  const left = onCycles(arcs.filter((arc) => !newest.some((each) => each.arc === arc)))
  return [
    ...newest.map((each) => ({ ...each, change: changes[ages.get(each.arc)!] })),
    ...(newest.length < MOST_CULPRITS ? among(left, suspects, MOST_CULPRITS - newest.length) : []),
  ]
}

/** By the specifier, so that an import which only moved, or gained a name, is not new. */
function brings({ edits, untracked }: Change, { file, links }: ImportArc): boolean {
  if (untracked?.has(file.path)) return true
  const edit = edits.get(file.path)
  if (!edit) return false
  const quoted = links.flatMap((link) =>
    ["'", '"', '`'].map((mark) => mark + file.imports[link]!.specifier + mark),
  )
  const [now, before] = [edit.added, edit.removed].map((lines) =>
    lines.filter((line) => quoted.some((each) => line.includes(each))),
  ) as [string[], string[]]
  const isStrong = (line: string): boolean => !IS_WEAK.test(line)
  return now.length > 0 && (before.length === 0 || (now.some(isStrong) && !before.some(isStrong)))
}
