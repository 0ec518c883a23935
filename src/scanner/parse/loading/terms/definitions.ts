// The terms of functions, classes and namespaces, and the scopes inside them.
import type { Node } from 'oxc-parser'
import {
  Op,
  Slot,
  SPREAD,
  THIS,
  UNKNOWN,
  type ClassTerm,
  type FunctionTerm,
  type MemberTerms,
} from '../../../../facts/loading'
import { remember } from '../../../../support/collections'
import {
  dottedName,
  isFunction,
  keyOf,
  unwrap,
  type ClassNode,
  type FunctionNode,
  type NodeOf,
} from '../../readers/nodes'
import { forEachBoundName, namesExportedBy, LexicalScope } from './scope'
import { TermTable } from './term-table'

/** Code that has a term but has not been walked yet: a function, or the initialisers of a class's fields. */
export interface PendingBody {
  term: FunctionTerm
  scope: LexicalScope
  code: FunctionNode | Node[]
}

export const parametersOf = ({ params }: FunctionNode): Node[] =>
  params
    .map((each) => (each.type === 'TSParameterProperty' ? each.parameter : each))
    .filter((each) => each.type !== 'Identifier' || each.name !== 'this')

export const isField = (node: Node): node is NodeOf<'PropertyDefinition' | 'AccessorProperty'> =>
  node.type === 'PropertyDefinition' || node.type === 'AccessorProperty'

export abstract class DefinitionTerms extends TermTable {
  /** A function gets here only when a term refers to it, so code that cannot run at load is mostly never walked. */
  readonly pendingBodies: PendingBody[] = []
  /** For `a = new A()`, where `a` is a top-level variable: the term of the instance, by the variable's name. */
  readonly instances = new Map<string, number>()
  /** For the term of each method, the instance members of its class, so that `this.a = …` can add to them. */
  readonly #instanceMembers = new Map<number, MemberTerms>()
  readonly #termsByNode = new Map<Node, number>()
  readonly #scopes = new Map<Node, LexicalScope>()

  abstract of(node: Node | null | undefined, scope: LexicalScope): number
  abstract named(name: string, scope: LexicalScope): number

