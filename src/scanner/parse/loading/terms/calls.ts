// What is known of JavaScript's built-in functions: which of them call a callback, and which return an array.
import type { Node } from 'oxc-parser'
import { dottedName, keyOf, stringOf, unwrap, type NodeOf } from '../../readers/nodes'
import type { LexicalScope } from './scope'

export type CallOrTagNode = NodeOf<'CallExpression' | 'NewExpression' | 'TaggedTemplateExpression'>

/** `args` is missing where the arguments are not known, as in `f.apply(a, list)`. */
export interface CallParts {
  callee: Node
  thisArgument?: Node
  args?: readonly Node[]
}

/** The methods of an array that call their first argument at once. */
export const ITERATES = /^(?:forEach|map|flatMap|filter|reduce(?:Right)?|some|every|find(?:Last)?(?:Index)?)$/
export const RETURNS_ARRAY = /^(?:map|flatMap|filter|flat|slice|concat|sort|toSorted|reverse|toReversed)$/
export const CREATES_ARRAY = /^(?:Object\.(?:keys|values|entries)|Array\.(?:from|of))$/
export const READS_EVERY_MEMBER = /^Object\.(?:keys|values|entries|assign)$/

const GLOBALS = new Set(['Object', 'Array', 'Reflect', 'Promise'])

/** The name of the built-in that is called, such as `Object.keys`. Empty for any other callee, or a shadowed one. */
export function builtInOf(node: CallOrTagNode, scope: LexicalScope): string {
  if (node.type === 'TaggedTemplateExpression') return ''
  const root = node.callee.type === 'MemberExpression' ? node.callee.object : node.callee
  const isGlobal = root.type === 'Identifier' && GLOBALS.has(root.name) && !scope.find(root.name)
  return (isGlobal && dottedName(node.callee)) || ''
}

export function methodOf(node: CallOrTagNode): { owner: Node; key: string } | undefined {
  const callee = node.type === 'CallExpression' ? unwrap(node.callee) : undefined
  if (callee?.type !== 'MemberExpression') return undefined
  return { owner: callee.object, key: keyOf(callee.property, callee.computed) ?? '' }
}

const SCHEDULER = /^(?:then|finally|nextTick|setTimeout|setImmediate|queueMicrotask|requestIdleCallback)$/
const START_EVENT = /^(?:DOMContentLoaded|load|ready)$/

/** `start` in `connect().then(start)`, `setTimeout(start)` and `addEventListener('load', start)`. */
export function deferredCallbackOf(node: NodeOf<'CallExpression' | 'NewExpression'>): Node | undefined {
  const name = node.callee.type === 'Identifier' ? node.callee.name : (methodOf(node)?.key ?? '')
  const [first, second] = node.arguments
  if (SCHEDULER.test(name)) return first
  return /^(?:addEventListener|on|once)$/.test(name) && START_EVENT.test(stringOf(first) ?? '')
    ? second
    : undefined
}

/** `f.call(a, b)`, `f.apply(a, b)` and `Reflect.apply(f, a, b)` are calls of `f`. */
export function callPartsOf(node: CallOrTagNode, scope: LexicalScope): CallParts {
  const isTag = node.type === 'TaggedTemplateExpression'
  const callee = unwrap(isTag ? node.tag : node.callee)
  const args = isTag ? [node.quasi, ...node.quasi.expressions] : node.arguments
  if (callee.type !== 'MemberExpression' || node.type === 'NewExpression') return { callee, args }
  if (args[0] && builtInOf(node, scope) === 'Reflect.apply') return { callee: args[0], thisArgument: args[1] }
  const key = keyOf(callee.property, callee.computed)
  if (key !== 'call' && key !== 'apply') return { callee, thisArgument: callee.object, args }
  return { callee: callee.object, thisArgument: args[0], args: key === 'call' ? args.slice(1) : undefined }
}
