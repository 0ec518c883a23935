import type { Node } from 'oxc-parser'
import type { DeclarationFact } from '../../../facts/declarations'
import { dottedName, stringOf, unwrap, type NodeOf } from './nodes'

export function decoratorsOf(
  node: object,
  text: string,
): Pick<DeclarationFact, 'decorators' | 'decoratorArguments'> | undefined {
  const { decorators } = node as { decorators?: NodeOf<'Decorator'>[] }
  if (!decorators?.length) return undefined
  const named = decorators.flatMap(({ expression }) => {
    const call = expression.type === 'CallExpression' ? expression : undefined
    const name = dottedName(call?.callee ?? expression)
    return name === undefined ? [] : { name, given: call?.arguments.flatMap((each) => spellings(each, text)) }
  })
  return {
    decorators: named.map(({ name }) => name),
    decoratorArguments: named.map(({ given }) => given ?? []),
  }
}

/** A string comes in double quotes, to tell it from a name. What holds or makes something counts as that, too. */
function spellings(wrapped: Node, text: string): string[] {
  const node = unwrap(wrapped)
  const string = stringOf(node)
  if (string !== undefined) return [`"${string}"`]
  const own = text.slice(node.start, node.end).replace(/\s+/g, ' ')
  return [own, ...partsOf(node).flatMap((part) => (part ? spellings(part, text) : []))]
}

function partsOf(node: Node): (Node | null)[] {
  switch (node.type) {
    case 'ArrayExpression':
      return node.elements
    case 'SpreadElement':
      return [node.argument]
    case 'CallExpression':
    case 'NewExpression':
      return [node.callee]
    case 'ArrowFunctionExpression':
      return node.expression ? [node.body] : []
    default:
      return []
  }
}
