// What an expression's value is, as a term. A local variable stands for what it starts as.
import type { Node } from 'oxc-parser'
import { ABSENT, Op, SELF, SPREAD, THIS, UNKNOWN, type Members } from '../../../facts/loading'
import type { ClassNode } from '../emit/metadata'
import { isFunction, keyOf, unwrap, type FunctionNode, type NodeOf } from '../readers/nodes'
import { Definitions } from './definitions'
import type { Local, Scope } from './scope'

type Call = NodeOf<'CallExpression' | 'NewExpression' | 'TaggedTemplateExpression'>

/** What is called, on what, and with what: `f.call(a, b)` and `f.apply(a, b)` are calls of `f`. */
export function partsOf(node: Call): { callee: Node; self?: Node; given?: readonly Node[] } {
  const isTag = node.type === 'TaggedTemplateExpression'
  const callee = unwrap(isTag ? node.tag : node.callee)
  const given = isTag ? undefined : node.arguments
  if (callee.type !== 'MemberExpression' || node.type === 'NewExpression') return { callee, given }
  const key = keyOf(callee.property, callee.computed)
  if (key !== 'call' && key !== 'apply') return { callee, self: callee.object, given }
  return { callee: callee.object, self: given?.[0], given: key === 'call' ? given?.slice(1) : undefined }
}

export class Terms extends Definitions {
  /** Inside a callback, further callbacks are left out. They would be most of every test file. */
  readonly #callbacks = new Set<number>()
  readonly #calls = new Set<Node>()

  constructor(
    /** The index of the import that each `require` is. */
    readonly requires: ReadonlyMap<Node, number>,
  ) {
    super()
  }

  of(wrapped: Node | null | undefined, scope: Scope): number {
    const node = wrapped && unwrap(wrapped)
    switch (node?.type) {
      case 'Identifier':
      case 'JSXIdentifier':
        return this.named(node.name, scope)
      case 'ThisExpression':
        return this.named('this', scope)
      case 'Super':
        return this.named('super', scope)
      case 'MemberExpression': {
        const key = keyOf(node.property, node.computed)
        const isModule = node.object.type === 'Identifier' && node.object.name === 'module'
        if (isModule && key === 'exports' && !scope.find('module')) return this.module(SELF)
        return key === undefined ? UNKNOWN : this.#memberOf(this.of(node.object, scope), key, scope)
      }
      case 'JSXMemberExpression':
        return this.#memberOf(this.of(node.object, scope), node.property.name, scope)
      case 'TSQualifiedName':
        return this.member(this.of(node.left, scope), node.right.name)
      case 'AssignmentExpression': {
        const isExports = this.isExports(this.of(node.left, scope))
        return isExports ? this.module(SELF) : this.of(node.right, scope)
      }
      case 'SequenceExpression':
        return this.of(node.expressions.at(-1), scope)
      case 'FunctionDeclaration':
      case 'FunctionExpression':
      case 'ArrowFunctionExpression':
        return this.function(node as FunctionNode, scope)
      case 'ClassDeclaration':
      case 'ClassExpression':
        return this.class(node as ClassNode, scope)
      case 'ObjectExpression':
        return this.once(node, () => this.#object(node, scope))
      case 'TSModuleDeclaration':
        return this.namespace(node, scope)
      case 'CallExpression':
      case 'NewExpression':
      case 'TaggedTemplateExpression':
        return this.once(node, () => this.#call(node, scope))
      default:
        return UNKNOWN
    }
  }

  named(name: string, scope: Scope): number {
    const local = scope.find(name)
    if (!local) return name === 'exports' ? this.module(SELF) : UNKNOWN
    return local.top ? this.name(name) : (local.term ?? this.#workOut(local))
  }

  /** Whether the node's term is a call of its own, and not what `bind` or `Object.freeze` passes through. */
  isCall(node: Node): boolean {
    return this.#calls.has(node)
  }

  along(term: number, path: readonly string[] | undefined, scope: Scope): number {
    return path?.reduce((of, key) => this.#memberOf(of, key, scope), term) ?? term
  }

  #workOut(local: Local): number {
    const { parameter, value, path, scope } = local
    local.term = UNKNOWN
    return (local.term =
      parameter === undefined
        ? this.along(this.of(value, scope), path, scope)
        : this.parameter(scope.within, parameter))
  }

  /** Nothing is known of an argument's members, nor of those of most fields. */
  #memberOf(of: number, key: string, scope: Scope): number {
    const term = of < 0 ? undefined : this.list[of]!
    if (term?.[0] === Op.parameter && term[2] !== THIS) return UNKNOWN
    if (term?.[0] === Op.member && this.isThis(term[1]) && !scope.find(`this.${term[2]}`)) return UNKNOWN
    return this.member(of, key)
  }

  #object({ properties }: NodeOf<'ObjectExpression'>, scope: Scope): number {
    const members: Members = []
    let base = UNKNOWN
    for (const each of properties) {
      if (each.type !== 'Property') base = this.of(each.argument, scope)
      else if (each.kind !== 'set')
        this.addMember(members, keyOf(each.key, each.computed), each.kind, this.of(each.value, scope))
    }
    return members.length > 0 ? this.add([Op.object, scope.within, members, base]) : base
  }

  #call(node: Call, scope: Scope): number {
    const from = this.requires.get(node)
    if (from !== undefined) return this.module(from)
    const { callee, self, given } = partsOf(node)
    if (callee.type === 'MemberExpression' && !callee.computed) {
      const key = keyOf(callee.property, false)
      if (key === 'bind') return this.of(callee.object, scope)
      if (key === 'freeze' && (callee.object as { name?: string }).name === 'Object')
        return this.of(given?.[0], scope)
    }
    const called = callee.type === 'Super' ? this.named('super()', scope) : this.of(callee, scope)
    if (called === UNKNOWN) return UNKNOWN
    this.#calls.add(node)
    const isSuper = callee.type === 'Super' || self?.type === 'Super'
    return this.add([
      node.type === 'NewExpression' ? Op.construct : Op.call,
      called,
      isSuper ? this.named('this', scope) : this.of(self, scope),
      ...(given?.map((each) => this.#argument(unwrap(each), scope)) ?? [SPREAD]),
    ])
  }

  /** Only what the callee could call in its turn. */
  #argument(node: Node, scope: Scope): number {
    if (node.type === 'SpreadElement') return SPREAD
    if (node.type === 'Identifier' && node.name === 'undefined') return ABSENT
    if (!isFunction(node)) return MAY_BE_CALLED.has(node.type) ? this.of(node, scope) : UNKNOWN
    if (this.#callbacks.has(scope.within)) return UNKNOWN
    const callback = this.of(node, scope)
    if (callback !== UNKNOWN) this.#callbacks.add(callback)
    return callback
  }
}

const MAY_BE_CALLED = new Set(['Identifier', 'MemberExpression', 'ClassExpression'])
