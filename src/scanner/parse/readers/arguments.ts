// Summarizes the arguments of a call, for rules about calls with a certain text or number of arguments.
import type { Node } from 'oxc-parser'
import type { CallArguments } from '../../../facts/uses'
import { stringOf, unwrap, type CallOrNew, type NodeOf } from './nodes'

/** `callee` is the callee's dotted name. A tagged template passes its text, and then one argument for each `${…}`. */
export function argumentsOf(
  call: CallOrNew | NodeOf<'TaggedTemplateExpression'>,
  callee?: string,
): CallArguments {
  const args: Node[] = 'quasi' in call ? [call.quasi, ...call.quasi.expressions] : call.arguments
  const withoutSpreads = args.filter(({ type }) => type !== 'SpreadElement').length
  const count = withoutSpreads === args.length ? withoutSpreads : ~withoutSpreads
  const first = fixedStartOf(args[0])
  const second = callee?.endsWith('.call') ? fixedStartOf(args[1]) : undefined
  if (second !== undefined) return [count, first ?? null, second]
  return first !== undefined ? [count, first] : [count]
}

/** The text that an expression is known to start with: `SELECT ` for `'SELECT ' + column`, and all of a plain string. */
function fixedStartOf(expression: Node | undefined): string | undefined {
  let node = expression && unwrap(expression)
  let rest = ''
  // Go down the left side, since `a + b + c` is `(a + b) + c`.
  while (node?.type === 'BinaryExpression' && node.operator === '+') {
    const right = stringOf(unwrap(node.right))
    rest = right === undefined ? (fixedStartOf(node.right) ?? '') : right + rest
    node = unwrap(node.left)
  }
  const first = stringOf(node)
  if (first !== undefined) return first + rest
  return (node?.type === 'TemplateLiteral' && node.quasis[0]!.value.cooked) || undefined
}
