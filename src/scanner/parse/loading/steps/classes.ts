// The steps of a class definition: its base class, computed keys, static initialisers, decorators and their metadata.
import type { Node } from 'oxc-parser'
import { Op, SPREAD, StepFlag, UNKNOWN } from '../../../../facts/loading'
import { isDecorated, serializedTypeName, metadataTypesOf } from '../../emit/metadata'
import { dottedName, isFunction, unwrap, type ClassNode } from '../../readers/nodes'
import { isField } from '../terms/definitions'
import { ExpressionWalker } from './expressions'
import type { LexicalScope } from '../terms/scope'

type Decorator = Node & { expression: Node }

/** A parameter's decorators stand on one of the nodes that wrap its name. */
function decoratorsOf(node: Node): Decorator[] {
  const inner =
    node.type === 'TSParameterProperty' ? node.parameter : node.type === 'AssignmentPattern' && node.left
  const own = (node as { decorators?: Decorator[] }).decorators ?? []
  return own.length > 0 || !inner ? own : decoratorsOf(inner)
}

/** The names that functions among a decorator's arguments return: `A` of `Inject(forwardRef(() => A))`. */
function forwardRefsIn(node: Node): (string | undefined)[] {
  if (node.type === 'CallExpression') return node.arguments.flatMap(forwardRefsIn)
  if (node.type === 'ObjectExpression')
    return node.properties.flatMap((each) => (each.type === 'Property' ? forwardRefsIn(each.value) : []))
  return isFunction(node) && node.body ? [dottedName(node.body)] : []
}

export abstract class ClassWalker extends ExpressionWalker {
  /** Returns the step after which the class's variable has its value: as written, and when compiled for an older target. */
  protected walkClass(node: ClassNode, outer: LexicalScope): [initialisedAt: number, downlevelAt: number] {
    const inside = this.terms.scopeInside(node, outer)
    const members = node.body.body
    this.walk(node.superClass, outer, StepFlag.baseClass)
    for (const member of members) this.#computedKey(member, outer)
    const downlevelAt = this.stepCount
    for (const member of members) {
      if (member.type === 'StaticBlock') {
        const scope = inside.inner().hoist(member.body, true)
        for (const statement of member.body) this.walk(statement, scope)
      } else if (isField(member) && member.static) this.walk(member.value, inside)
    }
    const initialisedAt = this.stepCount
    for (const member of members) this.#memberDecorators(member, node, outer)
    for (const decorator of decoratorsOf(node))
      this.#applyDecorator(decorator, this.terms.of(node, outer), outer)
    return [initialisedAt, downlevelAt]
  }

  /**
   * Reads the key of `[key]() {}` or `[key] = 1`. A signature or a `declare` field compiles to nothing. Nor does
   * `[key]: T` without `useDefineForClassFields`, so that read gets a flag.
   */
  #computedKey(member: Node, scope: LexicalScope): void {
    if (!('key' in member && 'computed' in member) || !member.computed) return
    if (isDecorated(member)) return this.walk(member.key, scope)
    const isSignature = member.type === 'MethodDefinition' && !member.value.body
    if (isSignature || member.type.startsWith('TS') || (isField(member) && member.declare)) return
    const isBare =
      member.type === 'PropertyDefinition' && !member.value && unwrap(member.key).type === 'Identifier'
    this.walk(member.key, scope, isBare ? StepFlag.fieldKey : 0)
  }

  /** Calls a member's decorators, and reads the classes in its types, as `emitDecoratorMetadata` does. */
  #memberDecorators(member: Node, owner: ClassNode, scope: LexicalScope): void {
    const parameters: Node[] = member.type === 'MethodDefinition' ? member.value.params : []
    if (!isDecorated(owner) && !isDecorated(member) && !parameters.some(isDecorated)) return
    const decorators = [member, ...parameters].flatMap(decoratorsOf)
    const forwardRefs = decorators.flatMap(({ expression }) => forwardRefsIn(expression))
    for (const decorator of decorators) this.#applyDecorator(decorator, UNKNOWN, scope)
    for (const type of metadataTypesOf(member, owner)) {
      const name = serializedTypeName(type, true)
      const [root, ...path] = name?.split('.') ?? []
      if (root === undefined || !scope.find(root)?.isTopLevel) continue
      const flags =
        StepFlag.metadata |
        (serializedTypeName(type, false) ? 0 : StepFlag.nullable) |
        (forwardRefs.includes(name) ? StepFlag.forwardRef : 0)
      this.read(this.terms.memberPath(this.terms.name(root), path), type!, flags)
    }
  }

  #applyDecorator({ expression }: Decorator, target: number, scope: LexicalScope): void {
    const decorator = this.terms.of(expression, scope)
    this.walk(expression, scope)
    if (decorator >= 0)
      this.addStep(0, this.terms.add([Op.call, decorator, UNKNOWN, target, SPREAD]), expression)
  }
}
