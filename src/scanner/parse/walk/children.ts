// The children of a node in which code can use a name. The `b` of `a.b` or of `{ b: 1 }` is not among them.
import { visitorKeys, type Node } from 'oxc-parser'

/** A node, seen as a record from which to take children by their keys. */
export type NodeFields = Record<string, Node | (Node | null)[] | null | undefined>

/** The keys of a declared name or a mere label, and those under which Flow's trees have no child at all. */
const SKIPPED_KEY = /^(?:id|key|label|property|meta|name|parameterName|closingElement|parent|loc|range)$/
const CHILD_KEYS = new Map(
  Object.entries(visitorKeys).map(([type, keys]) => [type, keys.filter((key) => !SKIPPED_KEY.test(key))]),
)

/** `undefined` for a type of node that only Flow has. */
export function childKeysOf(node: Node): readonly string[] | undefined {
  return CHILD_KEYS.get(node.type)
}

/** The child keys of a node that only Flow has: those whose values are objects. */
export function guessChildKeys(node: Node): string[] {
  const holdsNodes = (value: unknown): boolean => [value].flat().every((each) => typeof each === 'object')
  return Object.entries(node).flatMap(([key, value]) =>
    !SKIPPED_KEY.test(key) && holdsNodes(value) ? key : [],
  )
}

export function childrenOf(node: Node): Node[] {
  const fields = node as unknown as NodeFields
  return (childKeysOf(node) ?? [])
    .flatMap((key) => fields[key])
    .filter((child) => child !== null && child !== undefined)
}
