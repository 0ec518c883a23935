// The steps that evaluating an expression takes.
import type { Node } from 'oxc-parser'
import { DEFAULT_SHIFT, Op, Step, STEP_WIDTH, UNKNOWN, type Steps } from '../../../facts/loading'
import type { LineMap } from '../../../support/text'
import { dottedName, keyOf, unwrap, type NodeOf } from '../readers/nodes'
import { childKeysOf } from '../walk/children'
import type { Scope } from './scope'
import { partsOf, type Terms } from './terms'
import type { TopLevel } from './top-level'

const READS_EVERY_MEMBER = /^Object\.(?:keys|values|entries|assign)$/
const TESTS = /^(?:typeof|!|[!=]==?)$/

export abstract class ExpressionWalker {
  /** What holds for every step from here on. */
  protected flags: number = 0
  /** Nothing more runs before the caller goes on. */
  protected ended: boolean = false
  /** The flags that each term was first read with. A later read is no earlier. */
  protected readonly seen = new Map<number, number>()
  #mayHaveLeft: boolean = false

  constructor(
    protected readonly terms: Terms,
    private readonly lines: LineMap,
    readonly steps: Steps,
    /** Only for the code at the top of the file. */
    protected readonly top?: TopLevel,
  ) {}

  abstract walk(node: Node | null | undefined, scope: Scope, how?: number): void

  protected get now(): number {
    return this.steps.length / STEP_WIDTH
  }

  protected step(how: number, term: number, { start }: Node): void {
    if (this.ended) return
    const { line, column } = this.lines.at(start)
    this.steps.push(this.flags | how, term, line, column)
  }

  /** Walks something that may not run. */
  protected branch(node: Node | null | undefined, scope: Scope, how?: number): void {
    if (!node) return
    const { flags, ended } = this
    this.flags |= Step.maybe
    this.walk(node, scope, how)
    this.flags = this.#mayHaveLeft ? flags | Step.maybe : flags
    this.ended = ended
  }

  /** At an `await` or a `return`. */
  protected leave(): void {
    this.ended = this.#mayHaveLeft = true
  }

  /** `how` has the flags for a read that the node itself is. */
  protected expression(node: Node, scope: Scope, how: number): void {
    switch (node.type) {
      case 'Identifier':
      case 'MemberExpression':
      case 'JSXIdentifier':
      case 'JSXMemberExpression':
        return this.#reference(node, scope, how)
      case 'CallExpression':
      case 'NewExpression':
      case 'TaggedTemplateExpression':
        return this.#call(node, scope, how)
      case 'AssignmentExpression':
        return this.#assignment(node, scope)
      case 'LogicalExpression':
        this.walk(node.left, scope, Step.tested)
        return this.branch(node.right, scope, how)
      case 'ConditionalExpression':
        this.walk(node.test, scope, Step.tested)
        this.branch(node.consequent, scope)
        return this.branch(node.alternate, scope)
      case 'UnaryExpression':
        return this.walk(node.argument, scope, TESTS.test(node.operator) ? Step.tested : 0)
      case 'BinaryExpression':
        this.walk(node.left, scope, TESTS.test(node.operator) ? Step.tested : 0)
        return this.walk(node.right, scope)
      case 'AwaitExpression':
        this.walk(node.argument, scope)
        return this.top ? undefined : this.leave()
      case 'SpreadElement':
      case 'JSXSpreadAttribute':
        return this.walk(node.argument, scope, Step.every)
      case 'Property':
        if (node.computed) this.walk(node.key, scope)
        return this.kept(node.value, scope)
      case 'JSXOpeningElement':
      case 'JSXOpeningFragment':
        if (!this.seen.has(UNKNOWN)) this.step(Step.jsx, UNKNOWN, node)
        this.seen.set(UNKNOWN, 0)
        if (node.type === 'JSXOpeningFragment') return
        if (node.name.type !== 'JSXIdentifier' || !/^[a-z]/.test(node.name.name)) this.walk(node.name, scope)
    }
    for (const key of childKeysOf(node) ?? []) {
      const child = (node as unknown as Record<string, Node | (Node | null)[] | null>)[key]
      if (Array.isArray(child)) for (const each of child) this.walk(each, scope)
      else this.walk(child, scope)
    }
  }

  /** A value that is only stored. What `require` gives may be stored before it is complete. */
  protected kept(node: Node | null | undefined, scope: Scope): void {
    const from = node ? this.terms.requires.get(unwrap(node)) : undefined
    if (from === undefined) this.walk(node, scope)
    else this.step(Step.load, from, node!)
  }

  protected read(term: number, node: Node, how: number): void {
    if (term === UNKNOWN || this.terms.isExports(term)) return
    const flags = this.flags | how
    const earlier = this.seen.get(term)
    const isCovered = earlier !== undefined && !(earlier & ~flags & ~Step.tested & ~Step.maybe)
    if (isCovered && earlier >> DEFAULT_SHIFT === 0 && !(flags & ~earlier & Step.every)) return
    this.seen.set(term, flags)
    this.step(how, term, node)
  }

