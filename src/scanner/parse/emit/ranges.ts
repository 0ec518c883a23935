// The stretches of a file that never run, and those that run only later.
import type { Node } from 'oxc-parser'
import { childKeysOf, guessChildKeys } from '../walk/children'
import { isFunction, keyOf, unwrap } from '../readers/nodes'

type Range = Pick<Node, 'start' | 'end'>

export const isInRange = (ranges: readonly Range[], offset: number): boolean =>
  ranges.some(({ start, end }) => start <= offset && offset < end)

/** The `declare` statements. */
export function ambientRanges(statements: readonly Node[]): Range[] {
  return statements.flatMap((statement): Range[] => {
    const node = (statement.type === 'ExportNamedDeclaration' && statement.declaration) || statement
    if ((node as { declare?: boolean }).declare) return [node]
    return node.type === 'TSModuleDeclaration' ? ambientRanges(node.body?.body ?? []) : []
  })
}

function childAround(node: Node, offset: number): Node | undefined {
  const children = node as unknown as Record<string, Node | (Node | null)[] | null | undefined>
  for (const key of ['id', 'key', 'property', ...(childKeysOf(node) ?? guessChildKeys(node))]) {
    const value = children[key]
    for (const child of Array.isArray(value) ? value : [value])
      if (child && child.start <= offset && offset < child.end) return child
  }
  return undefined
}

/** The function in `(function () {})()` or `(function () {}).call(this)`. */
function calledAtOnce(node: Node): Node | undefined {
  if (node.type !== 'CallExpression' && node.type !== 'NewExpression') return undefined
  const callee = unwrap(node.callee)
  const isApplied =
    callee.type === 'MemberExpression' &&
    /^(?:call|apply)$/.test(keyOf(callee.property, callee.computed) ?? '')
  return isApplied ? unwrap(callee.object) : callee
}

function isInField(node: Node, inner: Node): boolean {
  if (node.type !== 'PropertyDefinition' && node.type !== 'AccessorProperty') return false
  return !node.static && node.value !== null && node.value.start <= inner.start
}

/** Whether a node lies in a function that is not called on the spot, or in the value of an instance's field. */
export function isDeferred(program: Node, inner: Node): boolean {
  let called: Node | undefined
  for (let node: Node | undefined = program; node && node !== inner; node = childAround(node, inner.start)) {
    if (node.type === 'FunctionDeclaration' || (isFunction(node) && (node !== called || node.generator)))
      return true
    if (isInField(node, inner)) return true
    called = calledAtOnce(node) ?? called
  }
  return false
}
