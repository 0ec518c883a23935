// Reads a file's top level: what it declares there, and what it exports as an ES or a CommonJS module.
import type { Node, Program } from 'oxc-parser'
import type { ExportFact, ExportFacts } from '../../../facts/facts'
import type { LineMap } from '../../../support/text'
import type { DeclarationReader } from './declarations'
import type { ImportReader } from './imports'
import { loadCallIn } from './load-calls'
import { dottedName, isFunction, keyOf, stringOf, unwrap, type NodeOf } from './nodes'

/** The fields that say what an export refers to. */
type ExportTarget = Omit<ExportFact, 'name' | 'line' | 'column'>

const COMMONJS_MEMBER = /^(?:module\.)?exports\.([^.]+)$/
const isExportsObject = (node: Node | undefined): boolean =>
  /^(?:module\.)?exports$/.test((node && dottedName(node)) ?? '')

export class ExportReader {
  readonly facts: ExportFacts = { named: [], stars: [] }
  /** Whether the file has an `import` statement or any export, those of CommonJS included. */
  hasModuleSyntax: boolean = false
  /** The nodes that only name an export's value: `a` in `export default a` or in `exports.b = a`. */
  readonly exportedNames = new Set<Node>()
  /** The initializer of each top-level variable. */
  readonly #initializers = new Map<string, Node>()
  /** Prefixes that mean the same as `exports.`, such as `api.` after `const api = module.exports`. */
  readonly #exportsAliases: string[] = []

  constructor(
    private readonly lines: LineMap,
    private readonly imports: ImportReader,
    private readonly declarations: DeclarationReader,
  ) {}

  readTopLevel(program: Program, isDeclarationFile: boolean): void {
    const unexported: number[] = []
    for (const statement of program.body as Node[]) {
      if (/^(?:Import|Export|TSExportAssignment)/.test(statement.type)) this.hasModuleSyntax = true
      if (this.#readModuleSyntax(statement)) continue
      for (const index of this.declarations.declare(statement)) unexported.push(index)
      for (const { id, init } of statement.type === 'VariableDeclaration' ? statement.declarations : []) {
        if (id.type !== 'Identifier' || !init) continue
        this.#initializers.set(id.name, unwrap(init))
        if (isExportsObject(init.type === 'AssignmentExpression' ? init.left : init))
          this.#exportsAliases.push(`${id.name}.`)
      }
    }
    // A declaration file exports all that it declares, unless it has `export { … }`, `export *`, `export =` or
    // `export default a`.
    const hasExplicitExports = (node: Node): boolean =>
      node.type === 'ExportNamedDeclaration'
        ? !node.declaration
        : /^(?:ExportAll|TSExportAssignment)/.test(node.type) ||
          (node.type === 'ExportDefaultDeclaration' && !/Declar/.test(node.declaration.type))
    if (isDeclarationFile && this.hasModuleSyntax && !program.body.some(hasExplicitExports))
      this.#addDeclared(unexported)
  }

  /** Adds an export that the file has without writing it, unless it does write one of that name. */
  addImplied(name: string, offset: number): void {
    if (!this.facts.named.some((each) => each.name === name)) this.#add(name, offset, { implied: true })
  }

  /** Reads `exports.a = …` or `module.exports = …`, wherever it stands. `target` is the dotted name on the left. */
  readAssignment(node: NodeOf<'AssignmentExpression'>, target: string): void {
    const alias = this.#exportsAliases.find((each) => target.startsWith(each))
    const name = COMMONJS_MEMBER.exec(alias ? target.replace(alias, 'exports.') : target)?.[1]
    if (target === 'module.exports') this.#addModuleValue(node.right, node)
    else if (name === undefined || name === '__esModule') return
    // Compiled code starts with `exports.a = exports.b = void 0`, and assigns the real values later.
    else if (isPlaceholder(node.right)) this.#add(name, node.start, {})
    else this.#addValue(name, node.left, node.right, node)
  }

  /** Reads `Object.defineProperty(exports, …)`, `Object.assign(exports, …)` or a compiled `export *`. */
  readCall(node: NodeOf<'CallExpression'>, callee: string): void {
    const [first, second] = node.arguments
    if (callee.endsWith('__exportStar') && isExportsObject(second)) this.#addMembersOf(first!)
    else if (callee === 'Object.assign' && isExportsObject(first))
      node.arguments.slice(1).forEach((each) => this.#addMembersOf(each))
    else if (callee === 'Object.defineProperty' && isExportsObject(first)) {
      const name = stringOf(second)
      if (name === undefined) this.facts.dynamicExportAt = this.lines.at(node.start)
      else if (name !== '__esModule') this.#add(name, node.start, {})
    }
  }

  /** Reads `exports[name] = …`, whose name is known only at run time. */
  readComputedAssignment(left: NodeOf<'MemberExpression'>): void {
    if (isExportsObject(left.object)) this.facts.dynamicExportAt = this.lines.at(left.start)
  }

  /** Returns whether the statement is an `import` or an `export`. */
  #readModuleSyntax(node: Node): boolean {
    switch (node.type) {
      case 'ImportDeclaration':
        this.imports.addStatic(node)
        return true
      case 'ExportAllDeclaration': {
        const from = this.imports.addStatic(node)
        if (node.exported)
          this.#add(keyOf(node.exported, false)!, node.exported.start, { from, imported: '*' })
        else this.facts.stars.push(from)
        return true
      }
      case 'ExportNamedDeclaration': {
        const { declaration } = node
        if (declaration?.type === 'TSImportEqualsDeclaration')
          this.#add(declaration.id.name, declaration.id.start, { local: declaration.id.name })
        else if (declaration)
          this.#addDeclared(this.declarations.declare(declaration, { statement: node, exported: true }))
        const from = node.source ? this.imports.addStatic(node) : undefined
        for (const { local, exported } of node.specifiers ?? []) {
          const name = keyOf(local, false)
          this.#add(
            keyOf(exported, false)!,
            exported.start,
            from === undefined ? { local: name } : { from, imported: name },
          )
        }
        return true
      }
      case 'ExportDefaultDeclaration': {
        const [declaration] = this.declarations.declare(node.declaration, { statement: node })
        if (declaration !== undefined) this.#add('default', node.start, { declaration })
        else if (!/Declare/.test(node.declaration.type))
          this.#addValue('default', node, node.declaration, node)
        return true
      }
      default:
        return false
    }
  }

