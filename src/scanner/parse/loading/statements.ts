// The steps that running a function's body, or the top of a file, takes.
import type { Node } from 'oxc-parser'
import { Binds, DEFAULT_SHIFT, Step, UNKNOWN } from '../../../facts/loading'
import type { ClassNode } from '../emit/metadata'
import { dottedName, unwrap, type FunctionNode, type NodeOf } from '../readers/nodes'
import { ClassWalker } from './classes'
import { parametersOf } from './definitions'
import { declaredName, eachBound, exportedBy, type Scope } from './scope'

/** Whether a test holds in a file that is imported, where its text tells. */
function truthOf(test: Node): boolean | undefined {
  if (test.type === 'Literal') return Boolean(test.value)
  if (test.type === 'MemberExpression' && test.object.type === 'MetaProperty')
    return /\.(?:main|vitest)$/.test(dottedName(test) ?? '') ? false : undefined
  if (test.type !== 'BinaryExpression' || !/^[!=]==?$/.test(test.operator)) return undefined
  const sides = [test.left, test.right]
  const isModule = sides.some((each) => each.type === 'Identifier' && each.name === 'module')
  return isModule && sides.some((each) => dottedName(each) === 'require.main')
    ? test.operator[0] === '!'
    : undefined
}

/** Whoever gets into such a branch fails to load anyway. */
const throws = (node: Node | null | undefined): boolean =>
  node?.type === 'ThrowStatement' || (node?.type === 'BlockStatement' && throws(node.body.at(-1)))

export class StatementWalker extends ClassWalker {
  readonly #returned: number[] = []

  /** Gives the term of what it returns. */
  function(node: FunctionNode, scope: Scope): number {
    parametersOf(node).forEach((written, index) => {
      const parameter = written.type === 'TSParameterProperty' ? written.parameter : written
      if (parameter.type !== 'AssignmentPattern') return this.pattern(parameter, UNKNOWN, scope)
      const before = this.now
      this.flags = (index + 1) << DEFAULT_SHIFT
      this.walk(parameter.right, scope)
      this.flags = 0
      if (this.now > before) this.terms.mind(scope.within, index)
      this.pattern(parameter.left, UNKNOWN, scope)
    })
    const body = node.body!
    if (body.type === 'BlockStatement') this.#all(body.body, scope.inner().hoist(body.body, true))
    else this.#return(body, scope)
    return this.#returned.length === 1 && !node.async ? this.#returned[0]! : UNKNOWN
  }

  walk(wrapped: Node | null | undefined, scope: Scope, how: number = 0): void {
    if (!wrapped || this.ended) return
    const node = unwrap(wrapped)
    switch (node.type) {
      case 'Literal':
      case 'ThisExpression':
      case 'FunctionDeclaration':
      case 'FunctionExpression':
      case 'ArrowFunctionExpression':
      case 'ThrowStatement':
        return
      case 'ExpressionStatement':
        return this.kept(node.expression, scope)
      case 'BlockStatement':
        return this.#all(node.body, scope.inner().hoist(node.body, false))
      case 'VariableDeclaration':
        return node.declare ? undefined : this.#variables(node, scope)
      case 'ReturnStatement':
        return this.#return(node.argument, scope)
      case 'IfStatement': {
        const truth = truthOf(node.test)
        if (truth !== undefined) return this.walk(truth ? node.consequent : node.alternate, scope)
        this.walk(node.test, scope, Step.tested)
        for (const each of [node.consequent, node.alternate]) if (!throws(each)) this.branch(each, scope)
        return
      }
      case 'SwitchStatement': {
        this.walk(node.discriminant, scope)
        const inner = scope.inner().hoist(
          node.cases.flatMap((each) => each.consequent),
          false,
        )
        return node.cases.forEach((each) => this.branch(each, inner))
      }
      case 'ForStatement':
      case 'ForInStatement':
      case 'ForOfStatement':
      case 'WhileStatement':
        return this.#loop(node, scope)
      case 'TryStatement':
        this.walk(node.block, scope)
        return this.walk(node.finalizer, scope)
      case 'ClassDeclaration':
      case 'ClassExpression':
      case 'TSEnumDeclaration':
      case 'TSModuleDeclaration':
        return (node as { declare?: boolean }).declare ? undefined : this.#definition(node, scope)
      case 'ExportNamedDeclaration':
        return this.walk(node.declaration, scope)
      default:
        if (!node.type.startsWith('TS')) this.expression(node, scope, how)
    }
  }