  /** The scope of a namespace's body, or of a class's static initialisers. */
  scopeInside(node: ClassNode | NodeOf<'TSModuleDeclaration'>, outer: LexicalScope): LexicalScope {
    return remember(this.#scopes, node, () => {
      const scope = outer.inner()
      if (node.type === 'TSModuleDeclaration') return scope.hoist(node.body?.body ?? [], true)
      const itself = { value: node, scope: outer }
      if (node.id) scope.bind(node.id.name, itself)
      scope.bind('this', itself)
      for (const name of ['super', 'super()']) scope.bind(name, { value: node.superClass, scope: outer })
      return scope
    })
  }

  /** Notes `this.a = new A()`, `B.a = new A()` or `a = new A()`, so that later calls on it can be followed. */
  noteInstance(target: number, classTerm: number): void {
    const term = this.list[target]
    const instance = this.member(classTerm, 'prototype')
    if (term?.[0] === Op.name) this.instances.set(term[1], instance)
    if (term?.[0] !== Op.member) return
    const owner = this.list[term[1]]!
    const isThis = owner[0] === Op.parameter && owner[2] === THIS
    const members = isThis
      ? this.#instanceMembers.get(owner[1])
      : owner[0] === Op.class && owner[Slot.ownMembers]
    if (members) this.addMember(members, term[2], 'field', instance)
  }

  protected cached(node: Node, make: () => number): number {
    return this.#termsByNode.get(node) ?? this.#cache(node, make())
  }

  protected addMember(members: MemberTerms, key: string | undefined, kind: string, term: number): void {
    const isAccessor = kind === 'get' || kind === 'set'
    if (key !== undefined && term >= 0) members.push([isAccessor ? `${kind} ${key}` : key, term])
  }

  /** The term of `(...args) => callee(...args)`. */
  protected forwardingFunction(callee: number, scope: LexicalScope): number {
    if (callee < 0) return UNKNOWN
    const call = this.add([Op.call, callee, UNKNOWN, SPREAD])
    return this.add([Op.function, scope.enclosingFunction, [0, call, 0, 0], call, []])
  }

  /** `isMethod` gives an arrow function its own `this`, so that one in a class field is treated like a method. */
  protected function(node: FunctionNode, outer: LexicalScope, isMethod: boolean = false): number {
    if (!node.body) return UNKNOWN
    return this.cached(node, () => {
      const scope = this.#queueBody(node, outer, isMethod || node.type !== 'ArrowFunctionExpression')
      if (node.type === 'FunctionExpression' && node.id)
        scope.bind(node.id.name, { term: scope.enclosingFunction })
      parametersOf(node).forEach((pattern, parameter) => {
        const value = pattern.type === 'AssignmentPattern' ? pattern.right : undefined
        forEachBoundName(pattern, ({ name }, path) => scope.bind(name, path && { parameter, path, value }))
      })
      return scope.enclosingFunction
    })
  }

  protected class(node: ClassNode, outer: LexicalScope): number {
    const known = this.#termsByNode.get(node)
    if (known !== undefined) return known
    const term: ClassTerm = [Op.class, outer.enclosingFunction, [], UNKNOWN, [], UNKNOWN, UNKNOWN]
    const index = this.#cache(node, this.add(term))
    term[Slot.base] = this.of(node.superClass, outer)
    const statics = this.scopeInside(node, outer)
    const instances = statics.inner()
    instances.bind('this')
    instances.bind('super', { value: node.superClass, path: ['prototype'], scope: outer })
    const fields: Node[] = []
    for (const member of node.body.body) {
      if (!(member.type === 'MethodDefinition' || isField(member)) || !member.value) continue
      const kind = isField(member) ? 'field' : member.kind
      const value = unwrap(member.value)
      const scope = member.static ? statics : instances
      const valueTerm = isFunction(value) ? this.function(value, scope, true) : this.of(value, scope)
      const members = term[member.static ? Slot.ownMembers : Slot.instanceMembers]
      if (kind === 'constructor') term[Slot.constructor] = valueTerm
      else this.addMember(members, keyOf(member.key, member.computed), kind, valueTerm)
      if (isFunction(value) && !member.static) this.#instanceMembers.set(valueTerm, members)
      if (kind === 'field' && !member.static && !isFunction(value) && value.type !== 'Literal')
        fields.push(value)
    }
    if (fields.length > 0) term[Slot.fields] = this.#queueBody(fields, instances, true).enclosingFunction
    return index
  }

  protected namespace(node: NodeOf<'TSModuleDeclaration'>, outer: LexicalScope): number {
    if (this.#termsByNode.has(node)) return this.#termsByNode.get(node)!
    const members: MemberTerms = []
    let term = this.add([Op.object, outer.enclosingFunction, members, UNKNOWN])
    for (const key of dottedName(node.id)?.split('.').slice(1).reverse() ?? [])
      term = this.add([Op.object, outer.enclosingFunction, [[key, term]], UNKNOWN])
    this.#cache(node, term)
    const scope = this.scopeInside(node, outer)
    for (const name of node.body?.body.flatMap(namesExportedBy) ?? [])
      this.addMember(members, name, 'field', this.named(name, scope))
    return term
  }

  #cache(node: Node, term: number): number {
    this.#termsByNode.set(node, term)
    return term
  }

  #queueBody(code: PendingBody['code'], outer: LexicalScope, hasThis: boolean): LexicalScope {
    const term: FunctionTerm = [Op.function, outer.enclosingFunction, [], UNKNOWN, []]
    const scope = new LexicalScope(outer, this.add(term))
    if (hasThis) scope.bind('this', { parameter: THIS })
    this.pendingBodies.push({ term, scope, code })
    return scope
  }
}
