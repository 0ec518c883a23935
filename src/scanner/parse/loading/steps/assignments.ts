import type { Node } from 'oxc-parser'
import { isFunction, unwrap } from '../../readers/nodes'
import { childKeysOf } from '../../walk/children'
import { forEachBoundName } from '../terms/scope'

function assignmentTargetOf(node: Node): Node | undefined {
  if (
    node.type === 'AssignmentExpression' ||
    node.type === 'ForInStatement' ||
    node.type === 'ForOfStatement'
  )
    return node.left
  const isDelete = node.type === 'UnaryExpression' && node.operator === 'delete'
  return node.type === 'UpdateExpression' || isDelete ? node.argument : undefined
}

/** The variables that some code assigns to, or whose members it assigns to: `a` in both `a = 1` and `a.b++`. */
export function variablesAssignedIn(code: Node, only?: 'in closures'): Set<string> {
  const names = new Set<string>()
  const visit = (node: Node | null | undefined, counts: boolean): void => {
    if (!node) return
    let target = counts ? assignmentTargetOf(node) : undefined
    while (target && (target = unwrap(target)).type === 'MemberExpression') target = target.object
    if (target) forEachBoundName(target, ({ name }) => names.add(name))
    const inside = counts || isFunction(node)
    for (const key of childKeysOf(node) ?? []) {
      const child = (node as unknown as Record<string, Node | (Node | null)[] | null>)[key]
      if (Array.isArray(child)) for (const each of child) visit(each, inside)
      else visit(child, inside)
    }
  }
  visit(code, !only)
  return names
}
