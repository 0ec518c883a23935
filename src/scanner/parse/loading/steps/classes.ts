// The steps that defining a class takes: its base, computed keys, static initialisers, decorators and their metadata.
import type { Node } from 'oxc-parser'
import { Op, SPREAD, StepFlag, UNKNOWN } from '../../../../facts/loading'
import { isDecorated, nameOf, typesOf, type ClassNode } from '../../emit/metadata'
import { dottedName, isFunction, unwrap } from '../../readers/nodes'
import { isField } from '../terms/definitions'
import { ExpressionWalker } from './expressions'
import type { Scope } from '../terms/scope'

type Decorator = Node & { expression: Node }

/** A parameter's decorators stand on one of the nodes that wrap its name. */
function decoratorsOf(node: Node): Decorator[] {
  const inner =
    node.type === 'TSParameterProperty' ? node.parameter : node.type === 'AssignmentPattern' && node.left
  const own = (node as { decorators?: Decorator[] }).decorators ?? []
  return own.length > 0 || !inner ? own : decoratorsOf(inner)
}

/** The names that functions among a decorator's arguments return: `A` of `Inject(forwardRef(() => A))`. */
function forwardedBy(node: Node): (string | undefined)[] {
  if (node.type === 'CallExpression') return node.arguments.flatMap(forwardedBy)
  if (node.type === 'ObjectExpression')
    return node.properties.flatMap((each) => (each.type === 'Property' ? forwardedBy(each.value) : []))
  return isFunction(node) && node.body ? [dottedName(node.body)] : []
}

export abstract class ClassWalker extends ExpressionWalker {
  /** Gives the steps at which its variable is initialised, as written and as compiled for an older target. */
  protected class(node: ClassNode, outer: Scope): [initialisedAt: number, lowered: number] {
    const inside = this.terms.inside(node, outer)
    const members = node.body.body
    this.walk(node.superClass, outer, StepFlag.baseClass)
    for (const member of members) this.#key(member, outer)
    const lowered = this.now
    for (const member of members) {
      if (member.type === 'StaticBlock') {
        const scope = inside.inner().hoist(member.body, true)
        for (const statement of member.body) this.walk(statement, scope)
      } else if (isField(member) && member.static) this.walk(member.value, inside)
    }
    const initialisedAt = this.now
    for (const member of members) this.#decorate(member, node, outer)
    for (const decorator of decoratorsOf(node)) this.#apply(decorator, this.terms.of(node, outer), outer)
    return [initialisedAt, lowered]
  }

  /** What is only declared leaves no code. Where fields are assigned, nor does one without a value whose key is a name. */
  #key(member: Node, scope: Scope): void {
    if (!('key' in member && 'computed' in member) || !member.computed) return
    if (isDecorated(member)) return this.walk(member.key, scope)
    const isSignature = member.type === 'MethodDefinition' && !member.value.body
    if (isSignature || member.type.startsWith('TS') || (isField(member) && member.declare)) return
    const isBare =
      member.type === 'PropertyDefinition' && !member.value && unwrap(member.key).type === 'Identifier'
    this.walk(member.key, scope, isBare ? StepFlag.fieldKey : 0)
  }

  #decorate(member: Node, owner: ClassNode, scope: Scope): void {
    const parameters: Node[] = member.type === 'MethodDefinition' ? member.value.params : []
    if (!isDecorated(owner) && !isDecorated(member) && !parameters.some(isDecorated)) return
    const decorators = [member, ...parameters].flatMap(decoratorsOf)
    const forwarded = decorators.flatMap(({ expression }) => forwardedBy(expression))
    for (const decorator of decorators) this.#apply(decorator, UNKNOWN, scope)
    for (const type of typesOf(member, owner)) {
      const name = nameOf(type, true)
      const [root, ...path] = name?.split('.') ?? []
      if (root === undefined || !scope.find(root)?.top) continue
      const how =
        StepFlag.metadata |
        (nameOf(type, false) ? 0 : StepFlag.nullable) |
        (forwarded.includes(name) ? StepFlag.forwarded : 0)
      this.read(this.terms.along(this.terms.name(root), path), type!, how)
    }
  }

  #apply({ expression }: Decorator, target: number, scope: Scope): void {
    const decorator = this.terms.of(expression, scope)
    this.walk(expression, scope)
    if (decorator >= 0)
      this.step(0, this.terms.add([Op.call, decorator, UNKNOWN, target, SPREAD]), expression)
  }
}
