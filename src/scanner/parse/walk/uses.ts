// Collects the uses of names. A chain such as `a.b.c` is one use, so that a rule can ask for `process.env`.
import type { Node } from 'oxc-parser'
import { UseFlag, type CallArguments } from '../../../facts/uses'
import { argumentsOf } from '../readers/arguments'
import { dottedName, keyOf, type CallOrNew, type NodeOf } from '../readers/nodes'
import { chainedName } from './chains'
import { BindingFlag } from './scopes'
import type { WalkState } from './walk-state'

/** A tag such as `div`, which names no variable. */
const INTRINSIC_TAG = /^[a-z][^.]*$/

export function visitMember(walk: WalkState, node: NodeOf<'MemberExpression'>): void {
  const name = dottedName(node)
  if (name !== undefined) {
    walk.addUse(name, node)
    return visitCasts(walk, node)
  }
  walk.modules.visitExpression(node, walk.owner)
  walk.visit(node.object)
  if (node.computed) walk.visit(node.property)
}

export function visitCall(walk: WalkState, node: CallOrNew): void {
  const name = dottedName(node.callee)
  const flags = node.type === 'NewExpression' ? UseFlag.call | UseFlag.construct : UseFlag.call
  walk.modules.visitThenCall(node, walk.owner)
  visitCallee(walk, node.callee, name, flags, argumentsOf(node, name))
  walk.modules.visitCall(node, name, walk.owner)
  walk.visit(node.typeArguments)
  walk.visitAll(node.arguments)
}

/** `name` is the callee's dotted name, if it has one. */
export function visitCallee(
  walk: WalkState,
  callee: Node,
  name: string | undefined,
  flags: number,
  args: CallArguments,
): void {
  if (name !== undefined) {
    walk.addUse(name, callee, flags, BindingFlag.value, args)
    return visitCasts(walk, callee)
  }
  walk.visit(callee)
  const chain = chainedName(callee)
  if (chain) walk.addUse(chain.name, chain.member, flags | UseFlag.chained, BindingFlag.value, args)
}

export function visitAssignment(walk: WalkState, node: NodeOf<'AssignmentExpression'>): void {
  const { left } = node
  walk.modules.visitAssignment(node)
  if (left.type !== 'Identifier') walk.visit(left)
  else if (!walk.modules.isExportedName(left)) walk.addUse(left.name, left, UseFlag.write)
  walk.visit(node.right)
}

/** Visits the value of a variable. `const { env } = process` is a use of `process.env`, and not of all of `process`. */
export function visitInitializer(walk: WalkState, { id, init }: NodeOf<'VariableDeclarator'>): void {
  if (!init || id.type !== 'ObjectPattern' || id.properties.length === 0) return walk.visit(init)
  const object = dottedName(init)
  if (object === undefined) return walk.visit(init)
  for (const property of id.properties) {
    const key = property.type === 'Property' ? keyOf(property.key, property.computed) : undefined
    walk.addUse(key === undefined ? object : `${object}.${key}`, property)
  }
  visitCasts(walk, init)
}

/** Visits a name in a type. Its `meaning` is `type`, but `value` in `typeof a`. */
export function visitTypeName(
  walk: WalkState,
  node: Node,
  typeArguments: Node | null | undefined,
  meaning: number,
): void {
  const name = dottedName(node)
  if (name === undefined) walk.visit(node)
  else walk.addUse(name, node, UseFlag.type, meaning)
  walk.visit(typeArguments)
}

export function visitJsxTag(walk: WalkState, node: NodeOf<'JSXOpeningElement'>): void {
  walk.runtime.hasJsx = true
  const name = dottedName(node.name)
  if (name && !INTRINSIC_TAG.test(name)) walk.addUse(name, node.name)
  walk.visitChildren(node)
}

/** Visits the types that a dotted name leaves out: `B` in `(a as B).c`. */
function visitCasts(walk: WalkState, chain: Node): void {
  for (let node: Node | undefined = chain; node;) {
    if (node.type !== 'Identifier' && 'typeAnnotation' in node) walk.visit(node.typeAnnotation)
    node = node.type === 'MemberExpression' ? node.object : (node as { expression?: Node }).expression
  }
}
