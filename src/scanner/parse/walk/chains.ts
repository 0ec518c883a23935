// A name for a callee that is no plain chain of names.
import type { Node } from 'oxc-parser'
import { dottedName, keyOf, unwrap } from '../readers/nodes'

/** A long chain is cut at the front, or a builder of n calls would cost n² characters. */
const MOST_LINKS = 12

/** `db.table().remove`, `Repo().find` after `new`, `rows[].save`, and `().trim` on anything else. */
export function chainedName(callee: Node): { name: string; member: Node } | undefined {
  const node = unwrap(callee)
  if (node.type === 'SequenceExpression') {
    const last = node.expressions.at(-1)!
    const name = dottedName(last)
    return name === undefined ? chainedName(last) : { name, member: last }
  }
  if (node.type !== 'MemberExpression' || keyOf(node.property, node.computed) === undefined) return undefined
  return { name: spell(node, MOST_LINKS), member: node.property }
}

function spell(wrapped: Node, links: number): string {
  const node = unwrap(wrapped)
  if (links === 0) return '()'
  switch (node.type) {
    case 'MemberExpression': {
      const key = keyOf(node.property, node.computed)
      return spell(node.object, links - 1) + (key === undefined ? '[]' : `.${key}`)
    }
    case 'CallExpression':
    case 'NewExpression':
      return `${spell(node.callee, links - 1)}()`
    case 'TaggedTemplateExpression':
      return `${spell(node.tag, links - 1)}()`
    case 'AwaitExpression':
      return spell(node.argument, links)
    default:
      return dottedName(node) ?? '()'
  }
}
