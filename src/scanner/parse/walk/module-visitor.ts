// Collects imports and exports during the walk, since `require(…)` and `exports.a = …` can stand anywhere. It also
// follows a loaded module into variables and callbacks, to learn which of its exports the code uses.
import type { Node } from 'oxc-parser'
import type { ExportReader } from '../readers/exports'
import type { ImportReader } from '../readers/imports'
import { loadCallIn } from '../readers/load-calls'
import { dottedName, isFunction, keyOf, unwrap, type CallOrNew, type NodeOf } from '../readers/nodes'
import type { ModuleUsage, ModuleVariable } from './scopes'

export type ModuleSyntax = NodeOf<
  | 'ImportDeclaration'
  | 'ExportAllDeclaration'
  | 'ExportNamedDeclaration'
  | 'ExportDefaultDeclaration'
  | 'TSImportEqualsDeclaration'
  | 'TSExportAssignment'
>

/** The index of the declaration around some code, if there is one. */
type OwnerIndex = number | undefined

/** The identifier `loading` in `await loading`. */
function awaitedVariable(expression: Node | null | undefined): Node | undefined {
  const node = expression && unwrap(expression)
  const promise = node?.type === 'AwaitExpression' ? unwrap(node.argument) : undefined
  return promise?.type === 'Identifier' ? promise : undefined
}

export class ModuleVisitor {
  /** Whether the top level has `import` or `export`. CommonJS exports, which the walk finds, do not change it. */
  readonly #isEsModule: boolean
  /** By the identifier that declares the parameter or local variable. */
  readonly #moduleVariables = new Map<Node, ModuleVariable>()
  /** The members that the code uses of a promise's result, by the node `loading` in `await loading` or `loading.then`. */
  readonly #awaitedUsages = new Map<Node, ModuleUsage>()

  constructor(
    readonly imports: ImportReader,
    private readonly exports: ExportReader,
  ) {
    this.#isEsModule = exports.hasModuleSyntax
  }

  /** Whether an identifier is just the value of an export, as in `export default a`. That is no use of it. */
  isExportedName(node: Node): boolean {
    return this.exports.exportedNames.has(node)
  }

  moduleVariableAt(identifier: Node): ModuleVariable | undefined {
    return this.#moduleVariables.get(identifier)
  }

  awaitedUsageAt(promise: Node): ModuleUsage | undefined {
    return this.#awaitedUsages.get(promise)
  }

  /** In a module, `declare module 'a'` augments `a`. In a script, or with a `*`, it declares a new module instead. */
  visitAugmentation({ id }: NodeOf<'TSModuleDeclaration'>): ModuleUsage | undefined {
    const isAugmentation = this.#isEsModule && id.type === 'Literal' && !id.value.includes('*')
    return isAugmentation ? this.imports.addAugmentation(id) : undefined
  }

  /** Takes an `import(…)` or another call that was found in a component's markup. */
  visitLoadInMarkup(node: Node): void {
    if (node.type === 'ImportExpression') this.visitExpression(node, undefined)
    else this.visitCall(node as CallOrNew, dottedName((node as CallOrNew).callee), undefined)
  }

  visitStatement(node: ModuleSyntax, isTopLevel: boolean): void {
    if ('source' in node && node.source) this.imports.addStatic(node)
    if (node.type === 'TSExportAssignment' && isTopLevel) this.exports.readExportAssignment(node)
    if (
      node.type === 'TSImportEqualsDeclaration' &&
      node.moduleReference.type === 'TSExternalModuleReference'
    ) {
      this.imports.addImportEquals(node, node.moduleReference.expression)
      this.exports.hasModuleSyntax ||= isTopLevel
    }
  }

