// Hands what the walker meets to the readers of imports and exports: `require` and `exports.a = …` can stand anywhere.
import type { Node } from 'oxc-parser'
import type { ExportReader } from '../readers/exports'
import { loadIn, type ImportReader } from '../readers/imports'
import { dottedName, isFunction, keyOf, unwrap, type NodeOf } from '../readers/nodes'
import type { Holder, Taken } from './scopes'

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

/** The variable in `await loading`. */
function awaitedIn(expression: Node | null | undefined): Node | undefined {
  const node = expression && unwrap(expression)
  const promise = node?.type === 'AwaitExpression' ? unwrap(node.argument) : undefined
  return promise?.type === 'Identifier' ? promise : undefined
}

export class ModuleWatcher {
  readonly #isModule: boolean
  /** The parameters and local variables that receive a whole module. */
  readonly #holders = new Map<Node, Holder>()
  /** What the code takes from the value of a promise, by the variable where it is awaited or given a `then`. */
  readonly #awaited = new Map<Node, Taken>()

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

  heldBy(node: Node): Holder | undefined {
    return this.#holders.get(node)
  }

  takenFrom(promise: Node): Taken | undefined {
    return this.#awaited.get(promise)
  }

  /** In a script, `declare module` declares a module and adds to none. */
  augmentation({ id }: NodeOf<'TSModuleDeclaration'>): Taken | undefined {
    const adds = this.#isModule && id.type === 'Literal' && !id.value.includes('*')
    return adds ? this.imports.addAugmentation(id) : undefined
  }

  loadInMarkup(node: Node): void {
    if (node.type === 'ImportExpression') this.expression(node, undefined)
    else this.call(node as Call, dottedName((node as Call).callee), undefined)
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
    else if (node.type === 'MemberExpression') {
      const promise = awaitedIn(node.object)
      if (promise) this.#awaited.set(promise, { usedNames: [keyOf(node.property, node.computed) ?? '*'] })
    }
  }

  /** `import('a').then(…)` must be read before its `import('a')` is. */
  beforeCallee(node: Call, owner: Owner): void {
    const { callee } = node
    const [callback] = node.arguments
    if (callee.type !== 'MemberExpression' || keyOf(callee.property, callee.computed) !== 'then') return
    const promise = unwrap(callee.object)
    const into = isFunction(callback) ? callback.params[0] : undefined
    if (!into) return
    if (promise.type === 'Identifier') this.#awaited.set(callee, this.#receive(into, { usedNames: [] }))
    else if (promise.type === 'ImportExpression')
      this.#receive(into, this.imports.facts[this.imports.addLoad({ call: promise }, owner)]!.names[0]!)
  }

  /** Notes what a parameter or a local variable takes from a module. */
  #receive(into: Node, module: Taken): Taken {
    if (into.type === 'Identifier') this.#holders.set(into, { module })
    else if (into.type !== 'ObjectPattern') module.usedNames = ['*']
    else
      module.usedNames = into.properties.map(
        (each) => (each.type === 'Property' && keyOf(each.key, each.computed)) || '*',
      )
    return module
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
    if (!load) {
      const promise = awaitedIn(init)
      // Other files may use a variable at the top.
      if (promise && (variable === 'local' || id.type === 'ObjectPattern'))
        this.#awaited.set(promise, this.#receive(id, { usedNames: [] }))
      return false
    }
    const [module] = this.imports.facts[this.imports.addLoad(load, owner, id, variable === 'top')]!.names
    if (load.member || id.type !== 'Identifier') return true
    const isPromise = load.call.type === 'ImportExpression' && unwrap(init!).type !== 'AwaitExpression'
    const isExported =
      variable === 'declared' || this.exports.facts.named.some(({ local }) => local === id.name)
    if (isPromise && isExported) module!.usedNames = ['*']
    else if (isPromise || variable === 'local') this.#holders.set(id, { module: module!, isPromise })
    return true
  }
}
