// Reads a file's top level: what it declares there, and what it exports as an ES or a CommonJS module.
import type { Node, Program } from 'oxc-parser'
import type { ExportFact, ExportFacts } from '../../../facts/facts'
import type { LineMap } from '../../../support/text'
import type { DeclarationReader } from './declarations'
import { loadIn, type ImportReader } from './imports'
import { dottedName, isFunction, keyOf, stringOf, unwrap, type NodeOf } from './nodes'

type Meaning = Omit<ExportFact, 'name' | 'line' | 'column'>

const COMMONJS_MEMBER = /^(?:module\.)?exports\.([^.]+)$/
const isExportsObject = (node: Node | undefined): boolean =>
  /^(?:module\.)?exports$/.test((node && dottedName(node)) ?? '')

export class ExportReader {
  readonly facts: ExportFacts = { named: [], stars: [] }
  hasModuleSyntax: boolean = false
  /** The names that stand as an export's value. Exporting a name is no use of it. */
  readonly passedOn = new Set<Node>()
  /** What the top-level variables start as. */
  readonly #values = new Map<string, Node>()
  /** `api.` after `const api = module.exports`. */
  readonly #aliases: string[] = []

  constructor(
    private readonly lines: LineMap,
    private readonly imports: ImportReader,
    private readonly declarations: DeclarationReader,
  ) {}

  readTopLevel(program: Program, typesOnly: boolean): void {
    const unexported: number[] = []
    for (const statement of program.body as Node[]) {
      if (/^(?:Import|Export|TSExportAssignment)/.test(statement.type)) this.hasModuleSyntax = true
      if (this.#readModuleSyntax(statement)) continue
      for (const index of this.declarations.declare(statement)) unexported.push(index)
      for (const { id, init } of statement.type === 'VariableDeclaration' ? statement.declarations : []) {
        if (id.type !== 'Identifier' || !init) continue
        this.#values.set(id.name, unwrap(init))
        if (isExportsObject(init.type === 'AssignmentExpression' ? init.left : init))
          this.#aliases.push(`${id.name}.`)
      }
    }
    // A declaration file exports all that it declares, until it has an export list or a default.
    const listsExports = (node: Node): boolean =>
      node.type === 'ExportNamedDeclaration'
        ? !node.declaration
        : /^(?:ExportAll|TSExportAssignment)/.test(node.type) ||
          (node.type === 'ExportDefaultDeclaration' && !/Declar/.test(node.declaration.type))
    if (typesOnly && this.hasModuleSyntax && !program.body.some(listsExports)) this.#addDeclared(unexported)
  }

  addImplied(name: string, offset: number): void {
    if (!this.facts.named.some((each) => each.name === name)) this.#add(name, offset, { implied: true })
  }

  /** `exports.a = …` and `module.exports = …`, wherever they stand. */
  readAssignment(node: NodeOf<'AssignmentExpression'>, target: string): void {
    const alias = this.#aliases.find((each) => target.startsWith(each))
    const name = COMMONJS_MEMBER.exec(alias ? target.replace(alias, 'exports.') : target)?.[1]
    if (target === 'module.exports') this.#addWhole(node.right, node)
    else if (name === undefined || name === '__esModule') return
    // Compilers first write `exports.a = exports.b = void 0`.
    else if (isPlaceholder(node.right)) this.#add(name, node.start, {})
    else this.#addValue(name, node.left, node.right, node)
  }

  /** `Object.defineProperty(exports, …)`, `Object.assign(exports, …)`, and a compiled `export *`. */
  readCall(node: NodeOf<'CallExpression'>, callee: string): void {
    const [first, second] = node.arguments
    if (callee.endsWith('__exportStar') && isExportsObject(second)) this.#addSpread(first!)
    else if (callee === 'Object.assign' && isExportsObject(first))
      node.arguments.slice(1).forEach((each) => this.#addSpread(each))
    else if (callee === 'Object.defineProperty' && isExportsObject(first)) {
      const name = stringOf(second)
      if (name === undefined) this.facts.dynamicExportAt = this.lines.at(node.start)
      else if (name !== '__esModule') this.#add(name, node.start, {})
    }
  }

  /** `exports[name] = …` */
  readComputedAssignment(left: NodeOf<'MemberExpression'>): void {
    if (isExportsObject(left.object)) this.facts.dynamicExportAt = this.lines.at(left.start)
  }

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

  /** `module.exports = value` and `export = value`. */
  #addWhole(value: Node, statement: Node): void {
    const node = unwrap(value)
    if (node.type === 'AssignmentExpression') return this.#addWhole(node.right, statement)
    this.hasModuleSyntax = true
    const isObject = node.type === 'ObjectExpression'
    if (isObject) this.#add('default', statement.start, { implied: true })
    else this.#addValue('default', statement, node, statement)
    this.#addSpread(node)
  }

  readExportAssignment(node: NodeOf<'TSExportAssignment'>): void {
    this.#addWhole(node.expression, node)
  }

  /** Each member of the value becomes an export. */
  #addSpread(value: Node, seen: Set<Node> = new Set()): void {
    const node = unwrap(value)
    const load = loadIn(node)
    if (seen.has(node)) return
    seen.add(node)
    if (load && !load.member) this.facts.stars.push(...this.imports.sidesOf(this.imports.addLoad(load)))
    else if (node.type === 'ObjectExpression') {
      for (const property of node.properties) {
        const name = property.type === 'Property' ? keyOf(property.key, property.computed) : undefined
        if (property.type !== 'Property') this.#addSpread(property.argument, seen)
        else if (name === undefined) this.facts.dynamicExportAt = this.lines.at(property.start)
        else this.#addValue(name, property.key, property.value, property)
      }
    } else if (node.type === 'Identifier') {
      const start = this.#values.get(node.name)
      if (start) this.#addSpread(start, seen)
      this.#addDeclared(this.declarations.namespaceMembers(node.name))
    } else if (
      !isFunction(node) &&
      !/^(?:ClassExpression|Literal|TemplateLiteral|ArrayExpression)$/.test(node.type)
    ) {
      this.facts.dynamicExportAt = this.lines.at(node.start)
    }
  }

  #addValue(name: string, at: Node, value: Node, statement: Node): void {
    const load = loadIn(value)
    const local = dottedName(value)
    if (load) {
      const imported = load.member ? keyOf(load.member, false) : '*'
      this.#add(name, at.start, { from: this.imports.addLoad(load), imported })
    } else if (local !== undefined && local !== 'undefined') {
      this.passedOn.add(value)
      this.#add(name, at.start, { local })
    } else {
      const key = at.type === 'MemberExpression' ? at.property : at
      this.#add(name, at.start, {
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

  #add(name: string, offset: number, meaning: Meaning): void {
    this.hasModuleSyntax = true
    this.facts.named.push({ name, ...meaning, ...this.lines.at(offset) })
  }
}

function isPlaceholder(value: Node): boolean {
  if (value.type === 'AssignmentExpression') return isPlaceholder(value.right)
  return value.type === 'UnaryExpression' && value.operator === 'void'
}
