// The steps of a function's body or of a file's top level. `walk` dispatches on the kind of node.
import type { Node } from 'oxc-parser'
import { UNDEFINED, BindingKind, IS_AWAITED, StepFlag, UNKNOWN } from '../../../../facts/loading'
import { unwrap, type ClassNode, type FunctionNode, type NodeOf } from '../../readers/nodes'
import { parametersOf } from '../terms/definitions'
import { declaredName, forEachBoundName, namesExportedBy, type LexicalScope } from '../terms/scope'
import { ControlWalker } from './control'

export class StatementWalker extends ControlWalker {
  /** Returns the term of the function's result. */
  walkFunction(node: FunctionNode, scope: LexicalScope): number {
    const { terms } = this
    parametersOf(node).forEach((parameter, index) => {
      const argument = (): number => terms.parameter(scope.enclosingFunction, index)
      const pattern = parameter.type === 'AssignmentPattern' ? parameter.left : parameter
      if (parameter.type === 'AssignmentPattern')
        this.branch(
          () => this.walk(parameter.right, scope),
          () => terms.equals(argument(), UNDEFINED),
          StepFlag.unlikely,
        )
      if (pattern.type !== 'Identifier') this.destructure(pattern, argument(), scope)
    })
    if (node.generator) this.suspend(scope)
    const body = (this.unscannedBody = node.body!)
    if (body.type === 'BlockStatement') this.walkAll(body.body, scope.inner().hoist(body.body, true))
    else this.return(body, scope)
    this.trimTrailingJumps()
    const returned = this.returnedTerms.length === 1 && !node.generator ? this.returnedTerms[0]! : UNKNOWN
    if (!node.async || returned < 0) return returned
    return terms.choice(terms.parameter(scope.enclosingFunction, IS_AWAITED), returned, UNKNOWN)
  }

  walk(wrapped: Node | null | undefined, scope: LexicalScope, flags: number = 0): void {
    if (!wrapped || this.isUnreachable) return
    const node = unwrap(wrapped)
    switch (node.type) {
      case 'Literal':
      case 'ThisExpression':
      case 'FunctionDeclaration':
      case 'FunctionExpression':
      case 'ArrowFunctionExpression':
        return
      case 'ThrowStatement':
        this.isUnreachable = true
        return
      case 'BreakStatement':
      case 'ContinueStatement':
        return this.breakOrContinue(node)
      case 'ExpressionStatement':
        return this.walkStored(node.expression, scope)
      case 'BlockStatement':
        return this.walkAll(node.body, scope.inner().hoist(node.body, false))
      case 'VariableDeclaration':
        return node.declare ? undefined : this.#variables(node, scope)
      case 'ReturnStatement':
        return this.return(node.argument, scope)
      case 'IfStatement':
        return this.if(node, scope)
      case 'SwitchStatement':
        return this.switch(node, scope)
      case 'ForStatement':
      case 'ForInStatement':
      case 'ForOfStatement':
      case 'WhileStatement':
      case 'DoWhileStatement':
        return this.loop(node, scope)
      case 'LabeledStatement':
        this.walk(node.body, scope)
        this.isUnreachable = false
        return
      case 'TryStatement':
        return this.try(node, scope)
      case 'ClassDeclaration':
      case 'ClassExpression':
      case 'TSEnumDeclaration':
      case 'TSModuleDeclaration':
        return (node as { declare?: boolean }).declare ? undefined : this.#definition(node, scope)
      case 'ExportNamedDeclaration':
        return this.walk(node.declaration, scope)
      default:
        if (!node.type.startsWith('TS')) this.expression(node, scope, flags)
    }
  }

  #variables({ kind, declarations }: NodeOf<'VariableDeclaration'>, scope: LexicalScope): void {
    const { terms, topLevel } = this
    const bindingKind = BindingKind[kind === 'const' ? 'constant' : kind === 'var' ? 'var' : 'lexical']
    for (const { id, init } of declarations) {
      this.walkStored(init, scope)
      if (id.type !== 'Identifier')
        this.destructure(id, id.type === 'ObjectPattern' ? terms.ofUnshared(init, scope) : UNKNOWN, scope)
      if (!topLevel) continue
      forEachBoundName(id, ({ name }, path) => {
        if (!scope.find(name)?.isTopLevel) return
        if (kind === 'var' && !init) return topLevel.declareUnassigned(name)
        const value = path ? terms.memberPath(terms.of(init, scope), path) : UNKNOWN
        topLevel.declare(name, bindingKind, this.stepCount, value)
      })
    }
  }

  #definition(node: Node, scope: LexicalScope): void {
    const name = node.type === 'ClassExpression' ? undefined : declaredName(node)
    const topLevel = name !== undefined && scope.find(name)?.isTopLevel ? this.topLevel : undefined
    if (node.type === 'TSEnumDeclaration') {
      topLevel?.declare(name!, node.const ? BindingKind.constEnum : BindingKind.enum, this.stepCount, UNKNOWN)
      const inside = scope.inner()
      for (const { id } of node.body.members) if (id.type === 'Identifier') inside.bind(id.name)
      const outerFlags = this.inheritedFlags
      this.inheritedFlags |= StepFlag.inEnum
      for (const { initializer } of node.body.members) this.walk(initializer, inside)
      this.inheritedFlags = outerFlags
    } else if (node.type === 'TSModuleDeclaration') {
      topLevel?.declare(name!, BindingKind.var, this.stepCount, this.terms.of(node, scope))
      const inside = this.terms.scopeInside(node, scope)
      for (const statement of node.body?.body ?? []) {
        this.walk(statement, inside)
        for (const key of topLevel && node.id.type === 'Identifier' ? namesExportedBy(statement) : [])
          topLevel!.declare(`${name}.${key}`, BindingKind.var, this.stepCount, UNKNOWN)
      }
    } else {
      const [initialisedAt, downlevelAt] = this.walkClass(node as ClassNode, scope)
      topLevel?.declare(name!, BindingKind.class, initialisedAt, this.terms.of(node, scope), downlevelAt)
    }
  }
}
