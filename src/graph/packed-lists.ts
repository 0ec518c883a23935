// Many short lists of numbers, packed into two typed arrays (compressed sparse rows). They are cheap to build, to
// garbage-collect and to cache. `[[5, 7], [], [9]]` has the `starts` 0, 2, 2, 3 and the `items` 5, 7, 9.

/** Calls `add` for every item. It is run twice, and must add the same both times. */
type Filler = (add: (list: number, item: number) => void) => void

export class PackedLists {
  constructor(
    /** List `n` has the items from `starts[n]` up to `starts[n + 1]`. */
    readonly starts: Uint32Array,
    readonly items: Int32Array,
  ) {}

  /** Each list keeps the order in which its items were added. */
  static of(count: number, fill: Filler): PackedLists {
    const starts = new Uint32Array(count + 1)
    fill((list) => starts[list + 1]!++)
    for (let list = 0; list < count; list++) starts[list + 1]! += starts[list]!
    const items = new Int32Array(starts[count]!)
    const ends = starts.slice()
    fill((list, item) => (items[ends[list]!++] = item))
    return new PackedLists(starts, items)
  }

  /** The items of list `list`, or of all lists from it up to `end`, exclusive. A list that does not exist is empty. */
  at(list: number, end: number = list + 1): number[] {
    const found: number[] = []
    if (list < 0 || end >= this.starts.length) return found
    for (let at = this.starts[list]!; at < this.starts[end]!; at++) found.push(this.items[at]!)
    return found
  }

  /** For each of `count` items, the lists that have it. Negative items are left out. */
  inverted(count: number): PackedLists {
    const { starts, items } = this
    return PackedLists.of(count, (add) => {
      for (let list = 0; list < starts.length - 1; list++)
        for (let at = starts[list]!; at < starts[list + 1]!; at++) if (items[at]! >= 0) add(items[at]!, list)
    })
  }

  /** Treats list n as the edges of node n. Gives each of the `count` nodes' distance from the sources, or -1. */
  distancesFrom(sources: Iterable<number>, count: number, avoided?: ReadonlySet<number>): Int32Array {
    const { starts, items } = this
    const distances = new Int32Array(count).fill(-1)
    const queue = [...sources].filter((node) => !avoided?.has(node))
    for (const node of queue) distances[node] = 0
    for (let done = 0; done < queue.length; done++) {
      const node = queue[done]!
      for (let at = starts[node]!; at < starts[node + 1]!; at++) {
        const next = items[at]!
        if (distances[next] !== -1 || avoided?.has(next)) continue
        distances[next] = distances[node]! + 1
        queue.push(next)
      }
    }
    return distances
  }
}
