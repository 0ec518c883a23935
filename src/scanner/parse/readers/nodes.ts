// Helpers for reading names and values out of syntax nodes.
import type { Node } from 'oxc-parser'

export type NodeOf<T extends Node['type']> = Node & { type: T }
export type CallOrNew = NodeOf<'CallExpression' | 'NewExpression'>
export type ClassNode = NodeOf<'ClassDeclaration' | 'ClassExpression'>
export type FunctionNode = NodeOf<'FunctionDeclaration' | 'FunctionExpression' | 'ArrowFunctionExpression'>

/** The expression inside any casts, `!` and optional chain: `a` for `(a as B)!`. It knows Flow's casts too. */
export function unwrap(node: Node): Node {
  switch (node.type as Node['type'] | 'TypeCastExpression' | 'AsExpression') {
    case 'TSAsExpression':
    case 'TSSatisfiesExpression':
    case 'TSNonNullExpression':
    case 'TSTypeAssertion':
    case 'TSInstantiationExpression':
    case 'ChainExpression':
    case 'TypeCastExpression':
    case 'AsExpression':
      return unwrap((node as NodeOf<'ChainExpression'>).expression)
    default:
      return node
  }
}

/** The value of `'a'` or of a template without `${…}`. */
export function stringOf(node: Node | null | undefined): string | undefined {
  if (node?.type === 'Literal') return typeof node.value === 'string' ? node.value : undefined
  if (node?.type === 'TemplateLiteral' && node.expressions.length === 0)
    return node.quasis[0]?.value.cooked ?? undefined
  return undefined
}

/** The name of a property key such as `a`, `#a`, `'a'`, `['a']` or `0`. `undefined` for one like `[a]`. */
export function keyOf(key: Node, computed: boolean): string | undefined {
  if (key.type === 'Identifier') return computed ? undefined : key.name
  if (key.type === 'PrivateIdentifier') return `#${key.name}`
  return key.type === 'Literal' ? String(key.value) : stringOf(key)
}

/** `a.b.c`, if the node is nothing but such a chain of names. */
export function dottedName(expression: Node): string | undefined {
  const node = unwrap(expression)
  switch (node.type) {
    case 'Identifier':
    case 'JSXIdentifier':
      return node.name
    case 'ThisExpression':
      return 'this'
    case 'Super':
      return 'super'
    case 'MetaProperty':
      return `${node.meta.name}.${node.property.name}`
    case 'MemberExpression':
      return memberName(node.object, keyOf(node.property, node.computed))
    case 'JSXMemberExpression':
      return memberName(node.object, node.property.name)
    case 'TSQualifiedName':
      return memberName(node.left, node.right.name)
    default:
      return undefined
  }
}

function memberName(object: Node, member: string | undefined): string | undefined {
  const start = member === undefined ? undefined : dottedName(object)
  return start === undefined ? undefined : `${start}.${member}`
}

/** The `a` of `a.b.c`. */
export const firstNameOf = (dotted: string): string => dotted.split('.', 1)[0]!

/** Whether a node is a function expression or an arrow function. A declaration is neither. */
export function isFunction(node: Node | null | undefined): node is FunctionNode {
  return node?.type === 'FunctionExpression' || node?.type === 'ArrowFunctionExpression'
}

/** The variables that a pattern binds. */
export function boundIdentifiers(pattern: Node | null): NodeOf<'Identifier'>[] {
  switch (pattern?.type) {
    case 'Identifier':
      return [pattern]
    case 'ObjectPattern':
      return pattern.properties.flatMap((each) =>
        boundIdentifiers(each.type === 'Property' ? each.value : each),
      )
    case 'ArrayPattern':
      return pattern.elements.flatMap(boundIdentifiers)
    case 'AssignmentPattern':
      return boundIdentifiers(pattern.left)
    case 'RestElement':
      return boundIdentifiers(pattern.argument)
    default:
      return []
  }
}
