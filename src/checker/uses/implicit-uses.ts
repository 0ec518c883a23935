// The members that syntax uses without naming them: `for (const a of list)` uses `list[Symbol.iterator]`, and
// `using file = open()` uses `file[Symbol.dispose]`. The compiler calls such a member `__@iterator@12`.
import type { ts } from 'ts-morph'
import type { CompiledFile } from '../question'
import { alternativesOf } from './receivers'

const ITERATOR = /^__@iterator@/
const ANY_ITERATOR = /^__@(?:asyncIterator|iterator)@/
const DISPOSER = /^__@(?:asyncDispose|dispose)@/

export function isUsedImplicitly(name: string): boolean {
  return ANY_ITERATOR.test(name) || DISPOSER.test(name)
}

/** The value that a node iterates or disposes, and a pattern for the members that can do it. */
function protocolOf({ ts }: CompiledFile, node: ts.Node): [receiver?: ts.Node, members?: RegExp] {
  if (ts.isForOfStatement(node)) return [node.expression, node.awaitModifier ? ANY_ITERATOR : ITERATOR]
  if (ts.isSpreadElement(node) || (ts.isYieldExpression(node) && node.asteriskToken))
    return [node.expression, ITERATOR]
  if (ts.isArrayBindingPattern(node)) return [node, ITERATOR]
  const isUsing = ts.isVariableDeclaration(node) && node.parent.flags & ts.NodeFlags.Using
  return isUsing ? [node.initializer, DISPOSER] : []
}

export function implicitUseOf(
  compiled: CompiledFile,
  node: ts.Node,
): { receiver: ts.Node; names: string[] } | undefined {
  const [receiver, members] = protocolOf(compiled, node)
  if (!receiver) return undefined
  const { checker } = compiled
  const names = alternativesOf(compiled, checker.getTypeAtLocation(receiver))
    .flatMap((type) => (checker.isArrayType(type) ? [] : type.getProperties()))
    .map(({ escapedName }) => String(escapedName))
  return { receiver, names: [...new Set(names.filter((name) => members!.test(name)))] }
}
