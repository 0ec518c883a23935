// The steps of control flow: `if`, `switch`, loops, `try`, `return`, `break` and `continue`.
import type { Node } from 'oxc-parser'
import { StepFlag, UNKNOWN } from '../../../../facts/loading'
import type { NodeOf } from '../../readers/nodes'
import type { LexicalScope } from '../terms/scope'
import { variablesAssignedIn } from './assignments'
import { ClassWalker } from './classes'

type LoopNode = NodeOf<
  'ForStatement' | 'ForInStatement' | 'ForOfStatement' | 'WhileStatement' | 'DoWhileStatement'
>

const lastStatementOf = (node: Node | null | undefined): Node | null | undefined =>
  node?.type === 'BlockStatement' ? lastStatementOf(node.body.at(-1)) : node

/** A branch that throws is skipped: a file that takes it fails to load whatever the order. */
const endsInThrow = (node: Node | null | undefined): boolean =>
  lastStatementOf(node)?.type === 'ThrowStatement'

const fallsThrough = ({ consequent }: NodeOf<'SwitchCase'>): boolean =>
  !/^(?:Break|Continue|Return|Throw)Statement$/.test(lastStatementOf(consequent.at(-1))?.type ?? '')

export abstract class ControlWalker extends ClassWalker {
  protected readonly returnedTerms: number[] = []
  /** How many `finally` blocks are still to run before the function is left. */
  #finallyDepth: number = 0
  /** The offsets of the `continue`s of the innermost loop, and of the `break`s of the innermost loop or `case`. */
  #continues: number[] | undefined
  #breaks: number[] | undefined
  /** The function's body, until its first loop has searched it for closures that assign to variables. */
  protected unscannedBody: Node | undefined

  protected walkAll(statements: readonly Node[], scope: LexicalScope): void {
    for (const statement of statements) this.walk(statement, scope)
  }

  protected return(value: Node | null, scope: LexicalScope): void {
    this.walkStored(value, scope)
    this.returnedTerms.push(this.returnedTerms.length === 0 ? this.terms.of(value, scope) : UNKNOWN)
    if (this.#finallyDepth > 0) this.isUnreachable = true
    else this.exit()
  }

  /** With a label, or inside a `try` with a `finally`, the jump is not followed, and only ends its own branch. */
  protected breakOrContinue({ type, label }: NodeOf<'BreakStatement' | 'ContinueStatement'>): void {
    const jumps = type === 'BreakStatement' ? this.#breaks : this.#continues
    this.jump(label || this.#finallyDepth > 0 ? undefined : jumps)
  }

  protected if({ test, consequent, alternate }: NodeOf<'IfStatement'>, scope: LexicalScope): void {
    const [ifTrue, ifFalse] = [consequent, alternate].map((branch) => (endsInThrow(branch) ? null : branch))
    this.ifElse(test, ifTrue ?? null, ifFalse ?? null, scope)
  }

  protected switch({ discriminant, cases }: NodeOf<'SwitchStatement'>, outer: LexicalScope): void {
    const { terms } = this
    this.walk(discriminant, outer)
    const statements = cases.flatMap((each) => each.consequent)
    const scope = outer.inner().hoist(statements, false)
    const anyOf = (tests: number[]): number => tests.reduce((a, b) => terms.or(a, b), terms.literal(false))
    const matches = ({ test }: NodeOf<'SwitchCase'>): number =>
      test
        ? terms.equals(terms.of(discriminant, outer), terms.of(test, scope))
        : terms.not(anyOf(cases.filter((each) => each.test).map(matches)))
    let fallingThrough: NodeOf<'SwitchCase'>[] = []
    for (const each of cases) {
      fallingThrough.push(each)
      this.walk(each.test, scope)
      if (!endsInThrow(each.consequent.at(-1)))
        this.branch(
          () => this.#walkJumpTarget(each.consequent, scope, false),
          () => anyOf(fallingThrough.map(matches)),
        )
      if (!fallsThrough(each)) fallingThrough = []
    }
  }

  protected loop(node: LoopNode, outer: LexicalScope): void {
    const scope = outer.inner()
    const head = node.type === 'ForStatement' ? node.init : 'left' in node ? node.left : null
    if (head?.type === 'VariableDeclaration' && head.kind !== 'var')
      for (const { id } of head.declarations) scope.bindPattern(id)
    if (node.type === 'ForStatement') this.walk(head, scope)
    else if (head) this.markReassigned(head, undefined, scope)
    if ('test' in node) this.walk(node.test, scope, StepFlag.tested)
    else this.walk(node.right, scope, node.type === 'ForInStatement' ? StepFlag.allMembers : 0)
    if (node.type === 'ForOfStatement') {
      if (node.await) this.await(node, scope)
      this.runToCompletion(node.right, scope)
    }
    this.#markAssignedInLoop(node, scope)
    const walkIteration = (): void => {
      this.#walkJumpTarget([node.body], scope, true)
      this.isUnreachable = false
      if (node.type === 'ForStatement') this.walk(node.update, scope)
    }
    const isEntered = node.type === 'WhileStatement' ? () => this.terms.of(node.test, scope) : undefined
    this.branch(walkIteration, isEntered)
  }

  #walkJumpTarget(statements: readonly Node[], scope: LexicalScope, isLoop: boolean): void {
    const [breaks, continues] = [this.#breaks, this.#continues]
    this.withJumpTarget((jumps) => {
      this.#breaks = jumps
      if (isLoop) this.#continues = jumps
      this.walkAll(statements, scope)
    })
    ;[this.#breaks, this.#continues] = [breaks, continues]
  }

  /** A variable that one iteration assigns can change a test in the next, so it is no constant from the loop's start on. */
  #markAssignedInLoop(loop: LoopNode, scope: LexicalScope): void {
    const { terms } = this
    const inClosures = this.unscannedBody ? variablesAssignedIn(this.unscannedBody, 'in closures') : []
    this.unscannedBody = undefined
    for (const name of [...variablesAssignedIn(loop), ...inClosures]) {
      const local = scope.find(name)
      if (local && !local.isTopLevel) local.term = terms.mutable(terms.named(name, scope))
    }
  }

  /** Only a `throw` statement is assumed to throw, so `catch` is walked only if the block ends in one. */
  protected try({ block, handler, finalizer }: NodeOf<'TryStatement'>, outer: LexicalScope): void {
    if (finalizer) this.#finallyDepth++
    this.walk(block, outer)
    if (handler && endsInThrow(block)) {
      const scope = outer.inner()
      if (handler.param) scope.bindPattern(handler.param)
      this.isUnreachable = false
      this.walk(handler.body, scope)
    }
    if (!finalizer) return
    this.#finallyDepth--
    const wasUnreachable = this.isUnreachable
    this.isUnreachable = false
    this.walk(finalizer, outer)
    this.isUnreachable ||= wasUnreachable
  }
}
