// The steps that evaluating an expression takes.
import type { Node } from 'oxc-parser'
import { IS_AWAITED, Op, SPREAD, StepFlag, UNKNOWN } from '../../../../facts/loading'
import { unwrap, type NodeOf } from '../../readers/nodes'
import { childKeysOf } from '../../walk/children'
import {
  builtInOf,
  callbackOfLaterJob,
  ITERATES,
  methodOf,
  READS_EVERY_MEMBER,
  type Call,
} from '../terms/calls'
import { ReferenceWalker } from './references'
import { eachBound, type Scope } from '../terms/scope'

const TESTS = /^(?:typeof|!|[!=]==?)$/

export abstract class ExpressionWalker extends ReferenceWalker {
  /** `how` has the flags for a read that the node itself is. */
  protected expression(node: Node, scope: Scope, how: number): void {
    const { terms } = this
    switch (node.type) {
      case 'Identifier':
      case 'MemberExpression':
      case 'JSXIdentifier':
      case 'JSXMemberExpression':
        return this.reference(node, scope, how)
      case 'CallExpression':
      case 'NewExpression':
      case 'TaggedTemplateExpression':
        return this.#call(node, scope, how)
      case 'AssignmentExpression':
        return this.#assignment(node, scope)
      case 'UpdateExpression':
        this.walk(node.argument, scope)
        return this.change(node.argument, undefined, scope)
      case 'LogicalExpression':
        this.walk(node.left, scope, StepFlag.tested)
        return this.branch(
          () => this.walk(node.right, scope, how),
          () => this.#goesOn(node.operator, terms.of(node.left, scope)),
        )
      case 'ConditionalExpression':
        return this.fork(node.test, node.consequent, node.alternate, scope)
      case 'UnaryExpression':
        return this.walk(node.argument, scope, TESTS.test(node.operator) ? StepFlag.tested : 0)
      case 'BinaryExpression':
        this.walk(node.left, scope, TESTS.test(node.operator) ? StepFlag.tested : 0)
        return this.walk(node.right, scope)
      case 'AwaitExpression':
        this.walk(node.argument, scope)
        this.pause(node, scope)
        return this.finish(node.argument, scope)
      case 'ImportExpression': {
        const from = terms.imports.get(node)
        return from === undefined
          ? this.walk(node.source, scope)
          : this.step(StepFlag.load | StepFlag.later, from, node)
      }
      case 'SpreadElement':
      case 'JSXSpreadAttribute':
        this.walk(node.argument, scope, StepFlag.every)
        return this.finish(node.argument, scope)
      case 'Property':
        if (node.computed) this.walk(node.key, scope)
        return this.kept(node.value, scope)
      case 'JSXOpeningElement':
      case 'JSXOpeningFragment':
        this.once(StepFlag.jsx, UNKNOWN, node)
        if (node.type === 'JSXOpeningFragment') return
        if (node.name.type !== 'JSXIdentifier' || !/^[a-z]/.test(node.name.name)) this.walk(node.name, scope)
    }
    for (const key of childKeysOf(node) ?? []) {
      const child = (node as unknown as Record<string, Node | (Node | null)[] | null>)[key]
      if (Array.isArray(child)) for (const each of child) this.walk(each, scope)
      else this.walk(child, scope)
    }
  }

  protected fork(test: Node, ifTrue: Node | null, ifFalse: Node | null, scope: Scope): void {
    const holds = (): number => this.terms.of(test, scope)
    this.walk(test, scope, StepFlag.tested)
    if (ifTrue) this.branch(() => this.walk(ifTrue, scope), holds)
    if (ifFalse)
      this.branch(
        () => this.walk(ifFalse, scope),
        () => this.terms.not(holds()),
        StepFlag.otherwise,
      )
  }

  /** An `await`. */
  protected pause(node: Node, scope: Scope): void {
    if (this.top) this.step(StepFlag.wait, UNKNOWN, node)
    else this.suspend(scope, StepFlag.wait)
  }

  /** A function returns to its caller here, unless that awaits or iterates it. */
  protected suspend(scope: Scope, how: number = 0): void {
    const { terms } = this
    const givesWay = (): number => terms.not(terms.parameter(scope.within, IS_AWAITED))
    this.branch(() => this.exit(how), givesWay, StepFlag.unlikely)
  }

