// Tells the parts of a file that never run, and those that do not run while the file loads.
import type { Node } from 'oxc-parser'
import { isFunction, keyOf, unwrap } from '../readers/nodes'
import { childKeysOf, guessChildKeys, type NodeFields } from '../walk/children'

export const isInside = (nodes: readonly Node[], offset: number): boolean =>
  nodes.some(({ start, end }) => start <= offset && offset < end)

/** The `declare` statements, those inside namespaces included. */
export function ambientStatements(statements: readonly Node[]): Node[] {
  return statements.flatMap((statement): Node[] => {
    const node = (statement.type === 'ExportNamedDeclaration' && statement.declaration) || statement
    if ((node as { declare?: boolean }).declare) return [node]
    return node.type === 'TSModuleDeclaration' ? ambientStatements(node.body?.body ?? []) : []
  })
}

function childAround(node: Node, offset: number): Node | undefined {
  const children = node as unknown as NodeFields
  for (const key of ['id', 'key', 'property', ...(childKeysOf(node) ?? guessChildKeys(node))]) {
    const value = children[key]
    for (const child of Array.isArray(value) ? value : [value])
      if (child && child.start <= offset && offset < child.end) return child
  }
  return undefined
}

/** The function in `(function () {})()` or `(function () {}).call(this)`. */
function immediatelyCalled(node: Node): Node | undefined {
  if (node.type !== 'CallExpression' && node.type !== 'NewExpression') return undefined
  const callee = unwrap(node.callee)
  const isApplied =
    callee.type === 'MemberExpression' &&
    /^(?:call|apply)$/.test(keyOf(callee.property, callee.computed) ?? '')
  return isApplied ? unwrap(callee.object) : callee
}

function isInInstanceField(node: Node, inner: Node): boolean {
  if (node.type !== 'PropertyDefinition' && node.type !== 'AccessorProperty') return false
  return !node.static && node.value !== null && node.value.start <= inner.start
}

/** Whether a node lies in a function that is not called at once, or in the initializer of an instance field. */
export function isDeferred(program: Node, inner: Node): boolean {
  let called: Node | undefined
  for (let node: Node | undefined = program; node && node !== inner; node = childAround(node, inner.start)) {
    if (node.type === 'FunctionDeclaration' || (isFunction(node) && (node !== called || node.generator)))
      return true
    if (isInInstanceField(node, inner)) return true
    called = immediatelyCalled(node) ?? called
  }
  return false
}
