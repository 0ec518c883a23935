import { onCycles, type Edge } from './tangles'

/**
 * Some arcs are cut, one after the other. This gives, for each arc, after how many cuts it lies on no cycle any more.
 * To look for cycles after each cut would take quadratic time. This halves the sequence instead: what is on a cycle
 * after the first half is worked out first, and then counts as one node for the first half.
 */
export function cutsUntilFree<A extends Edge>(arcs: readonly A[], cuts: readonly A[]): Map<A, number> {
  const turns = new Map(cuts.map((arc, at) => [arc, at]))
  const merged = new Map<number, number>()
  const nodeOf = (node: number): number => {
    let top = node
    while (merged.has(top)) top = merged.get(top)!
    for (let at = node, next; at !== top; at = next) {
      next = merged.get(at)!
      merged.set(at, top)
    }
    return top
  }
  const answers = new Map<A, number>()
  /** Each of these arcs is free after at least `least` cuts, and at most `most`. */
  const settle = (open: readonly A[], least: number, most: number): void => {
    if (open.length === 0) return
    if (least === most) {
      for (const arc of open) {
        answers.set(arc, least)
        if (nodeOf(arc.from) !== nodeOf(arc.to)) merged.set(nodeOf(arc.from), nodeOf(arc.to))
      }
      return
    }
    const middle = (least + most) >> 1
    const left = open.filter((arc) => (turns.get(arc) ?? Infinity) >= middle)
    const contracted = left.map((arc) => ({ from: nodeOf(arc.from), to: nodeOf(arc.to), arc }))
    const lasting = new Set(onCycles(contracted).map(({ arc }) => arc))
    settle([...lasting], middle + 1, most)
    settle(
      open.filter((arc) => !lasting.has(arc)),
      least,
      middle,
    )
  }
  settle(arcs, 0, cuts.length + 1)
  return answers
}
