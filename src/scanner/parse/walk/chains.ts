// Names the callee of a call on a result, such as `db.table().remove()`, which has no dotted name.
import type { Node } from 'oxc-parser'
import { dottedName, keyOf, unwrap } from '../readers/nodes'

/** A longer chain loses its front. Otherwise the names in a builder of n calls would take n² characters. */
const MAX_CHAIN_LENGTH = 12

/**
 * The name of a callee, and the node of its last member. A call is written `()`, and a computed member `[]`:
 * `new Repo(db).find` gives `Repo().find`, `rows[i].save` gives `rows[].save`, and `(a + b).trim` gives `().trim`.
 */
export function chainedName(callee: Node): { name: string; member: Node } | undefined {
  const node = unwrap(callee)
  // `(0, a.b)()`, as compilers write it
  if (node.type === 'SequenceExpression') {
    const last = node.expressions.at(-1)!
    const name = dottedName(last)
    return name === undefined ? chainedName(last) : { name, member: last }
  }
  if (node.type !== 'MemberExpression' || keyOf(node.property, node.computed) === undefined) return undefined
  return { name: printChain(node, MAX_CHAIN_LENGTH), member: node.property }
}

function printChain(expression: Node, stepsLeft: number): string {
  const node = unwrap(expression)
  if (stepsLeft === 0) return '()'
  switch (node.type) {
    case 'MemberExpression': {
      const key = keyOf(node.property, node.computed)
      return printChain(node.object, stepsLeft - 1) + (key === undefined ? '[]' : `.${key}`)
    }
    case 'CallExpression':
    case 'NewExpression':
      return `${printChain(node.callee, stepsLeft - 1)}()`
    case 'TaggedTemplateExpression':
      return `${printChain(node.tag, stepsLeft - 1)}()`
    case 'AwaitExpression':
      return printChain(node.argument, stepsLeft)
    default:
      return dottedName(node) ?? '()'
  }
}
