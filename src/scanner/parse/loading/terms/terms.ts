// Turns an expression into a term. A local variable has no term of its own, and is replaced by its initialiser: in
// `const b = a.x; b()`, the callee is "member `x` of `a`".
import type { Node } from 'oxc-parser'
import {
  UNDEFINED,
  Op,
  OWN_EXPORTS,
  Slot,
  SPREAD,
  UNKNOWN,
  type CallTerm,
  type MemberTerms,
} from '../../../../facts/loading'
import { keyOf, stringOf, unwrap, type ClassNode, type FunctionNode, type NodeOf } from '../../readers/nodes'
import { builtInOf, RETURNS_ARRAY, CREATES_ARRAY, methodOf, callPartsOf, type CallOrTagNode } from './calls'
import { DefinitionTerms } from './definitions'
import { OPERATIONS, termOfOperation } from './operations'
import type { ScopedVariable, LexicalScope } from './scope'

export class TermBuilder extends DefinitionTerms {
  readonly #calls = new Map<Node, number>()

  constructor(
    /** The import's index, for each `require` call and for each `import()`. */
    readonly requires: ReadonlyMap<Node, number>,
    readonly dynamicImports: ReadonlyMap<Node, number>,
  ) {
    super()
  }

  of(wrapped: Node | null | undefined, scope: LexicalScope): number {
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
        const key = this.keyIn(node, scope)
        const isModule = node.object.type === 'Identifier' && node.object.name === 'module'
        if (node.object.type === 'MetaProperty' && (key === 'main' || key === 'vitest'))
          return key === 'main' ? this.add([Op.isMain]) : this.literal(false)
        if (isModule && key === 'exports' && !scope.find('module')) return this.module(OWN_EXPORTS)
        return key === undefined ? UNKNOWN : this.member(this.of(node.object, scope), key)
      }
      case 'JSXMemberExpression':
        return this.member(this.of(node.object, scope), node.property.name)
      case 'TSQualifiedName':
        return this.member(this.of(node.left, scope), node.right.name)
      case 'AssignmentExpression': {
        const isExports = this.isExports(this.of(node.left, scope))
        if (isExports) return this.module(OWN_EXPORTS)
        return node.operator === '=' ? this.of(node.right, scope) : this.mutable(this.of(node.right, scope))
      }
      case 'AwaitExpression': {
        const importIndex = this.dynamicImports.get(unwrap(node.argument))
        return importIndex === undefined ? this.awaitedCallOf(node.argument, scope) : this.module(importIndex)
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
        return this.cached(node, () => this.#object(node, scope, false))
      case 'TSModuleDeclaration':
        return this.namespace(node, scope)
      case 'CallExpression':
      case 'NewExpression':
      case 'TaggedTemplateExpression':
        return this.cached(node, () => this.#call(node, scope))
      default:
        return node && OPERATIONS.has(node.type) ? termOfOperation(node, scope, this) : UNKNOWN
    }
  }

  named(name: string, scope: LexicalScope): number {
    const local = scope.find(name)
    if (!local)
      return name === 'exports' ? this.module(OWN_EXPORTS) : name === 'undefined' ? UNDEFINED : UNKNOWN
    return local.isTopLevel ? this.name(name) : (local.term ?? this.#termOfLocal(local))
  }

  /** The term of a value that nothing else can change: an argument, or the right side of a destructuring. */
  ofUnshared(wrapped: Node | null | undefined, scope: LexicalScope): number {
    const node = wrapped && unwrap(wrapped)
    if (node?.type === 'SpreadElement') return SPREAD
    if (node?.type !== 'ObjectExpression') return this.of(node, scope)
    return this.cached(node, () => this.#object(node, scope, true))
  }

  /** The term of the call that a node makes, if it can be followed. `of` gives its value, which may be another term. */
  callOf(node: Node, scope: LexicalScope): number | undefined {
    this.of(node, scope)
    return this.#calls.get(node)
  }

  /** The term of a call whose result is awaited or iterated. */
  awaitedCallOf(wrapped: Node, scope: LexicalScope): number {
    const node = unwrap(wrapped)
    const call = node.type === 'CallExpression' ? this.callOf(node, scope) : undefined
    if (call === undefined) return UNKNOWN
    const [, ...parts] = this.list[call] as CallTerm
    return this.add([Op.awaitedCall, ...parts])
  }

  memberPath(term: number, path: readonly string[] | undefined): number {
    return path?.reduce((of, key) => this.member(of, key), term) ?? term
  }

  /** The key of `a.b` or `a['b']`, and of `a[key]` where `key` is a constant string. */
  keyIn({ property, computed }: NodeOf<'MemberExpression'>, scope: LexicalScope): string | undefined {
    if (!computed || property.type !== 'Identifier') return keyOf(property, computed)
    const local = scope.find(property.name)
    return local?.value && !local.isMutable && !local.path?.length ? stringOf(unwrap(local.value)) : undefined
  }

  #termOfLocal(local: ScopedVariable): number {
    const { parameter, value, path, scope, isMutable } = local
    local.term = UNKNOWN
    let whole =
      parameter === undefined ? this.of(value, scope) : this.parameter(scope.enclosingFunction, parameter)
    if (parameter !== undefined && value)
      whole = this.choice(this.equals(whole, UNDEFINED), this.of(value, scope), whole, whole)
    const term = this.memberPath(whole, path)
    return (local.term = isMutable ? this.mutable(term) : term)
  }

  #object({ properties }: NodeOf<'ObjectExpression'>, scope: LexicalScope, isUnshared: boolean): number {
    const members: MemberTerms = []
    const isFresh = isUnshared && properties.every((each) => each.type === 'Property' && !each.computed)
    let base = UNKNOWN
    for (const each of properties) {
      if (each.type !== 'Property') base = this.of(each.argument, scope)
      else if (isFresh || !OPERATIONS.has(each.value.type))
        this.addMember(members, keyOf(each.key, each.computed), each.kind, this.of(each.value, scope))
    }
    if (members.length === 0) return this.mutable(base)
    return this.add(
      isFresh
        ? [Op.object, scope.enclosingFunction, members, base, true]
        : [Op.object, scope.enclosingFunction, members, base],
    )
  }

  #call(node: CallOrTagNode, scope: LexicalScope): number {
    const importIndex = this.requires.get(node)
    if (importIndex !== undefined) return this.module(importIndex)
    const { callee, thisArgument, args } = callPartsOf(node, scope)
    const builtIn = builtInOf(node, scope)
    const method = methodOf(node)
    if (CREATES_ARRAY.test(builtIn)) return this.add([Op.array])
    if (builtIn === 'Object.freeze') return this.of(args![0], scope)
    if (builtIn === 'Object.assign') return this.#objectAssign(args!, scope)
    if (method?.key === 'bind') return this.#boundFunction(method.owner, args!.length > 1, scope)

    const calleeTerm = callee.type === 'Super' ? this.named('super()', scope) : this.of(callee, scope)
    if (calleeTerm < 0) return UNKNOWN
    const isSuper = callee.type === 'Super' || thisArgument?.type === 'Super'
    const owner = isSuper ? this.named('this', scope) : this.of(thisArgument, scope)
    const call = this.add([
      node.type === 'NewExpression' ? Op.construct : Op.call,
      calleeTerm,
      owner,
      ...(args?.map((each) => this.ofUnshared(each, scope)) ?? [SPREAD]),
    ])
    this.#calls.set(node, call)
    if (!method || !RETURNS_ARRAY.test(method.key)) return call
    return this.choice(this.unary(Op.isArray, owner), owner, call, call)
  }

  /** The term of `f.bind(…)`. Bound arguments shift those of a later call, so then all arguments count as unknown. */
  #boundFunction(target: Node, hasArguments: boolean, scope: LexicalScope): number {
    const term = this.of(target, scope)
    return hasArguments ? this.forwardingFunction(term, scope) : term
  }

  /** The term of `Object.assign(…)`: its first argument, with the members of the object literals after it. */
  #objectAssign([first, ...others]: readonly Node[], scope: LexicalScope): number {
    const members = others.flatMap((each) => {
      const term = this.list[this.of(each, scope)]
      return term?.[0] === Op.object ? term[Slot.ownMembers] : []
    })
    const base = this.of(first, scope)
    return members.length > 0
      ? this.add([Op.object, scope.enclosingFunction, members, base])
      : this.mutable(base)
  }
}