  /** For `module.exports = value` and `export = value`: the value is the default export, and its members are named ones. */
  #addModuleValue(value: Node, statement: Node): void {
    const node = unwrap(value)
    if (node.type === 'AssignmentExpression') return this.#addModuleValue(node.right, statement)
    this.hasModuleSyntax = true
    const isObject = node.type === 'ObjectExpression'
    if (isObject) this.#add('default', statement.start, { implied: true })
    else this.#addValue('default', statement, node, statement)
    this.#addMembersOf(node)
  }

  readExportAssignment(node: NodeOf<'TSExportAssignment'>): void {
    this.#addModuleValue(node.expression, node)
  }

  /** Makes an export of each member of a value. `seen` stops at variables that refer to each other. */
  #addMembersOf(value: Node, seen: Set<Node> = new Set()): void {
    const node = unwrap(value)
    const load = loadCallIn(node)
    if (seen.has(node)) return
    seen.add(node)
    if (load && !load.member) this.facts.stars.push(...this.imports.indexesOfLoad(this.imports.addLoad(load)))
    else if (node.type === 'ObjectExpression') {
      for (const property of node.properties) {
        const name = property.type === 'Property' ? keyOf(property.key, property.computed) : undefined
        if (property.type !== 'Property') this.#addMembersOf(property.argument, seen)
        else if (name === undefined) this.facts.dynamicExportAt = this.lines.at(property.start)
        else this.#addValue(name, property.key, property.value, property)
      }
    } else if (node.type === 'Identifier') {
      const initializer = this.#initializers.get(node.name)
      if (initializer) this.#addMembersOf(initializer, seen)
      this.#addDeclared(this.declarations.namespaceMembers(node.name))
    } else if (
      !isFunction(node) &&
      !/^(?:ClassExpression|Literal|TemplateLiteral|ArrayExpression)$/.test(node.type)
    ) {
      this.facts.dynamicExportAt = this.lines.at(node.start)
    }
  }

  /** Exports a value under a name. The export is reported at `position`. */
  #addValue(name: string, position: Node, value: Node, statement: Node): void {
    const load = loadCallIn(value)
    const local = dottedName(value)
    if (load) {
      const imported = load.member ? keyOf(load.member, false) : '*'
      this.#add(name, position.start, { from: this.imports.addLoad(load), imported })
    } else if (local !== undefined && local !== 'undefined') {
      this.exportedNames.add(value)
      this.#add(name, position.start, { local })
    } else {
      const key = position.type === 'MemberExpression' ? position.property : position
      this.#add(name, position.start, {
        declaration: this.declarations.declareUnbound(name, key, value, statement),
      })
    }
  }

  #addDeclared(indexes: number[]): void {
    for (const declaration of indexes) {
      const { name, line, column } = this.declarations.facts[declaration]!
      this.facts.named.push({ name, declaration, line, column })
    }
  }

  #add(name: string, offset: number, target: ExportTarget): void {
    this.hasModuleSyntax = true
    this.facts.named.push({ name, ...target, ...this.lines.at(offset) })
  }
}

function isPlaceholder(value: Node): boolean {
  if (value.type === 'AssignmentExpression') return isPlaceholder(value.right)
  return value.type === 'UnaryExpression' && value.operator === 'void'
}