  /** The rest of what is awaited or iterated. */
  protected finish(node: Node, scope: Scope): void {
    const from = this.terms.imports.get(unwrap(node))
    if (from !== undefined && this.top) return this.step(StepFlag.load, from, node)
    const call = this.terms.finished(node, scope)
    if (call !== UNKNOWN) this.step(0, call, node)
  }

  /** From here on, the local variables of a pattern are no longer what they started as. */
  protected change(pattern: Node, value: Node | undefined, scope: Scope): void {
    const { terms } = this
    eachBound(unwrap(pattern), ({ name }, path) => {
      const local = scope.find(name)
      if (!local || local.top) return
      const replaces = value && path?.length === 0 && this.branches === 0
      local.term = terms.mutable(replaces ? terms.of(value, scope) : terms.named(name, scope))
    })
  }

  /** Whether the right side of `&&`, `||` or `??` runs. */
  #goesOn(operator: string, left: number): number {
    if (operator.startsWith('&&')) return left
    return operator.startsWith('||') ? this.terms.not(left) : this.terms.isMissing(left)
  }

  #call(node: Call, scope: Scope, how: number): void {
    const { terms } = this
    if (terms.requires.has(node)) {
      this.kept(node, scope)
      return this.read(terms.of(node, scope), node, how)
    }
    const callee = node.type === 'TaggedTemplateExpression' ? node.tag : node.callee
    const call = terms.callOf(node, scope)
    if (call === undefined) this.walk(callee, scope)
    else this.beneath(callee, scope)
    if (node.type === 'TaggedTemplateExpression') this.walk(node.quasi, scope)
    else {
      const builtIn = builtInOf(node, scope)
      for (const each of node.arguments)
        this.walk(each, scope, READS_EVERY_MEMBER.test(builtIn) ? StepFlag.every : 0)
      this.#callBack(node, builtIn, scope)
    }
    if (call !== undefined) this.step(0, call, callee)
    else if (node.type === 'CallExpression') this.top?.call(node, scope, this.now)
  }

  /** What the language's own functions call, at once or in a later job. */
  #callBack(node: NodeOf<'CallExpression' | 'NewExpression'>, builtIn: string, scope: Scope): void {
    const { terms } = this
    const run = (callback: Node | undefined, how: number = 0, given: number = SPREAD): void => {
      const callee = terms.of(callback, scope)
      if (callee >= 0) this.step(how, terms.add([Op.call, callee, UNKNOWN, given]), callback!)
    }
    const method = methodOf(node)
    const later = callbackOfLaterJob(node)
    if (later) {
      const from = method && terms.imports.get(unwrap(method.owner))
      return run(later, StepFlag.later, from === undefined ? SPREAD : terms.module(from))
    }
    if (builtIn === 'Promise') return run(node.arguments[0])
    if (builtIn === 'Array.from') return run(node.arguments[1])
    if (method?.key === 'next') return this.finish(method.owner, scope)
    const owner = method && ITERATES.test(method.key) ? terms.of(method.owner, scope) : UNKNOWN
    if (owner >= 0)
      this.branch(
        () => run(node.arguments[0]),
        () => terms.unary(Op.isList, owner),
        StepFlag.unlikely,
      )
  }

  #assignment(node: NodeOf<'AssignmentExpression'>, scope: Scope): void {
    const { terms } = this
    const { operator, right } = node
    const left = unwrap(node.left)
    const isLogical = /^(?:\|\||&&|\?\?)=$/.test(operator)
    if (operator !== '=') this.walk(left, scope, isLogical ? StepFlag.tested : 0)
    else if (left.type === 'MemberExpression') {
      this.walk(left.object, scope)
      if (left.computed) this.walk(left.property, scope)
    }
    if (isLogical)
      this.branch(
        () => this.walk(right, scope),
        () => this.#goesOn(operator, terms.of(left, scope)),
      )
    else this.kept(right, scope)

    if (left.type === 'Identifier') this.walk(left, scope, StepFlag.tested)
    else if (left.type !== 'MemberExpression') this.pattern(left, terms.of(right, scope), scope)
    else {
      const member = terms.of(left, scope)
      if (terms.opOf(member) === Op.member) this.once(StepFlag.assigns, member, left)
    }
    if (right.type === 'NewExpression')
      terms.keepInstance(terms.of(left, scope), terms.of(right.callee, scope))
    this.change(left, operator === '=' ? right : undefined, scope)
    if (operator === '=' || isLogical)
      this.top?.assign(node, scope, this.now, this.branches === 0 && !isLogical)
  }
}
