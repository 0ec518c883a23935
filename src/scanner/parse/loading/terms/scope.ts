// Lexical scopes: which declaration a name in a function or a block refers to.
import type { Node } from 'oxc-parser'
import { keyOf } from '../../readers/nodes'

/** What is known of a variable. Without any of the optional fields, its value is unknown. */
export interface ScopedVariable {
  /** A top-level variable, or an import. */
  isTopLevel?: boolean
  /** A function declaration, which no read can come too early for. */
  isHoisted?: boolean
  /** The index of a parameter of the scope's function. */
  parameter?: number
  /** Its initialiser, or a parameter's default. `path` leads from there to it: `['a']` for `const { a: b } = value`. */
  value?: Node | null
  path?: readonly string[]
  /** Declared with `let` or `var`. */
  isMutable?: boolean
  scope: LexicalScope
  term?: number
}

/** Besides variables, a scope can bind the names `this`, `super` and `super()`. */
export class LexicalScope {
  #names: Map<string, ScopedVariable> | undefined

  constructor(
    readonly parent: LexicalScope | undefined,
    /** The term of the function that the scope lies in, or `TOP_LEVEL`. */
    readonly enclosingFunction: number,
  ) {}

  inner(): LexicalScope {
    return new LexicalScope(this, this.enclosingFunction)
  }

  bind(name: string, local: Partial<ScopedVariable> = {}): void {
    ;(this.#names ??= new Map()).set(name, { scope: this, isTopLevel: !this.parent, ...local })
  }

  find(name: string): ScopedVariable | undefined {
    return this.#names?.get(name) ?? this.parent?.find(name)
  }

  bindPattern(pattern: Node, value?: Node | null, isMutable?: boolean): void {
    forEachBoundName(pattern, (id, path) => this.bind(id.name, path && { value, path, isMutable }))
  }

  /** Binds what the statements declare. The scope of a function or a file also gets each `var` in nested blocks. */
  hoist(statements: readonly Node[], isFunctionScope: boolean): this {
    for (const statement of statements) {
      const node = declarationIn(statement)
      if (node.type === 'VariableDeclaration') {
        if (node.declare || (node.kind === 'var' && !isFunctionScope)) continue
        for (const { id, init } of node.declarations) this.bindPattern(id, init, node.kind !== 'const')
      } else if (node.type === 'ImportDeclaration') {
        const isTopLevel = !TEST_RUNNER.test(node.source.value)
        for (const { local } of node.specifiers) this.bind(local.name, { isTopLevel })
      } else if (node.type === 'TSImportEqualsDeclaration') {
        const isAlias = node.moduleReference.type !== 'TSExternalModuleReference'
        this.bind(node.id.name, isAlias ? { isTopLevel: false, value: node.moduleReference } : {})
      } else if (DECLARATIONS.has(node.type)) this.#declare(node)
      else if (isFunctionScope) this.#hoistVars(node)
    }
    return this
  }

  #declare(node: Node): void {
    const name = declaredName(node)
    const isMerged = node.type === 'TSModuleDeclaration' && name !== undefined && this.#names?.has(name)
    if (name !== undefined && !isMerged)
      this.bind(name, { value: node, isHoisted: node.type === 'FunctionDeclaration' })
  }

  #hoistVars(node: Node | null | undefined): void {
    if (node?.type === 'VariableDeclaration' && node.kind === 'var')
      for (const { id } of node.declarations) this.bindPattern(id)
    for (const key of (node && NESTED_STATEMENT_KEYS[node.type]) ?? []) {
      const child = (node as unknown as Record<string, Node | Node[] | null>)[key]
      if (Array.isArray(child)) for (const each of child) this.#hoistVars(each)
      else this.#hoistVars(child)
    }
  }
}

/** Imports of test runners are ignored. The callbacks of `describe` and `it` are most of a test, and do not run at load. */
const TEST_RUNNER = /^(?:vitest|@jest\/globals|@playwright\/test|(?:node|bun):test)$/

const DECLARATIONS = new Set([
  'FunctionDeclaration',
  'ClassDeclaration',
  'TSEnumDeclaration',
  'TSModuleDeclaration',
])

/** For each kind of statement, the keys under which a `var` can be nested. */
const NESTED_STATEMENT_KEYS: Partial<Record<Node['type'], string[]>> = {
  BlockStatement: ['body'],
  IfStatement: ['consequent', 'alternate'],
  ForStatement: ['init', 'body'],
  ForInStatement: ['left', 'body'],
  ForOfStatement: ['left', 'body'],
  WhileStatement: ['body'],
  DoWhileStatement: ['body'],
  LabeledStatement: ['body'],
  TryStatement: ['block', 'handler', 'finalizer'],
  CatchClause: ['body'],
  SwitchStatement: ['cases'],
  SwitchCase: ['consequent'],
}

/** The declaration in `export const a = 1`. Any other statement is returned as it is. */
export function declarationIn(node: Node): Node {
  const isExport = node.type === 'ExportNamedDeclaration' || node.type === 'ExportDefaultDeclaration'
  return (isExport && node.declaration) || node
}

/** The name of a function, class, enum or namespace, unless it compiles to nothing. */
export function declaredName(node: Node): string | undefined {
  let { id } = node as { id?: Node | null }
  while (id?.type === 'TSQualifiedName') id = id.left
  return id?.type === 'Identifier' && emitsCode(node) ? id.name : undefined
}

/** The variables that a statement of a namespace declares and exports. */
export function namesExportedBy(statement: Node): string[] {
  const node = declarationIn(statement)
  const names: string[] = []
  if (node === statement || !emitsCode(node)) return names
  if (node.type !== 'VariableDeclaration') return [declaredName(node) ?? []].flat()
  for (const { id } of node.declarations) forEachBoundName(id, ({ name }) => names.push(name))
  return names
}

function emitsCode(statement: Node): boolean {
  const node = declarationIn(statement)
  if ((node as { declare?: boolean }).declare) return false
  if (node.type === 'TSModuleDeclaration') return node.body?.body.some(emitsCode) === true
  return !/^TS(?:Interface|TypeAlias)Declaration$|^TSDeclareFunction$/.test(node.type)
}

/** Visits each variable of a pattern, with the keys that lead to it if they are known: `['a']` for `{ a: b }`. */
export function forEachBoundName(
  pattern: Node | null,
  visit: (id: Node & { name: string }, path: readonly string[] | undefined) => void,
  path: readonly string[] | null = [],
): void {
  switch (pattern?.type) {
    case 'Identifier':
      return visit(pattern, path ?? undefined)
    case 'ObjectPattern':
      for (const each of pattern.properties) {
        const key = each.type === 'Property' ? keyOf(each.key, each.computed) : undefined
        const inner = each.type === 'Property' ? each.value : each
        forEachBoundName(inner, visit, path && key ? [...path, key] : null)
      }
      return
    case 'ArrayPattern':
      return pattern.elements.forEach((each) => forEachBoundName(each, visit, null))
    case 'AssignmentPattern':
      return forEachBoundName(pattern.left, visit, path)
    case 'RestElement':
      return forEachBoundName(pattern.argument, visit, null)
    case 'TSParameterProperty':
      return forEachBoundName(pattern.parameter, visit, path)
  }
}
