// The statements that add to a declaration after it: `F.prototype.m = …`, `Object.assign(F, …)`, `client = …`.
import type { Node, Program } from 'oxc-parser'
import { EXTENDS_OBJECT } from '../../../facts/uses'
import type { DeclarationList } from '../readers/declaration-list'
import { dottedName, unwrap } from '../readers/nodes'

type Named = Node & { name: string }

function extendedBy(statement: Node): Node | undefined {
  const node = statement.type === 'ExpressionStatement' ? statement.expression : undefined
  if (node?.type === 'AssignmentExpression') return rootOf(node.left)
  const isExtension = node?.type === 'CallExpression' && EXTENDS_OBJECT.test(dottedName(node.callee) ?? '')
  return isExtension && node.arguments[0] ? rootOf(node.arguments[0]) : undefined
}

function rootOf(wrapped: Node): Node {
  const node = unwrap(wrapped)
  return node.type === 'MemberExpression' ? rootOf(node.object) : node
}

function branchesOf(node: Node): (Node | null | undefined)[] {
  if (node.type === 'IfStatement') return [node.consequent, node.alternate]
  if (node.type === 'TryStatement') return [node.block, node.handler?.body, node.finalizer]
  return node.type === 'BlockStatement' ? node.body : []
}

function hides(block: Node, name: string): boolean {
  const idsOf = (node: Node): (Node | null | undefined)[] =>
    node.type === 'VariableDeclaration' && node.kind !== 'var'
      ? node.declarations.map(({ id }) => id)
      : [(node as { id?: Node | null }).id]
  return (
    block.type === 'BlockStatement' && block.body.flatMap(idsOf).some((id) => id && dottedName(id) === name)
  )
}

/** Also those in the branches of an `if` or a `try`. */
function additionsIn(statement: Node): [statement: Node, root: Named][] {
  const root = extendedBy(statement)
  if (root) return root.type === 'Identifier' ? [[statement, root]] : []
  return branchesOf(statement)
    .flatMap((branch) => (branch ? additionsIn(branch) : []))
    .filter(([, { name }]) => !hides(statement, name))
}

/** After `const proto = F.prototype`, to add to `proto` is to add to `F`. */
function prototypesIn(program: Program): [alias: string, owner: string][] {
  const declarators = program.body.flatMap((each) =>
    each.type === 'VariableDeclaration' ? each.declarations : [],
  )
  return declarators.flatMap(({ id, init }): [string, string][] => {
    const owner = init && /^([\w$]+)\.prototype$/.exec(dottedName(init) ?? '')?.[1]
    return owner && id.type === 'Identifier' ? [[id.name, owner]] : []
  })
}

function valuesIn(program: Program, { facts }: DeclarationList): Map<string, number> {
  const values = new Map(
    facts.flatMap(({ kind, name, parent, unbound }, index) =>
      parent === undefined && !unbound && /^(?:class|function|variable)$/.test(kind) ? [[name, index]] : [],
    ),
  )
  for (const [alias, owner] of prototypesIn(program))
    if (values.has(owner)) values.set(alias, values.get(owner)!)
  return values
}

/**
 * Makes each such statement a part of its declaration. Gives the variables among those: one may hold something
 * that lives elsewhere, as in `body.onload = …`, so adding to it is still a use of it.
 */
export function claimAdditions(program: Program, declarations: DeclarationList): Named[] {
  const { facts, owners } = declarations
  let values: Map<string, number> | undefined
  return (program.body as Node[]).flatMap(additionsIn).flatMap(([statement, root]) => {
    const index = (values ??= valuesIn(program, declarations)).get(root.name)
    if (index === undefined) return []
    owners.set(statement, facts[index]!.usesOwner ?? index)
    return facts[index]!.kind === 'variable' ? root : []
  })
}
