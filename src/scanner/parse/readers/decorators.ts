// Reads the decorators of a class, a member or a parameter.
import type { Node } from 'oxc-parser'
import type { DeclarationFact } from '../../../facts/declarations'
import { dottedName, stringOf, unwrap, type NodeOf } from './nodes'

export function decoratorsOf(
  node: object,
  text: string,
): Pick<DeclarationFact, 'decorators' | 'decoratorArguments'> | undefined {
  const { decorators } = node as { decorators?: NodeOf<'Decorator'>[] }
  if (!decorators?.length) return undefined
  const found = decorators.flatMap(({ expression }) => {
    const call = expression.type === 'CallExpression' ? expression : undefined
    const name = dottedName(call?.callee ?? expression)
    return name === undefined
      ? []
      : { name, args: call?.arguments.flatMap((each) => argumentTexts(each, text)) }
  })
  return {
    decorators: found.map(({ name }) => name),
    decoratorArguments: found.map(({ args }) => args ?? []),
  }
}

/**
 * The texts by which a rule can match an argument: its own, and those of the values that it holds, calls or returns.
 * `[new Guard()]` gives `[new Guard()]`, `new Guard()` and `Guard`. A string gets double quotes, to tell it from a
 * name.
 */
function argumentTexts(expression: Node, text: string): string[] {
  const node = unwrap(expression)
  const string = stringOf(node)
  if (string !== undefined) return [`"${string}"`]
  const own = text.slice(node.start, node.end).replace(/\s+/g, ' ')
  return [own, ...innerValuesOf(node).flatMap((part) => (part ? argumentTexts(part, text) : []))]
}

function innerValuesOf(node: Node): (Node | null)[] {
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
