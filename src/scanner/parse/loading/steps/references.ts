// The steps of reading a variable or a member, and of destructuring.
import type { Node } from 'oxc-parser'
import { UNDEFINED, Op, StepFlag, UNKNOWN } from '../../../../facts/loading'
import { keyOf, unwrap } from '../../readers/nodes'
import type { LexicalScope } from '../terms/scope'
import { FlowWalker } from './flow'

export abstract class ReferenceWalker extends FlowWalker {
  /** Walks a value that is only stored. `const a = require('./a')` loads the module, but reads nothing of it yet. */
  protected walkStored(node: Node | null | undefined, scope: LexicalScope): void {
    const importIndex = node ? this.terms.requires.get(unwrap(node)) : undefined
    if (importIndex === undefined) this.walk(node, scope)
    else this.addStep(StepFlag.load, importIndex, node!)
  }

  protected read(term: number, node: Node, flags: number): void {
    if (term >= 0 && !this.terms.isExports(term)) this.addStepOnce(flags, term, node)
  }

  /** Reads the members that a pattern such as `{ a, b = 1 }` takes from a value, and evaluates its defaults. */
  protected destructure(node: Node | null, term: number, scope: LexicalScope): void {
    if (node?.type === 'AssignmentPattern') {
      this.branch(
        () => this.walk(node.right, scope),
        () => this.terms.equals(term, UNDEFINED),
      )
      this.destructure(node.left, term, scope)
    } else if (node?.type === 'ArrayPattern')
      for (const each of node.elements) this.destructure(each, UNKNOWN, scope)
    for (const each of node?.type === 'ObjectPattern' ? node.properties : []) {
      if (each.type !== 'Property') {
        this.read(term, each, StepFlag.allMembers)
        continue
      }
      const key = keyOf(each.key, each.computed)
      const member = key === undefined ? UNKNOWN : this.terms.member(term, key)
      if (each.computed) this.walk(each.key, scope)
      if (this.isWorthReading(member)) this.read(member, each, 0)
      this.destructure(each.value, member, scope)
    }
  }

  protected reference(node: Node, scope: LexicalScope, flags: number): void {
    if (node.type === 'Identifier' || node.type === 'JSXIdentifier') {
      const local = scope.find(node.name)
      const isRequired = local?.value && !local.path?.length && this.terms.requires.has(local.value)
      const isAlias = local?.value?.type === 'TSQualifiedName'
      const mayBeEarly = local?.isTopLevel
        ? !local.isHoisted
        : isRequired || isAlias || flags & StepFlag.allMembers
      if (mayBeEarly) this.read(this.terms.of(node, scope), node, flags)
      return
    }
    const term = this.terms.of(node, scope)
    if (this.isWorthReading(term)) {
      this.walkChainRoot(node, scope)
      return this.read(term, node, flags)
    }
    if (node.type !== 'MemberExpression' && node.type !== 'JSXMemberExpression') return
    this.walk(node.object, scope)
    if (node.type === 'MemberExpression' && node.computed) this.walk(node.property, scope)
  }

  /** Whether reading the term may read a variable or an export, or run a getter. */
  protected isWorthReading(index: number): boolean {
    const op = this.terms.opOf(index)
    return op === Op.member || op === Op.name || op === Op.module
  }

  /** Walks `f()` in `f().a.b`. For `x.a.b` there is nothing to do, since the step of the whole chain reads `x`. */
  protected walkChainRoot(chain: Node, scope: LexicalScope): void {
    let node = unwrap(chain)
    while (node.type === 'MemberExpression' || node.type === 'JSXMemberExpression') node = unwrap(node.object)
    if (node.type === 'SequenceExpression') {
      for (const each of node.expressions.slice(0, -1)) this.walk(each, scope)
      this.walkChainRoot(node.expressions.at(-1)!, scope)
    } else if (node.type !== 'Identifier' && node.type !== 'JSXIdentifier') this.walkStored(node, scope)
  }
}
