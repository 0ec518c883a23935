// The steps of the statements that choose, repeat and leave.
import type { Node } from 'oxc-parser'
import { StepFlag, UNKNOWN } from '../../../../facts/loading'
import type { NodeOf } from '../../readers/nodes'
import { assignedIn } from './assignments'
import { ClassWalker } from './classes'
import type { Scope } from '../terms/scope'

type Loop = NodeOf<
  'ForStatement' | 'ForInStatement' | 'ForOfStatement' | 'WhileStatement' | 'DoWhileStatement'
>

const lastOf = (node: Node | null | undefined): Node | null | undefined =>
  node?.type === 'BlockStatement' ? lastOf(node.body.at(-1)) : node

/** Whoever gets into such a branch fails to load anyway. */
const throws = (node: Node | null | undefined): boolean => lastOf(node)?.type === 'ThrowStatement'

const fallsThrough = ({ consequent }: NodeOf<'SwitchCase'>): boolean =>
  !/^(?:Break|Continue|Return|Throw)Statement$/.test(lastOf(consequent.at(-1))?.type ?? '')

export abstract class ControlWalker extends ClassWalker {
  protected readonly returned: number[] = []
  /** How many `finally` blocks are still to run before the function is left. */
  #finalizers: number = 0
  /** The jumps of the innermost loop, and of the innermost loop or `case`. */
  #continues: number[] | undefined
  #breaks: number[] | undefined
  /** The body of the function, until its first loop has looked at it. */
  protected body: Node | undefined

  protected all(statements: readonly Node[], scope: Scope): void {
    for (const statement of statements) this.walk(statement, scope)
  }

  protected return(value: Node | null, scope: Scope): void {
    this.kept(value, scope)
    this.returned.push(this.returned.length === 0 ? this.terms.of(value, scope) : UNKNOWN)
    if (this.#finalizers > 0) this.ended = true
    else this.exit()
  }

  /** A labelled one, or one that a `finally` may follow, only ends its own branch. */
  protected leave({ type, label }: NodeOf<'BreakStatement' | 'ContinueStatement'>): void {
    const jumps = type === 'BreakStatement' ? this.#breaks : this.#continues
    this.jump(label || this.#finalizers > 0 ? undefined : jumps)
  }

  protected if({ test, consequent, alternate }: NodeOf<'IfStatement'>, scope: Scope): void {
    this.fork(test, throws(consequent) ? null : consequent, throws(alternate) ? null : alternate, scope)
  }

  protected switch({ discriminant, cases }: NodeOf<'SwitchStatement'>, outer: Scope): void {
    const { terms } = this
    this.walk(discriminant, outer)
    const statements = cases.flatMap((each) => each.consequent)
    const scope = outer.inner().hoist(statements, false)
    const anyOf = (tests: number[]): number =>
      tests.reduce((a, b) => terms.either(a, b), terms.literal(false))
    const matches = ({ test }: NodeOf<'SwitchCase'>): number =>
      test
        ? terms.equals(terms.of(discriminant, outer), terms.of(test, scope))
        : terms.not(anyOf(cases.filter((each) => each.test).map(matches)))
    let entered: NodeOf<'SwitchCase'>[] = []
    for (const each of cases) {
      entered.push(each)
      this.walk(each.test, scope)
      if (!throws(each.consequent.at(-1)))
        this.branch(
          () => this.#enter(each.consequent, scope, false),
          () => anyOf(entered.map(matches)),
        )
      if (!fallsThrough(each)) entered = []
    }
  }

  protected loop(node: Loop, outer: Scope): void {
    const scope = outer.inner()
    const head = node.type === 'ForStatement' ? node.init : 'left' in node ? node.left : null
    if (head?.type === 'VariableDeclaration' && head.kind !== 'var')
      for (const { id } of head.declarations) scope.bindPattern(id)
    if (node.type === 'ForStatement') this.walk(head, scope)
    else if (head) this.change(head, undefined, scope)
    if ('test' in node) this.walk(node.test, scope, StepFlag.tested)
    else this.walk(node.right, scope, node.type === 'ForInStatement' ? StepFlag.every : 0)
    if (node.type === 'ForOfStatement') {
      if (node.await) this.pause(node, scope)
      this.finish(node.right, scope)
    }
    this.#expectAssignments(node, scope)
    const round = (): void => {
      this.#enter([node.body], scope, true)
      this.ended = false
      if (node.type === 'ForStatement') this.walk(node.update, scope)
    }
    const isEntered = node.type === 'WhileStatement' ? () => this.terms.of(node.test, scope) : undefined
    this.branch(round, isEntered)
  }

  #enter(statements: readonly Node[], scope: Scope, isLoop: boolean): void {
    const [breaks, continues] = [this.#breaks, this.#continues]
    this.landing((jumps) => {
      this.#breaks = jumps
      if (isLoop) this.#continues = jumps
      this.all(statements, scope)
    })
    ;[this.#breaks, this.#continues] = [breaks, continues]
  }

  /** What one round assigns may change a test in the next, so it settles no test from the loop's start on. */
  #expectAssignments(loop: Loop, scope: Scope): void {
    const { terms, body } = this
    this.body = undefined
    for (const name of [...assignedIn(loop), ...(body ? assignedIn(body, 'in closures') : [])]) {
      const local = scope.find(name)
      if (local && !local.top) local.term = terms.mutable(terms.named(name, scope))
    }
  }

  /** Nothing is taken to throw but `throw`. */
  protected try({ block, handler, finalizer }: NodeOf<'TryStatement'>, outer: Scope): void {
    if (finalizer) this.#finalizers++
    this.walk(block, outer)
    if (handler && throws(block)) {
      const scope = outer.inner()
      if (handler.param) scope.bindPattern(handler.param)
      this.ended = false
      this.walk(handler.body, scope)
    }
    if (!finalizer) return
    this.#finalizers--
    const { ended } = this
    this.ended = false
    this.walk(finalizer, outer)
    this.ended ||= ended
  }
}
