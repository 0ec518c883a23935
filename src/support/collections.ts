interface MapLike<K, V> {
  get(key: K): V | undefined
  has(key: K): boolean
  set(key: K, value: V): unknown
}

/** Memoises in a Map or WeakMap: returns the value for `key`, and calls `create` only if there is none yet. */
export function remember<K, V>(store: MapLike<K, V>, key: K, create: (key: K) => V): V {
  const cached = store.get(key)
  if (cached !== undefined || store.has(key)) return cached as V
  const value = create(key)
  store.set(key, value)
  return value
}

/** Adds a value to a set, and says whether it was new there: `if (!addIfNew(visited, node)) continue`. */
export function addIfNew<T>(set: Set<T>, value: T): boolean {
  return set.size < set.add(value).size
}
export function groupBy<T, K>(items: Iterable<T>, keyOf: (item: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>()
  for (const item of items) {
    const key = keyOf(item)
    const group = groups.get(key)
    if (group) group.push(item)
    else groups.set(key, [item])
  }
  return groups
}

/** The first result of `lookUp` that is not undefined. */
export function firstOf<T, R>(items: Iterable<T>, lookUp: (item: T) => R | undefined): R | undefined {
  for (const item of items) {
    const result = lookUp(item)
    if (result !== undefined) return result
  }
  return undefined
}

export function toArray<T>(value: T | readonly T[]): readonly T[] {
  return Array.isArray(value) ? value : [value as T]
}

export function sum(numbers: readonly number[]): number {
  return numbers.reduce((a, b) => a + b, 0)
}

/** Orders by code unit, so that stored files sort the same in every locale. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0
}

/** Binary search: the index of the first item that is not less than `text`. */
export function lowerBound(sorted: readonly string[], text: string): number {
  let low = 0
  for (let high = sorted.length; low < high;) {
    const middle = (low + high) >> 1
    if (sorted[middle]! < text) low = middle + 1
    else high = middle
  }
  return low
}

/** State shared by the ESM and CommonJS copies of this library, which one test file can load side by side. */
export function sharedState<T>(name: string, create: () => T): T {
  const holder = globalThis as Record<symbol, T | undefined>
  return (holder[Symbol.for(`expect-arch.${name}`)] ??= create())
}
