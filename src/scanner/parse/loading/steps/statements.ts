// The steps that running a function's body, or the top of a file, takes.
import type { Node } from 'oxc-parser'
import { ABSENT, BindingKind, IS_AWAITED, StepFlag, UNKNOWN } from '../../../../facts/loading'
import type { ClassNode } from '../../emit/metadata'
import { unwrap, type FunctionNode, type NodeOf } from '../../readers/nodes'
import { ControlWalker } from './control'
import { parametersOf } from '../terms/definitions'
import { declaredName, eachBound, exportedBy, type Scope } from '../terms/scope'

export class StatementWalker extends ControlWalker {
  /** Gives the term of what it returns. */
  function(node: FunctionNode, scope: Scope): number {
    const { terms } = this
    parametersOf(node).forEach((parameter, index) => {
      const given = (): number => terms.parameter(scope.within, index)
      const pattern = parameter.type === 'AssignmentPattern' ? parameter.left : parameter
      if (parameter.type === 'AssignmentPattern')
        this.branch(
          () => this.walk(parameter.right, scope),
          () => terms.equals(given(), ABSENT),
          StepFlag.unlikely,
        )
      if (pattern.type !== 'Identifier') this.pattern(pattern, given(), scope)
    })
    if (node.generator) this.suspend(scope)
    const body = (this.body = node.body!)
    if (body.type === 'BlockStatement') this.all(body.body, scope.inner().hoist(body.body, true))
    else this.return(body, scope)
    this.trim()
    const returned = this.returned.length === 1 && !node.generator ? this.returned[0]! : UNKNOWN
    if (!node.async || returned < 0) return returned
    return terms.choice(terms.parameter(scope.within, IS_AWAITED), returned, UNKNOWN)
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
        return
      case 'ThrowStatement':
        this.ended = true
        return
      case 'BreakStatement':
      case 'ContinueStatement':
        return this.leave(node)
      case 'ExpressionStatement':
        return this.kept(node.expression, scope)
      case 'BlockStatement':
        return this.all(node.body, scope.inner().hoist(node.body, false))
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
        this.ended = false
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
        if (!node.type.startsWith('TS')) this.expression(node, scope, how)
    }
  }

  #variables({ kind, declarations }: NodeOf<'VariableDeclaration'>, scope: Scope): void {
    const { terms, top } = this
    for (const { id, init } of declarations) {
      this.kept(init, scope)
      if (id.type !== 'Identifier')
        this.pattern(id, id.type === 'ObjectPattern' ? terms.fresh(init, scope) : UNKNOWN, scope)
      if (!top) continue
      eachBound(id, ({ name }, path) => {
        if (!scope.find(name)?.top) return
        if (kind === 'var' && !init) return top.declareBlank(name)
        const value = path ? terms.along(terms.of(init, scope), path) : UNKNOWN
        top.declare(
          name,
          kind === 'const' ? BindingKind.constant : kind === 'var' ? BindingKind.var : BindingKind.lexical,
          this.now,
          value,
        )
      })
    }
  }

  #definition(node: Node, scope: Scope): void {
    const name = node.type === 'ClassExpression' ? undefined : declaredName(node)
    const top = name !== undefined && scope.find(name)?.top ? this.top : undefined
    if (node.type === 'TSEnumDeclaration') {
      top?.declare(name!, node.const ? BindingKind.constEnum : BindingKind.enum, this.now, UNKNOWN)
      const inside = scope.inner()
      for (const { id } of node.body.members) if (id.type === 'Identifier') inside.bind(id.name)
      const { flags } = this
      this.flags |= StepFlag.folded
      for (const { initializer } of node.body.members) this.walk(initializer, inside)
      this.flags = flags
    } else if (node.type === 'TSModuleDeclaration') {
      top?.declare(name!, BindingKind.var, this.now, this.terms.of(node, scope))
      const inside = this.terms.inside(node, scope)
      for (const statement of node.body?.body ?? []) {
        this.walk(statement, inside)
        for (const key of top && node.id.type === 'Identifier' ? exportedBy(statement) : [])
          top!.declare(`${name}.${key}`, BindingKind.var, this.now, UNKNOWN)
      }
    } else {
      const [initialisedAt, lowered] = this.class(node as ClassNode, scope)
      const older: [number?] = lowered < initialisedAt ? [lowered] : []
      top?.declare(name!, BindingKind.class, initialisedAt, this.terms.of(node, scope), ...older)
    }
  }
}