  #all(statements: readonly Node[], scope: Scope): void {
    for (const statement of statements) this.walk(statement, scope)
  }

  #return(value: Node | null, scope: Scope): void {
    this.kept(value, scope)
    this.#returned.push(this.#returned.length === 0 ? this.terms.of(value, scope) : UNKNOWN)
    this.leave()
  }

  #loop(
    node: NodeOf<'ForStatement' | 'ForInStatement' | 'ForOfStatement' | 'WhileStatement'>,
    outer: Scope,
  ): void {
    const scope = outer.inner()
    const head = node.type === 'ForStatement' ? node.init : node.type === 'WhileStatement' ? null : node.left
    if (head?.type === 'VariableDeclaration' && head.kind !== 'var')
      for (const { id } of head.declarations) scope.bindPattern(id)
    if (node.type === 'ForStatement') this.walk(head, scope)
    if ('test' in node) this.walk(node.test, scope, Step.tested)
    else this.walk(node.right, scope, node.type === 'ForInStatement' ? Step.every : 0)
    this.branch(node.body, scope)
    if (node.type === 'ForStatement') this.branch(node.update, scope)
  }

  #variables({ kind, declarations }: NodeOf<'VariableDeclaration'>, scope: Scope): void {
    const { terms, top } = this
    for (const { id, init } of declarations) {
      this.kept(init, scope)
      if (id.type !== 'Identifier')
        this.pattern(id, id.type === 'ObjectPattern' ? terms.of(init, scope) : UNKNOWN, scope)
      if (!top) continue
      eachBound(id, ({ name }, path) => {
        if (!scope.find(name)?.top) return
        if (kind === 'var' && !init) return top.declareBlank(name)
        const value = path ? terms.along(terms.of(init, scope), path, scope) : UNKNOWN
        top.declare(name, kind === 'var' ? Binds.var : Binds.lexical, this.now, value)
      })
    }
  }

  #definition(node: Node, scope: Scope): void {
    const name = node.type === 'ClassExpression' ? undefined : declaredName(node)
    const top = name !== undefined && scope.find(name)?.top ? this.top : undefined
    if (node.type === 'TSEnumDeclaration') {
      top?.declare(name!, node.const ? Binds.constEnum : Binds.enum, this.now, UNKNOWN)
      const inside = scope.inner()
      for (const { id } of node.body.members) if (id.type === 'Identifier') inside.bind(id.name)
      const { flags } = this
      this.flags |= Step.folded
      for (const { initializer } of node.body.members) this.walk(initializer, inside)
      this.flags = flags
    } else if (node.type === 'TSModuleDeclaration') {
      top?.declare(name!, Binds.var, this.now, this.terms.of(node, scope))
      const inside = this.terms.inside(node, scope)
      for (const statement of node.body?.body ?? []) {
        this.walk(statement, inside)
        for (const key of top && node.id.type === 'Identifier' ? exportedBy(statement) : [])
          top!.declare(`${name}.${key}`, Binds.var, this.now, UNKNOWN)
      }
    } else {
      const [readyAt, lowered] = this.class(node as ClassNode, scope)
      const older: [number?] = lowered < readyAt ? [lowered] : []
      top?.declare(name!, Binds.class, readyAt, this.terms.of(node, scope), ...older)
    }
  }
}
