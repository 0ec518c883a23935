// Reduces an expression to a `HeritageExpression`: the parts of it that can lead to a class. With these the model
// follows `class A extends Timestamped(Base)` through mixins and factories, without the type checker.
import type { Node } from 'oxc-parser'
import type { HeritageExpression } from '../../../facts/declarations'
import { addIfNew } from '../../../support/collections'
import { loadCallIn } from './load-calls'
import { boundIdentifiers, dottedName, firstNameOf, stringOf, unwrap, type ClassNode } from './nodes'

export type HeritageReader = (expression: Node) => HeritageExpression

/** The function in which an expression stands. */
interface EnclosingFunction {
  /** The value of each local variable, or `null` if it could be anything. */
  locals: Map<string, Node | null>
  /** Declares a class that is written in the function, and returns its index. */
  declareClass(node: ClassNode, readBase: HeritageReader): number
}

/** A name that suggests a class. It is only a hint: where it misses a factory, the type checker is asked later. */
const CLASS_NAME = /(?:^|\.)[A-Z][a-z]\w*$|^(?:base|super|parent)(?:[Cc]lass)?$/

export function readHeritage(expression: Node, enclosing?: EnclosingFunction): HeritageExpression {
  const node = unwrap(expression)
  const read: HeritageReader = (inner) => readHeritage(inner, enclosing)
  const load = loadCallIn(node)?.call
  if (load) return requiresPackage(load) ? { call: 'require', args: [] } : null
  switch (node.type) {
    case 'ClassDeclaration':
    case 'ClassExpression':
      if (enclosing) return enclosing.declareClass(node, read)
      // This class gets no declaration. Without heritage of its own it adds nothing, and otherwise it is unknown.
      return { call: (node.superClass ?? node.implements?.length) ? null : 'Object', args: [] }
    case 'CallExpression': {
      const call = read(node.callee)
      const args = node.arguments.map(read)
      // With a spread, arguments cannot be matched to parameters. So it counts as an unknown call that is given them all.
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
  const variable = firstNameOf(name ?? '')
  const value = enclosing?.locals.get(variable)
  if (value === undefined) return name
  if (value === null || variable !== name) return null
  // Any value but a class, which is a mere index, is read only once. Otherwise locals that refer to each other could
  // recurse without end, or make the result grow exponentially.
  if (!value.type.startsWith('Class')) enclosing!.locals.set(variable, null)
  return read(value)
}

function requiresPackage(load: Node): boolean {
  return load.type === 'CallExpression' && /^@?\w/.test(stringOf(load.arguments[0]) ?? '')
}

/** Reads what a function returns. `undefined` if nothing suggests that it returns a class. */
export function readReturnedHeritage(
  { params, body }: { params: Node[]; body?: Node | null },
  declareClass: EnclosingFunction['declareClass'],
): HeritageExpression | undefined {
  if (!body) return undefined
  const { returned, locals } = returnsAndLocalsOf(params, body)
  const seen = new Set<string>()
  const suggestsClass = (expression: Node): boolean => {
    const node = unwrap(expression)
    if (node.type === 'ClassExpression' || node.type === 'ClassDeclaration') return true
    if (node.type === 'CallExpression')
      return node.arguments.some(suggestsClass) || CLASS_NAME.test(dottedName(node.callee) ?? '')
    if (node.type === 'ConditionalExpression') return [node.consequent, node.alternate].some(suggestsClass)
    const name = dottedName(node) ?? ''
    const value = locals.get(name)
    if (!value) return CLASS_NAME.test(name)
    return addIfNew(seen, name) && suggestsClass(value)
  }
  if (!returned.some(suggestsClass)) return undefined
  const results = returned.map((node) => readHeritage(node, { locals, declareClass }))
  return results.length === 1 ? results[0] : { either: results }
}

/** The expressions that a function returns, and its local variables. Nested functions are left out. */
function returnsAndLocalsOf(
  params: Node[],
  body: Node,
): { returned: Node[]; locals: EnclosingFunction['locals'] } {
  const returned: Node[] = body.type === 'BlockStatement' ? [] : [body]
  const locals: EnclosingFunction['locals'] = new Map()
  const parameters = params.flatMap(boundIdentifiers).map(({ name }) => name)
  // In `({ Base }) => …`, `Base` is only a part of an argument, so a call cannot tell its value.
  for (const { name } of params.filter((each) => !isPlainParameter(each)).flatMap(boundIdentifiers))
    locals.set(name, null)
  // Blocks are not told apart, so a name that is declared twice could be anything.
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
  return { returned, locals }
}

function isPlainParameter(parameter: Node): boolean {
  return (parameter.type === 'AssignmentPattern' ? parameter.left : parameter).type === 'Identifier'
}

const STATEMENT_KEYS = ['body', 'consequent', 'alternate', 'block', 'handler', 'finalizer', 'cases'] as const

function statementsIn(statement: Node): Node[] {
  if (!/Statement$|^(?:SwitchCase|CatchClause)$/.test(statement.type)) return []
  const fields = statement as Partial<Record<(typeof STATEMENT_KEYS)[number], Node | Node[] | null>>
  return STATEMENT_KEYS.flatMap((key) => fields[key] ?? [])
}
