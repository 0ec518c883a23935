// An addition is a top-level statement that adds to a declaration from outside it: `F.prototype.m = …`,
// `Object.assign(F, …)` or `client = …`. The names that it uses count as used by that declaration.
import type { Node, Program } from 'oxc-parser'
import { EXTENDS_OBJECT } from '../../../facts/uses'
import type { DeclarationList } from '../readers/declaration-list'
import { dottedName, unwrap, type NodeOf } from '../readers/nodes'

type IdentifierNode = NodeOf<'Identifier'>

/**
 * Makes each addition a part of its declaration. Returns the targets that are variables. Adding to one is still a use
 * of it, because it may hold an object that lives elsewhere, as in `body.onload = …`.
 */
export function attachAdditions(program: Program, declarations: DeclarationList): IdentifierNode[] {
  const { facts, owners } = declarations
  let values: Map<string, number> | undefined
  return (program.body as Node[]).flatMap(additionsIn).flatMap(([statement, target]) => {
    const index = (values ??= topLevelValues(program, declarations)).get(target.name)
    if (index === undefined) return []
    owners.set(statement, facts[index]!.usesOwner ?? index)
    return facts[index]!.kind === 'variable' ? target : []
  })
}

/** The statement itself, if it is an addition, or else the additions in the branches of an `if` or a `try`. */
function additionsIn(statement: Node): [statement: Node, target: IdentifierNode][] {
  const target = targetOf(statement)
  if (target) return target.type === 'Identifier' ? [[statement, target]] : []
  return branchesOf(statement)
    .flatMap((branch) => (branch ? additionsIn(branch) : []))
    .filter(([, { name }]) => !shadows(statement, name))
}

/** The `F` in `F.a.b = …` or in `Object.assign(F.a, …)`. */
function targetOf(statement: Node): Node | undefined {
  const node = statement.type === 'ExpressionStatement' ? statement.expression : undefined
  if (node?.type === 'AssignmentExpression') return leftmostObject(node.left)
  const extendsObject = node?.type === 'CallExpression' && EXTENDS_OBJECT.test(dottedName(node.callee) ?? '')
  return extendsObject && node.arguments[0] ? leftmostObject(node.arguments[0]) : undefined
}

function leftmostObject(expression: Node): Node {
  const node = unwrap(expression)
  return node.type === 'MemberExpression' ? leftmostObject(node.object) : node
}

function branchesOf(node: Node): (Node | null | undefined)[] {
  if (node.type === 'IfStatement') return [node.consequent, node.alternate]
  if (node.type === 'TryStatement') return [node.block, node.handler?.body, node.finalizer]
  return node.type === 'BlockStatement' ? node.body : []
}

/** Whether a block declares the name itself. */
function shadows(block: Node, name: string): boolean {
  const idsOf = (node: Node): (Node | null | undefined)[] =>
    node.type === 'VariableDeclaration' && node.kind !== 'var'
      ? node.declarations.map(({ id }) => id)
      : [(node as { id?: Node | null }).id]
  return (
    block.type === 'BlockStatement' && block.body.flatMap(idsOf).some((id) => id && dottedName(id) === name)
  )
}

/** The index of each top-level class, function and variable, by its name. */
function topLevelValues(program: Program, { facts }: DeclarationList): Map<string, number> {
  const values = new Map(
    facts.flatMap(({ kind, name, parent, unbound }, index) =>
      parent === undefined && !unbound && /^(?:class|function|variable)$/.test(kind) ? [[name, index]] : [],
    ),
  )
  const declarators = program.body.flatMap((each) =>
    each.type === 'VariableDeclaration' ? each.declarations : [],
  )
  // After `const proto = F.prototype`, to add to `proto` is to add to `F`.
  for (const { id, init } of declarators) {
    const owner = init && /^([\w$]+)\.prototype$/.exec(dottedName(init) ?? '')?.[1]
    if (owner && id.type === 'Identifier' && values.has(owner)) values.set(id.name, values.get(owner)!)
  }
  return values
}