  /** Takes a value apart: by the keys of a pattern, with its default values. */
  protected pattern(node: Node | null, term: number, scope: Scope): void {
    if (node?.type === 'AssignmentPattern') {
      this.branch(node.right, scope)
      this.pattern(node.left, term, scope)
    } else if (node?.type === 'ArrayPattern')
      for (const each of node.elements) this.pattern(each, UNKNOWN, scope)
    for (const each of node?.type === 'ObjectPattern' ? node.properties : []) {
      if (each.type !== 'Property') {
        if (this.#isWorthReading(term, scope)) this.read(term, each, Step.every)
        continue
      }
      const key = keyOf(each.key, each.computed)
      const member = key === undefined ? UNKNOWN : this.terms.along(term, [key], scope)
      if (each.computed) this.walk(each.key, scope)
      if (this.#isWorthReading(member, scope)) this.read(member, each, 0)
      this.pattern(each.value, member, scope)
    }
  }

  #reference(node: Node, scope: Scope, how: number): void {
    if (node.type === 'Identifier' || node.type === 'JSXIdentifier') {
      const local = scope.find(node.name)
      const isRequired = local?.value && !local.path?.length && this.terms.requires.has(local.value)
      if ((local?.top && !local.hoisted) || isRequired) this.read(this.terms.of(node, scope), node, how)
      return
    }
    const { object, property, computed } = node as NodeOf<'MemberExpression'>
    const key = node.type === 'JSXMemberExpression' ? '' : keyOf(property, computed)
    // Most members are of a parameter, or fields, and need no term.
    const isField = object.type === 'ThisExpression' && !scope.find(`this.${key}`)
    const term = isField ? UNKNOWN : this.terms.of(node, scope)
    if (this.#isWorthReading(term, scope)) {
      this.#beneath(node, scope)
      return this.read(term, node, how)
    }
    this.walk(object, scope)
    if (computed) this.walk(property, scope)
  }

  /** Whether reading it reads a variable or an export, or may run a getter. */
  #isWorthReading(index: number, scope: Scope): boolean {
    const term = index < 0 ? undefined : this.terms.list[index]!
    if (term?.[0] !== Op.member) return term?.[0] === Op.name || term?.[0] === Op.module
    if (this.terms.isThis(term[1])) return scope.find(`this.${term[2]}`) !== undefined
    const op = this.terms.opOf(term[1])
    return op === Op.class || op === Op.construct || op === Op.object || this.#isWorthReading(term[1], scope)
  }

  /** Walks what a chain of members starts from, unless that is a name, which the chain's own step reads. */
  #beneath(chain: Node, scope: Scope): void {
    let node = unwrap(chain)
    while (node.type === 'MemberExpression' || node.type === 'JSXMemberExpression') node = unwrap(node.object)
    if (node.type === 'SequenceExpression') {
      for (const each of node.expressions.slice(0, -1)) this.walk(each, scope)
      this.#beneath(node.expressions.at(-1)!, scope)
    } else if (node.type !== 'Identifier' && node.type !== 'JSXIdentifier') this.kept(node, scope)
  }

  #call(node: Parameters<typeof partsOf>[0], scope: Scope, how: number): void {
    const { terms } = this
    const term = terms.of(node, scope)
    if (terms.requires.has(node)) {
      this.kept(node, scope)
      return this.read(term, node, how)
    }
    const callee = node.type === 'TaggedTemplateExpression' ? node.tag : node.callee
    const isFollowed = terms.isCall(node)
    if (isFollowed) this.#beneath(callee, scope)
    else this.walk(callee, scope)
    if (node.type === 'TaggedTemplateExpression') this.walk(node.quasi, scope)
    else {
      const isOfObject = callee.type === 'MemberExpression' && callee.object.type === 'Identifier'
      const every = !isFollowed && isOfObject && READS_EVERY_MEMBER.test(dottedName(callee) ?? '')
      for (const each of node.arguments) this.walk(each, scope, every ? Step.every : 0)
    }
    if (isFollowed) this.step(0, term, callee)
    else if (node.type === 'CallExpression') this.top?.call(node, scope, this.now)
  }

  #assignment(node: NodeOf<'AssignmentExpression'>, scope: Scope): void {
    const { operator, right } = node
    const left = unwrap(node.left)
    const isLogical = /^(?:\|\||&&|\?\?)=$/.test(operator)
    if (operator !== '=') this.walk(left, scope, isLogical ? Step.tested : 0)
    else if (left.type === 'MemberExpression') {
      this.walk(left.object, scope)
      if (left.computed) this.walk(left.property, scope)
    }
    if (isLogical) this.branch(right, scope)
    else this.kept(right, scope)
    if (left.type === 'Identifier') this.walk(left, scope, Step.tested)
    else if (left.type === 'ObjectPattern') this.pattern(left, this.terms.of(right, scope), scope)
    if (operator === '=' || isLogical) this.top?.assign(node, scope, this.now)
  }
}
