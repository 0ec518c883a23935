// Finds the modules that a test file mocks, since a mocked module never runs and so cannot close a cycle.
import type { Node } from 'oxc-parser'
import { dottedName, isFunction, stringOf } from '../readers/nodes'
import { childrenOf } from '../walk/children'

/** Whether a mock's factory calls `vi.importActual`, `jest.requireActual` or the like. */
function loadsOriginal(node: Node): boolean {
  if (/^(?:vi\.import|jest\.require)(?:Actual|Mock)$/.test(dottedName(node) ?? '')) return true
  return childrenOf(node).some(loadsOriginal)
}

/** The specifier of `vi.mock('./db', () => ({ … }))`, which keeps the runner from loading that module at all. */
export function mockedSpecifierOf(statement: Node): string | undefined {
  const call = statement.type === 'ExpressionStatement' ? statement.expression : undefined
  if (call?.type !== 'CallExpression' || !/^(?:vi|jest)\.mock$/.test(dottedName(call.callee) ?? ''))
    return undefined
  const [path, factory] = call.arguments
  if (!factory || !isFunction(factory) || factory.params.length > 0 || loadsOriginal(factory))
    return undefined
  return stringOf(path?.type === 'ImportExpression' ? path.source : path)
}
