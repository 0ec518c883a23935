// The steps that reading a name or a member takes, also by a pattern.
import type { Node } from 'oxc-parser'
import { ABSENT, Op, StepFlag, UNKNOWN } from '../../../../facts/loading'
import { keyOf, unwrap } from '../../readers/nodes'
import { FlowWalker } from './flow'
import type { Scope } from '../terms/scope'

export abstract class ReferenceWalker extends FlowWalker {
  /** A value that is only stored. What `require` gives may be stored before it is complete. */
  protected kept(node: Node | null | undefined, scope: Scope): void {
    const from = node ? this.terms.requires.get(unwrap(node)) : undefined
    if (from === undefined) this.walk(node, scope)
    else this.step(StepFlag.load, from, node!)
  }

  protected read(term: number, node: Node, how: number): void {
    if (term >= 0 && !this.terms.isExports(term)) this.once(how, term, node)
  }

  /** Takes a value apart: by the keys of a pattern, with its default values. */
  protected pattern(node: Node | null, term: number, scope: Scope): void {
    if (node?.type === 'AssignmentPattern') {
      this.branch(
        () => this.walk(node.right, scope),
        () => this.terms.equals(term, ABSENT),
      )
      this.pattern(node.left, term, scope)
    } else if (node?.type === 'ArrayPattern')
      for (const each of node.elements) this.pattern(each, UNKNOWN, scope)
    for (const each of node?.type === 'ObjectPattern' ? node.properties : []) {
      if (each.type !== 'Property') {
        this.read(term, each, StepFlag.every)
        continue
      }
      const key = keyOf(each.key, each.computed)
      const member = key === undefined ? UNKNOWN : this.terms.member(term, key)
      if (each.computed) this.walk(each.key, scope)
      if (this.isWorthReading(member)) this.read(member, each, 0)
      this.pattern(each.value, member, scope)
    }
  }

  protected reference(node: Node, scope: Scope, how: number): void {
    if (node.type === 'Identifier' || node.type === 'JSXIdentifier') {
      const local = scope.find(node.name)
      const isRequired = local?.value && !local.path?.length && this.terms.requires.has(local.value)
      const isAlias = local?.value?.type === 'TSQualifiedName'
      const matters = local?.top ? !local.hoisted : isRequired || isAlias || how & StepFlag.every
      if (matters) this.read(this.terms.of(node, scope), node, how)
      return
    }
    const term = this.terms.of(node, scope)
    if (this.isWorthReading(term)) {
      this.beneath(node, scope)
      return this.read(term, node, how)
    }
    if (node.type !== 'MemberExpression' && node.type !== 'JSXMemberExpression') return
    this.walk(node.object, scope)
    if (node.type === 'MemberExpression' && node.computed) this.walk(node.property, scope)
  }

  /** Whether reading it may read a variable or an export, or run a getter. */
  protected isWorthReading(index: number): boolean {
    const op = this.terms.opOf(index)
    return op === Op.member || op === Op.name || op === Op.module
  }

  /** Walks what a chain of members starts from, unless that is a name, which the chain's own step reads. */
  protected beneath(chain: Node, scope: Scope): void {
    let node = unwrap(chain)
    while (node.type === 'MemberExpression' || node.type === 'JSXMemberExpression') node = unwrap(node.object)
    if (node.type === 'SequenceExpression') {
      for (const each of node.expressions.slice(0, -1)) this.walk(each, scope)
      this.beneath(node.expressions.at(-1)!, scope)
    } else if (node.type !== 'Identifier' && node.type !== 'JSXIdentifier') this.kept(node, scope)
  }
}
