// Reads what an expression gives as far as classes go, so that heritage can be followed through mixins and factories.
import type { Node } from 'oxc-parser'
import type { HeritageExpression } from '../../../facts/declarations'
import { loadIn } from './imports'
import { boundIdentifiers, dottedName, stringOf, unwrap, type NodeOf } from './nodes'

export type ClassNode = NodeOf<'ClassDeclaration' | 'ClassExpression'>

/** The function that an expression stands in. */
interface Surroundings {
  /** What each local stands for, or `null` if it could be anything. */
  locals: Map<string, Node | null>
  /** Gives the index of a class, and reads its base with `read`. */
  declare(node: ClassNode, read: (base: Node) => HeritageExpression): number
}

export function readMade(wrapped: Node, around?: Surroundings): HeritageExpression {
  const node = unwrap(wrapped)
  const read = (inner: Node): HeritageExpression => readMade(inner, around)
  const load = loadIn(node)?.call
  if (load) return loadsPackage(load) ? { call: 'require', args: [] } : null
  switch (node.type) {
    case 'ClassDeclaration':
    case 'ClassExpression':
      if (around) return around.declare(node, read)
      return { call: (node.superClass ?? node.implements?.length) ? null : 'Object', args: [] }
    case 'CallExpression': {
      const call = read(node.callee)
      const args = node.arguments.map(read)
      // Past a spread, no argument has a known place.
      return node.arguments.some(({ type }) => type === 'SpreadElement')
        ? { call: null, args: [call, ...args] }
        : { call, args }
    }
    case 'SpreadElement':
      return read(node.argument)
    case 'ArrayExpression':
      return { call: 'Array', args: node.elements.flatMap((each) => (each && read(each)) ?? []) }
    case 'ConditionalExpression':
      return { either: [read(node.consequent), read(node.alternate)] }
    case 'LogicalExpression':
      return { either: [read(node.left), read(node.right)] }
  }
  const name = dottedName(node) ?? null
  const root = name?.split('.', 1)[0] ?? ''
  const local = around?.locals.get(root)
  if (local === undefined) return name
  if (local === null || root !== name) return null
  // A class is one index. Anything else is read once, so that no local can lead back to itself or multiply.
  if (!local.type.startsWith('Class')) around!.locals.set(root, null)
  return read(local)
}

function loadsPackage(load: Node): boolean {
  return load.type === 'CallExpression' && /^@?\w/.test(stringOf(load.arguments[0]) ?? '')
}

/** Only a hint: of a factory that it misses, the checker is asked. */
const CLASS_NAME = /(?:^|\.)[A-Z][a-z]\w*$|^(?:base|super|parent)(?:[Cc]lass)?$/

/** What a function returns, unless nothing suggests that it could be a class. */
export function readReturned(
  { params, body }: { params: Node[]; body?: Node | null },
  declare: Surroundings['declare'],
): HeritageExpression | undefined {
  if (!body) return undefined
  const returned: Node[] = body.type === 'BlockStatement' ? [] : [body]
  const locals: Surroundings['locals'] = new Map()
  const parameters = params.flatMap(boundIdentifiers).map(({ name }) => name)
  // What is taken out of an argument has no place of its own among them.
  for (const { name } of params.filter((each) => !isWhole(each)).flatMap(boundIdentifiers))
    locals.set(name, null)
  const bind = (name: string, value: Node | null): unknown =>
    locals.set(name, locals.has(name) || parameters.includes(name) ? null : value)
  const statements = body.type === 'BlockStatement' ? [body as Node] : []
  for (const node of statements) {
    if (node.type === 'ReturnStatement' && node.argument) returned.push(node.argument)
    else if (node.type === 'ClassDeclaration') bind(node.id?.name ?? '', node)
    else if (node.type === 'FunctionDeclaration') bind(node.id?.name ?? '', null)
    else if (node.type === 'VariableDeclaration') {
      for (const { id, init } of node.declarations)
        for (const { name } of boundIdentifiers(id)) bind(name, id.type === 'Identifier' ? init : null)
    } else if (node.type === 'ExpressionStatement') {
      const { expression } = node
      if (expression.type === 'AssignmentExpression' && expression.left.type === 'Identifier')
        locals.set(expression.left.name, null)
    } else for (const inner of statementsIn(node)) statements.push(inner)
  }

  const seen = new Set<string>()
  const suggestsClass = (wrapped: Node): boolean => {
    const node = unwrap(wrapped)
    if (node.type === 'ClassExpression' || node.type === 'ClassDeclaration') return true
    if (node.type === 'CallExpression')
      return node.arguments.some(suggestsClass) || CLASS_NAME.test(dottedName(node.callee) ?? '')
    if (node.type === 'ConditionalExpression') return [node.consequent, node.alternate].some(suggestsClass)
    const name = dottedName(node) ?? ''
    const local = locals.get(name)
    if (!local) return CLASS_NAME.test(name)
    return seen.size < seen.add(name).size && suggestsClass(local)
  }
  if (!returned.some(suggestsClass)) return undefined
  const all = returned.map((node) => readMade(node, { locals, declare }))
  return all.length === 1 ? all[0] : { either: all }
}

function isWhole(parameter: Node): boolean {
  return (parameter.type === 'AssignmentPattern' ? parameter.left : parameter).type === 'Identifier'
}

const INNER = ['body', 'consequent', 'alternate', 'block', 'handler', 'finalizer', 'cases'] as const

function statementsIn(statement: Node): Node[] {
  if (!/Statement$|^(?:SwitchCase|CatchClause)$/.test(statement.type)) return []
  const parts = statement as Partial<Record<(typeof INNER)[number], Node | Node[] | null>>
  return INNER.flatMap((key) => parts[key] ?? [])
}
