// The steps of an expression: its reads, calls and assignments, in the order in which they are evaluated.
import type { Node } from 'oxc-parser'
import { IS_AWAITED, Op, SPREAD, StepFlag, UNKNOWN } from '../../../../facts/loading'
import { unwrap, type NodeOf } from '../../readers/nodes'
import { childKeysOf } from '../../walk/children'
import {
  builtInOf,
  deferredCallbackOf,
  ITERATES,
  methodOf,
  READS_EVERY_MEMBER,
  type CallOrTagNode,
} from '../terms/calls'
import { forEachBoundName, type LexicalScope } from '../terms/scope'
import { ReferenceWalker } from './references'

const TEST_OPERATOR = /^(?:typeof|!|[!=]==?)$/

export abstract class ExpressionWalker extends ReferenceWalker {
  /** `flags` apply if the node is itself a read, as `tested` does to `a` in `if (a)`. */
  protected expression(node: Node, scope: LexicalScope, flags: number): void {
    const { terms } = this
    switch (node.type) {
      case 'Identifier':
      case 'MemberExpression':
      case 'JSXIdentifier':
      case 'JSXMemberExpression':
        return this.reference(node, scope, flags)
      case 'CallExpression':
      case 'NewExpression':
      case 'TaggedTemplateExpression':
        return this.#call(node, scope, flags)
      case 'AssignmentExpression':
        return this.#assignment(node, scope)
      case 'UpdateExpression':
        this.walk(node.argument, scope)
        return this.markReassigned(node.argument, undefined, scope)
      case 'LogicalExpression':
        this.walk(node.left, scope, StepFlag.tested)
        return this.branch(
          () => this.walk(node.right, scope, flags),
          () => this.#rightSideRuns(node.operator, terms.of(node.left, scope)),
        )
      case 'ConditionalExpression':
        return this.ifElse(node.test, node.consequent, node.alternate, scope)
      case 'UnaryExpression':
        return this.walk(node.argument, scope, TEST_OPERATOR.test(node.operator) ? StepFlag.tested : 0)
      case 'BinaryExpression':
        this.walk(node.left, scope, TEST_OPERATOR.test(node.operator) ? StepFlag.tested : 0)
        return this.walk(node.right, scope)
      case 'AwaitExpression':
        this.walk(node.argument, scope)
        this.await(node, scope)
        return this.runToCompletion(node.argument, scope)
      case 'ImportExpression': {
        const importIndex = terms.dynamicImports.get(node)
        return importIndex === undefined
          ? this.walk(node.source, scope)
          : this.addStep(StepFlag.load | StepFlag.deferred, importIndex, node)
      }
      case 'SpreadElement':
      case 'JSXSpreadAttribute':
        this.walk(node.argument, scope, StepFlag.allMembers)
        return this.runToCompletion(node.argument, scope)
      case 'Property':
        if (node.computed) this.walk(node.key, scope)
        return this.walkStored(node.value, scope)
      case 'JSXOpeningElement':
      case 'JSXOpeningFragment':
        this.addStepOnce(StepFlag.jsx, UNKNOWN, node)
        if (node.type === 'JSXOpeningFragment') return
        if (node.name.type !== 'JSXIdentifier' || !/^[a-z]/.test(node.name.name)) this.walk(node.name, scope)
    }
    for (const key of childKeysOf(node) ?? []) {
      const child = (node as unknown as Record<string, Node | (Node | null)[] | null>)[key]
      if (Array.isArray(child)) for (const each of child) this.walk(each, scope)
      else this.walk(child, scope)
    }
  }

  protected ifElse(test: Node, ifTrue: Node | null, ifFalse: Node | null, scope: LexicalScope): void {
    const testTerm = (): number => this.terms.of(test, scope)
    this.walk(test, scope, StepFlag.tested)
    if (ifTrue) this.branch(() => this.walk(ifTrue, scope), testTerm)
    if (ifFalse)
      this.branch(
        () => this.walk(ifFalse, scope),
        () => this.terms.not(testTerm()),
        StepFlag.else,
      )
  }

  protected await(node: Node, scope: LexicalScope): void {
    if (this.topLevel) this.addStep(StepFlag.await, UNKNOWN, node)
    else this.suspend(scope, StepFlag.await)
  }

  /** An async function or a generator returns to its caller here, unless the caller awaits or iterates it. */
  protected suspend(scope: LexicalScope, flags: number = 0): void {
    const { terms } = this
    const returnsToCaller = (): number => terms.not(terms.parameter(scope.enclosingFunction, IS_AWAITED))
    this.branch(() => this.exit(flags), returnsToCaller, StepFlag.unlikely)
  }

