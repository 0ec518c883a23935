// Hands what the walker meets to the readers of imports and exports: `require` and `exports.a = …` can stand anywhere.
import type { Node } from 'oxc-parser'
import type { ImportedName } from '../../../facts/facts'
import type { ExportReader } from '../readers/exports'
import { loadIn, type ImportReader } from '../readers/imports'
import { dottedName, unwrap, type NodeOf } from '../readers/nodes'

export type ModuleSyntax = NodeOf<
  | 'ImportDeclaration'
  | 'ExportAllDeclaration'
  | 'ExportNamedDeclaration'
  | 'ExportDefaultDeclaration'
  | 'TSImportEqualsDeclaration'
  | 'TSExportAssignment'
>

type Call = NodeOf<'CallExpression' | 'NewExpression'>

/** The index of the declaration that the code lies in. */
type Owner = number | undefined

export class ModuleWatcher {
  readonly #isModule: boolean
  /** The parameters and local variables that receive a whole module. */
  readonly #holders = new Map<Node, ImportedName>()

  constructor(
    private readonly imports: ImportReader,
    private readonly exports: ExportReader,
  ) {
    this.#isModule = exports.hasModuleSyntax
  }

  /** Whether a name is only exported here, which is no use of it. */
  passesOn(node: Node): boolean {
    return this.exports.passedOn.has(node)
  }

  heldBy(node: Node): ImportedName | undefined {
    return this.#holders.get(node)
  }

  statement(node: ModuleSyntax, isTop: boolean): void {
    if ('source' in node && node.source) this.imports.addStatic(node)
    if (node.type === 'TSExportAssignment' && isTop) this.exports.readExportAssignment(node)
    if (
      node.type !== 'TSImportEqualsDeclaration' ||
      node.moduleReference.type !== 'TSExternalModuleReference'
    )
      return
    this.imports.addImportEquals(node, node.moduleReference.expression)
    this.exports.hasModuleSyntax ||= isTop
  }

  importType(node: NodeOf<'TSImportType'>, owner: Owner): void {
    this.imports.addImportType(node, owner)
  }

  expression(node: Node, owner: Owner): void {
    const isDropped = node.type === 'ExpressionStatement'
    const load = loadIn(isDropped ? node.expression : node)
    if (load) this.imports.addLoad(load, owner, isDropped ? null : undefined)
  }

  /** `import('a').then(…)` must be read before its `import('a')` is. */
  beforeCallee(node: Call, owner: Owner): void {
    const then = node.type === 'CallExpression' ? this.imports.readThen(node, owner) : undefined
    if (then) this.#holders.set(then.into, then.module)
  }

  /** `name` is the callee's, if it has one. */
  call(node: Call, name: string | undefined, owner: Owner): void {
    if (name !== undefined) {
      if (node.type === 'CallExpression') {
        this.expression(node, owner)
        this.exports.readCall(node, name)
      }
      this.imports.readCall(name, node, owner, this.#isModule)
    }
    if (node.type === 'CallExpression' && this.imports.callsMadeRequire(node))
      this.imports.addLoad({ call: node }, owner)
  }

  assignment(node: NodeOf<'AssignmentExpression'>): void {
    const { left } = node
    if (left.type !== 'MemberExpression') return
    const target = dottedName(left)
    if (target === undefined) this.exports.readComputedAssignment(left)
    else this.exports.readAssignment(node, target)
  }

  /** Whether the variable is given a module. A `declared` one is a declaration of its own. */
  declarator(
    { id, init }: NodeOf<'VariableDeclarator'>,
    owner: Owner,
    variable: 'declared' | 'top' | 'local',
  ): boolean {
    const load = loadIn(init)
    if (!load) return false
    const from = this.imports.addLoad(load, owner, id, variable === 'top')
    const isPromise = load.call.type === 'ImportExpression' && unwrap(init!).type !== 'AwaitExpression'
    if (!load.member && !isPromise && variable === 'local')
      this.#holders.set(id, this.imports.facts[from!]!.names[0]!)
    return true
  }
}
