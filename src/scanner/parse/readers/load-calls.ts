// Recognizes the calls that load one module: `import(…)`, `require(…)`, and the other spellings of `require`.
import type { Node } from 'oxc-parser'
import { dottedName, keyOf, stringOf, unwrap, type CallOrNew, type NodeOf } from './nodes'

/** `require('a')` or `import('a')`. In `require('a').b`, `member` is the `b`. */
export interface LoadCall {
  call: Node
  member?: Node
}

/** These resolve a specifier from the file's own folder, as `require` does. */
const REQUIRE_ALIAS = /^(?:module\.require|jest\.requireActual|vi\.importActual)$/
const MAIN_REQUIRE = /^(?:require\.main|process\.mainModule)\.require$/
const PARENT_REQUIRE = 'module.parent.require'
const CREATED_REQUIRE = /(?:const|let|var)\s+([\w$]+)\s*(?::[\w\s.]+)?=\s*(?:\w+\.)?createRequire\(/g

/** The load that an expression is, awaits, or takes one member of. */
export function loadCallIn(expression: Node | null | undefined): LoadCall | undefined {
  const node = expression && unwrap(expression)
  if (node?.type === 'AwaitExpression') return loadCallIn(node.argument)
  if (node?.type === 'ImportExpression') return { call: node }
  if (node?.type === 'CallExpression')
    return isRequire(unwrap(node.callee)) && node.arguments.length === 1 ? { call: node } : undefined
  if (node?.type !== 'MemberExpression' || keyOf(node.property, node.computed) === undefined) return undefined
  const object = unwrap(node.object)
  // `import('x').then` is a member of the promise, not of the module.
  const inner =
    object.type === 'ImportExpression' || object.type === 'MemberExpression' ? undefined : loadCallIn(object)
  return inner && !inner.member ? { call: inner.call, member: node.property } : undefined
}

function isRequire(callee: Node): boolean {
  if (callee.type === 'Identifier') return callee.name === 'require'
  // Every method call comes here, so the last name is tested before the dotted name is built.
  if (
    callee.type !== 'MemberExpression' ||
    !/^(?:require|import)/.test(keyOf(callee.property, callee.computed) ?? '')
  )
    return false
  const name = dottedName(callee) ?? ''
  return REQUIRE_ALIAS.test(name) || MAIN_REQUIRE.test(name) || name === PARENT_REQUIRE
}

/**
 * The module from whose folder a load is resolved: the file itself, the program's `main` module, or the file's
 * importer.
 */
export function requiringModuleOf(call: Node): 'self' | 'main' | 'parent' {
  const name = call.type === 'ImportExpression' ? '' : (dottedName((call as CallOrNew).callee) ?? '')
  return MAIN_REQUIRE.test(name) ? 'main' : name === PARENT_REQUIRE ? 'parent' : 'self'
}

/** The variables in a file that hold a `require` of their own: `load` in `const load = createRequire(…)`. */
export function createdRequiresIn(text: string): string[] {
  return text.includes('createRequire') ? [...text.matchAll(CREATED_REQUIRE)].map((match) => match[1]!) : []
}

/** Whether a call is `createRequire(…)('a')`, or calls one of the `variables` from `createdRequiresIn`. */
export function isCreatedRequireCall(
  { callee, arguments: args }: NodeOf<'CallExpression'>,
  variables: readonly string[],
): boolean {
  if (args.length !== 1) return false
  if (callee.type === 'Identifier') return variables.includes(callee.name)
  return (
    callee.type === 'CallExpression' &&
    /\bcreateRequire$/.test(dottedName(callee.callee) ?? '') &&
    stringOf(args[0]) !== undefined
  )
}
