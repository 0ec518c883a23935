// The statements that add to a declaration after it: `F.prototype.m = …`, `F.cache = …`, `Object.assign(F, …)`.
import type { Node, Program } from 'oxc-parser'
import { EXTENDS_OBJECT } from '../../../facts/uses'
import type { DeclarationList } from '../readers/declaration-list'
import { dottedName, unwrap } from '../readers/nodes'

function extendedBy(statement: Node): Node | undefined {
  const node = statement.type === 'ExpressionStatement' ? statement.expression : undefined
  if (node?.type === 'AssignmentExpression')
    return node.operator === '=' && node.left.type === 'MemberExpression' ? rootOf(node.left) : undefined
  const isExtension = node?.type === 'CallExpression' && EXTENDS_OBJECT.test(dottedName(node.callee) ?? '')
  return isExtension && node.arguments[0] ? rootOf(node.arguments[0]) : undefined
}

function rootOf(wrapped: Node): Node {
  const node = unwrap(wrapped)
  return node.type === 'MemberExpression' ? rootOf(node.object) : node
}

/**
 * Makes each such statement a part of its declaration. Gives the variables among those: one may hold something
 * that lives elsewhere, as in `body.onload = …`, so adding to it is still a use of it.
 */
export function claimAdditions(
  program: Program,
  { facts, owners }: DeclarationList,
): (Node & { name: string })[] {
  let values: Map<string, number> | undefined
  return (program.body as Node[]).flatMap((statement) => {
    const root = extendedBy(statement)
    if (root?.type !== 'Identifier') return []
    values ??= new Map(
      facts.flatMap(({ kind, name, parent, unbound }, index) =>
        parent === undefined && !unbound && /^(?:class|function|variable)$/.test(kind) ? [[name, index]] : [],
      ),
    )
    const index = values.get(root.name)
    if (index === undefined) return []
    owners.set(statement, facts[index]!.usesAt ?? index)
    return facts[index]!.kind === 'variable' ? root : []
  })
}