  /** For `await f()` or `[...f()]`: calls `f` again, now to its end. For a top-level `await import('a')`: loads it. */
  protected runToCompletion(node: Node, scope: LexicalScope): void {
    const importIndex = this.terms.dynamicImports.get(unwrap(node))
    if (importIndex !== undefined && this.topLevel) return this.addStep(StepFlag.load, importIndex, node)
    const call = this.terms.awaitedCallOf(node, scope)
    if (call !== UNKNOWN) this.addStep(0, call, node)
  }

  /** Notes an assignment to the local variables of a pattern, which are no constants from here on. */
  protected markReassigned(pattern: Node, value: Node | undefined, scope: LexicalScope): void {
    const { terms } = this
    forEachBoundName(unwrap(pattern), ({ name }, path) => {
      const local = scope.find(name)
      if (!local || local.isTopLevel) return
      const replaces = value && path?.length === 0 && this.branchDepth === 0
      local.term = terms.mutable(replaces ? terms.of(value, scope) : terms.named(name, scope))
    })
  }

  /** The term that says whether the right side of `&&`, `||` or `??` runs. */
  #rightSideRuns(operator: string, left: number): number {
    if (operator.startsWith('&&')) return left
    return operator.startsWith('||') ? this.terms.not(left) : this.terms.isNullish(left)
  }

  #call(node: CallOrTagNode, scope: LexicalScope, flags: number): void {
    const { terms } = this
    if (terms.requires.has(node)) {
      this.walkStored(node, scope)
      return this.read(terms.of(node, scope), node, flags)
    }
    const callee = node.type === 'TaggedTemplateExpression' ? node.tag : node.callee
    const call = terms.callOf(node, scope)
    if (call === undefined) this.walk(callee, scope)
    else this.walkChainRoot(callee, scope)
    if (node.type === 'TaggedTemplateExpression') this.walk(node.quasi, scope)
    else {
      const builtIn = builtInOf(node, scope)
      for (const each of node.arguments)
        this.walk(each, scope, READS_EVERY_MEMBER.test(builtIn) ? StepFlag.allMembers : 0)
      this.#builtInCallbacks(node, builtIn, scope)
    }
    if (call !== undefined) this.addStep(0, call, callee)
    else if (node.type === 'CallExpression') this.topLevel?.defineExports(node, scope, this.stepCount)
  }

  /** The callbacks that built-in functions run: at once, as `list.map(f)` does, or in a later job, as `then(f)` does. */
  #builtInCallbacks(
    node: NodeOf<'CallExpression' | 'NewExpression'>,
    builtIn: string,
    scope: LexicalScope,
  ): void {
    const { terms } = this
    const run = (callback: Node | undefined, flags: number = 0, argument: number = SPREAD): void => {
      const callee = terms.of(callback, scope)
      if (callee >= 0) this.addStep(flags, terms.add([Op.call, callee, UNKNOWN, argument]), callback!)
    }
    const method = methodOf(node)
    const deferred = deferredCallbackOf(node)
    if (deferred) {
      const importIndex = method && terms.dynamicImports.get(unwrap(method.owner))
      return run(deferred, StepFlag.deferred, importIndex === undefined ? SPREAD : terms.module(importIndex))
    }
    if (builtIn === 'Promise') return run(node.arguments[0])
    if (builtIn === 'Array.from') return run(node.arguments[1])
    if (method?.key === 'next') return this.runToCompletion(method.owner, scope)
    const owner = method && ITERATES.test(method.key) ? terms.of(method.owner, scope) : UNKNOWN
    if (owner >= 0)
      this.branch(
        () => run(node.arguments[0]),
        () => terms.unary(Op.isArray, owner),
        StepFlag.unlikely,
      )
  }

  #assignment(node: NodeOf<'AssignmentExpression'>, scope: LexicalScope): void {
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
        () => this.#rightSideRuns(operator, terms.of(left, scope)),
      )
    else this.walkStored(right, scope)

    if (left.type === 'Identifier') this.walk(left, scope, StepFlag.tested)
    else if (left.type !== 'MemberExpression') this.destructure(left, terms.of(right, scope), scope)
    else {
      const member = terms.of(left, scope)
      if (terms.opOf(member) === Op.member) this.addStepOnce(StepFlag.assigns, member, left)
    }
    if (right.type === 'NewExpression')
      terms.noteInstance(terms.of(left, scope), terms.of(right.callee, scope))
    this.markReassigned(left, operator === '=' ? right : undefined, scope)
    if (operator === '=' || isLogical)
      this.topLevel?.assign(node, scope, this.stepCount, this.branchDepth === 0 && !isLogical)
  }
}