  visitExpression(node: Node, owner: OwnerIndex): void {
    const isResultUnused = node.type === 'ExpressionStatement'
    const load = loadCallIn(isResultUnused ? node.expression : node)
    if (load) this.imports.addLoad(load, owner, isResultUnused ? null : undefined)
    else if (node.type === 'MemberExpression') {
      // `(await loading).run`
      const promise = awaitedVariable(node.object)
      if (promise)
        this.#awaitedUsages.set(promise, { usedNames: [keyOf(node.property, node.computed) ?? '*'] })
    }
  }

  /** Follows a module into the callback of `import('a').then((m) => …)`. Call it before the callee is visited. */
  visitThenCall(node: CallOrNew, owner: OwnerIndex): void {
    const { callee } = node
    if (callee.type !== 'MemberExpression' || keyOf(callee.property, callee.computed) !== 'then') return
    const [callback] = node.arguments
    const parameter = isFunction(callback) ? callback.params[0] : undefined
    if (!parameter) return
    const promise = unwrap(callee.object)
    if (promise.type === 'Identifier')
      this.#awaitedUsages.set(callee, this.#followInto(parameter, { usedNames: [] }))
    else if (promise.type === 'ImportExpression')
      this.#followInto(
        parameter,
        this.imports.facts[this.imports.addLoad({ call: promise }, owner)]!.names[0]!,
      )
  }

  /** `callee` is the callee's dotted name, if it has one. */
  visitCall(node: CallOrNew, callee: string | undefined, owner: OwnerIndex): void {
    if (callee !== undefined) {
      if (node.type === 'CallExpression') {
        this.visitExpression(node, owner)
        this.exports.readCall(node, callee)
      }
      this.imports.readCall(callee, node, owner, this.#isEsModule)
    }
    if (node.type === 'CallExpression' && this.imports.callsCreatedRequire(node))
      this.imports.addLoad({ call: node }, owner)
  }

  visitAssignment(node: NodeOf<'AssignmentExpression'>): void {
    const { left } = node
    if (left.type !== 'MemberExpression') return
    const target = dottedName(left)
    if (target === undefined) this.exports.readComputedAssignment(left)
    else this.exports.readAssignment(node, target)
  }

  /**
   * Returns whether the variable's value is a `require(…)` or an `import(…)`. Such a variable has the role
   * `declaration` only if it is exported where it stands or lies in a namespace. Otherwise it is `top-level` or
   * `local`.
   */
  visitDeclarator(
    { id, init }: NodeOf<'VariableDeclarator'>,
    owner: OwnerIndex,
    role: 'declaration' | 'top-level' | 'local',
  ): boolean {
    const load = loadCallIn(init)
    if (!load) {
      const promise = awaitedVariable(init)
      // A top-level variable is not followed, since other files may use it.
      if (promise && (role === 'local' || id.type === 'ObjectPattern'))
        this.#awaitedUsages.set(promise, this.#followInto(id, { usedNames: [] }))
      return false
    }
    const [usage] = this.imports.facts[this.imports.addLoad(load, owner, id, role === 'top-level')]!.names
    if (load.member || id.type !== 'Identifier') return true
    const isPromise = load.call.type === 'ImportExpression' && unwrap(init!).type !== 'AwaitExpression'
    const isExported =
      role === 'declaration' || this.exports.facts.named.some(({ local }) => local === id.name)
    if (isPromise && isExported) usage!.usedNames = ['*']
    else if (isPromise || role === 'local') this.#moduleVariables.set(id, { usage: usage!, isPromise })
    return true
  }

  /** A module goes into a pattern. The keys of `{ a, b }` are the used names; for a variable, its uses will tell. */
  #followInto(pattern: Node, usage: ModuleUsage): ModuleUsage {
    if (pattern.type === 'Identifier') this.#moduleVariables.set(pattern, { usage })
    else if (pattern.type !== 'ObjectPattern') usage.usedNames = ['*']
    else
      usage.usedNames = pattern.properties.map(
        (property) => (property.type === 'Property' && keyOf(property.key, property.computed)) || '*',
      )
    return usage
  }
}
