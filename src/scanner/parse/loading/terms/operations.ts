// The terms of literals and operators. They let the model decide a test such as `if (mode === 'lazy')` for one call.
import type { Node } from 'oxc-parser'
import { UNDEFINED, Op, UNKNOWN } from '../../../../facts/loading'
import { dottedName, stringOf, type NodeOf } from '../../readers/nodes'
import type { LexicalScope } from './scope'
import type { TermTable } from './term-table'

interface TermSource extends TermTable {
  of(node: Node, scope: LexicalScope): number
}

export const OPERATIONS: ReadonlySet<string> = new Set([
  'Literal',
  'TemplateLiteral',
  'ArrayExpression',
  'UnaryExpression',
  'BinaryExpression',
  'LogicalExpression',
  'ConditionalExpression',
])

export function termOfOperation(node: Node, scope: LexicalScope, terms: TermSource): number {
  switch (node.type) {
    case 'Literal':
      return 'regex' in node || 'bigint' in node ? UNKNOWN : terms.literal(node.value)
    case 'TemplateLiteral':
      return terms.literal(stringOf(node))
    case 'ArrayExpression':
      return node.elements.length > 0 ? terms.add([Op.array]) : UNKNOWN
    case 'UnaryExpression':
      if (node.operator === 'void') return UNDEFINED
      if (node.operator === 'typeof') return terms.unary(Op.typeOf, terms.of(node.argument, scope))
      return node.operator === '!' ? terms.not(terms.of(node.argument, scope)) : UNKNOWN
    case 'BinaryExpression':
      return /^[!=]==?$/.test(node.operator) ? comparison(node, scope, terms) : UNKNOWN
    case 'LogicalExpression': {
      const [left, right] = [terms.of(node.left, scope), terms.of(node.right, scope)]
      if (node.operator === '&&') return terms.choice(left, right, left)
      return node.operator === '||'
        ? terms.or(left, right)
        : terms.choice(terms.isNullish(left), right, left, left)
    }
    case 'ConditionalExpression': {
      const test = terms.of(node.test, scope)
      if (test === UNKNOWN) return UNKNOWN
      return terms.choice(test, terms.of(node.consequent, scope), terms.of(node.alternate, scope))
    }
    default:
      return UNKNOWN
  }
}

function comparison(
  { left, right, operator }: NodeOf<'BinaryExpression'>,
  scope: LexicalScope,
  terms: TermSource,
): number {
  const isNegated = operator[0] === '!'
  const isModule = [left, right].some((each) => each.type === 'Identifier' && each.name === 'module')

  if (isModule && [left, right].some((each) => dottedName(each) === 'require.main'))
    return isNegated ? terms.not(terms.add([Op.isMain])) : terms.add([Op.isMain])
  const equals = terms.equals(terms.of(left, scope), terms.of(right, scope), operator.length === 3)
  return isNegated ? terms.not(equals) : equals
}
