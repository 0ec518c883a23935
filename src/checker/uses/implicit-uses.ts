// The members that syntax uses without spelling them: a loop's iterator, and what `using` disposes with.
import type { ts } from 'ts-morph'
import type { CompiledFile } from '../question'
import { alternativesOf } from './receivers'

type Protocol = [receiver: ts.Node | undefined, members: RegExp]

const ITERATES = /^__@iterator@/

function protocolOf({ ts }: CompiledFile, node: ts.Node): Protocol | undefined {
  if (ts.isForOfStatement(node))
    return [node.expression, node.awaitModifier ? /^__@(?:asyncIterator|iterator)@/ : ITERATES]
  if (ts.isSpreadElement(node) || (ts.isYieldExpression(node) && node.asteriskToken))
    return [node.expression, ITERATES]
  if (ts.isArrayBindingPattern(node)) return [node, ITERATES]
  const isUsing = ts.isVariableDeclaration(node) && node.parent.flags & ts.NodeFlags.Using
  return isUsing ? [node.initializer, /^__@(?:asyncDispose|dispose)@/] : undefined
}

export function implicitUseOf(
  compiled: CompiledFile,
  node: ts.Node,
): { receiver: ts.Node; names: string[] } | undefined {
  const [receiver, members] = protocolOf(compiled, node) ?? []
  if (!receiver) return undefined
  const { checker } = compiled
  const names = alternativesOf(compiled, checker.getTypeAtLocation(receiver))
    .flatMap((type) => (checker.isArrayType(type) ? [] : type.getProperties()))
    .map(({ escapedName }) => String(escapedName))
  return { receiver, names: [...new Set(names.filter((name) => members!.test(name)))] }
}
