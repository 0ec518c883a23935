// Reads the members of classes and interfaces, and the parameters of whatever can be called.
import type { Node } from 'oxc-parser'
import type { DeclarationKind, HeritageExpression, Visibility } from '../../../facts/declarations'
import type { DeclarationFields, DeclarationList, DeclaredName } from './declaration-list'
import { decoratorsOf } from './decorators'
import { isFunction, keyOf, unwrap, type ClassNode, type NodeOf } from './nodes'

/** A function, a method's value, or a signature in an interface. */
interface SignatureNode {
  type: string
  params: Node[]
  async?: boolean
  typeParameters?: Node | null
  body?: Node | null
}

/** The modifiers that members of several kinds share. */
interface MemberModifiers {
  type: string
  static?: boolean
  readonly?: boolean
  optional?: boolean
  accessibility?: Visibility | null
}

export class MemberReader {
  /** The declarations that a later node may merge into: overloads are one declaration, as are a getter and its setter. */
  readonly #mergeable = new Map<string, number>()

  constructor(
    private readonly list: DeclarationList,
    private readonly readReturned: (callable: SignatureNode, index: number) => HeritageExpression | undefined,
  ) {}

  /** Adds a function, a method or a constructor with its parameters. Its JSDoc stands before `statement`. */
  addCallable(
    kind: DeclarationKind,
    name: DeclaredName,
    node: Node,
    signature: SignatureNode,
    fields: DeclarationFields,
    statement: Node,
  ): number {
    const { list } = this
    const allFields: DeclarationFields = {
      ...fields,
      callable: true,
      async: signature.async || undefined,
      generic: signature.typeParameters ? true : undefined,
      ...list.docs.modifiersAt(statement.start),
    }
    const key = `${fields.parent} ${kind} ${fields.static} ${fields.unbound} ${name.name}`
    const overloaded = this.#mergeable.get(key)
    const index = overloaded ?? list.add(kind, name, node, allFields)
    const fact = list.facts[index]!
    if (overloaded !== undefined) {
      list.owners.set(node, index)
      Object.assign(fact, signature.body && { ...allFields, implemented: true }, {
        generic: fact.generic ?? allFields.generic,
        signatures: (fact.signatures ?? 1) + 1,
      })
    }
    // The implementation comes last, so nothing merges into it.
    if (signature.body) this.#mergeable.delete(key)
    else this.#mergeable.set(key, index)
    this.#addParameters(signature, index, statement)
    fact.returns = this.readReturned(signature, index)
    return index
  }

  addClassMembers(node: ClassNode, className: DeclaredName, parent: number): void {
    let constructor: NodeOf<'MethodDefinition'> | undefined
    for (const member of node.body.body) {
      if (member.type === 'TSIndexSignature') this.list.facts[parent]!.hasUnlistedMembers = true
      if (!('key' in member)) continue
      const name = this.#nameOf(member)
      const fields = { ...this.#modifiers(member, name.name), parent }
      if (!('kind' in member)) this.#addProperty(name, member, member.value, fields)
      else if (member.kind === 'get' || member.kind === 'set') this.#addAccessor(name, member, fields)
      else {
        const kind = member.kind === 'constructor' ? 'constructor' : 'method'
        this.addCallable(kind, name, member, member.value, fields, member)
        if (kind === 'constructor') constructor = member as NodeOf<'MethodDefinition'>
      }
    }
    if (constructor) this.#addConstructorProperties(constructor.value, parent)
    else {
      const name = { name: 'constructor', start: className.start }
      this.list.add('constructor', name, undefined, { parent, implicit: true, callable: true })
    }
    if (this.list.isJavaScript && this.#assignsUnlistedProperty(node, parent))
      this.list.facts[parent]!.hasUnlistedMembers = true
  }

  /** Whether the text of a class has `this.a = …` for an `a` that is not among its members. */
  #assignsUnlistedProperty({ start, end }: Node, parent: number): boolean {
    const { text, facts } = this.list
    const names = new Set(facts.slice(parent).flatMap((fact) => (fact.parent === parent ? fact.name : [])))
    const assignments = text.slice(start, end).matchAll(/\bthis\.([\w$]+)\s*(?:\?\?|\|\|)?=(?!=)/g)
    return [...assignments].some(([, name]) => !names.has(name!))
  }

  /** Adds the members of an interface or of an object type. */
  addTypeMembers(members: Node[], parent: number): void {
    for (const member of members) {
      if (member.type === 'TSIndexSignature') this.list.facts[parent]!.hasUnlistedMembers = true
      else if (member.type === 'TSConstructSignatureDeclaration') {
        const name = { name: 'constructor', start: member.start }
        this.addCallable('constructor', name, member, member, { parent }, member)
      } else if (member.type === 'TSPropertySignature' || member.type === 'TSMethodSignature') {
        const name = this.#nameOf(member)
        const fields = { ...this.#modifiers(member, name.name), parent }
        if (member.type === 'TSPropertySignature') this.#addProperty(name, member, null, fields)
        else if (member.kind === 'method') this.addCallable('method', name, member, member, fields, member)
        else this.#addAccessor(name, member, fields)
      }
    }
  }

  #addProperty(name: DeclaredName, node: Node, initializer: Node | null, fields: DeclarationFields): void {
    const value = initializer && unwrap(initializer)
    const allFields = {
      ...fields,
      initializer: value ? true : undefined,
      ...this.list.docs.modifiersAt(node.start),
    }
    if (isFunction(value)) this.addCallable('property', name, node, value, allFields, node)
    else this.list.add('property', name, node, allFields)
  }

  /** A getter and its setter are one property, which is readonly if it has only the getter. */
  #addAccessor(name: DeclaredName, node: Node & { kind: string }, fields: DeclarationFields): void {
    const key = `${fields.parent} accessor ${fields.static} ${name.name}`
    const otherAccessor = this.#mergeable.get(key)
    const readonly = (node.kind === 'get' && otherAccessor === undefined) || undefined
    const index =
      otherAccessor ??
      this.list.add('property', name, node, { ...fields, ...this.list.docs.modifiersAt(node.start) })
    const fact = this.list.facts[index]!
    const { decorators, decoratorArguments } = fact.decorators ? fact : fields
    Object.assign(fact, { readonly, decorators, decoratorArguments })
    this.list.owners.set(node, index)
    this.#mergeable.set(key, index)
  }

  /** Adds the properties that a constructor makes: `constructor(private a)`, and in JavaScript `this.a = …`. */
  #addConstructorProperties({ params, body }: NodeOf<'MethodDefinition'>['value'], parent: number): void {
    const { list } = this
    for (const node of params) {
      if (node.type !== 'TSParameterProperty') continue
      const { name, initializer } = this.#readParameter(node)
      const optional = 'optional' in node.parameter && node.parameter.optional ? true : undefined
      list.add('property', name, node, {
        ...this.#modifiers(node, name.name),
        parent,
        initializer,
        optional,
      })
    }
    if (!list.isJavaScript) return
    const names = new Set(
      list.facts.slice(parent).flatMap((fact) => (fact.parent === parent && !fact.static ? fact.name : [])),
    )
    for (const statement of body?.body ?? []) {
      const assignment = statement.type === 'ExpressionStatement' ? statement.expression : undefined
      if (assignment?.type !== 'AssignmentExpression' || assignment.left.type !== 'MemberExpression') continue
      const { object, property, computed } = assignment.left
      const name = object.type === 'ThisExpression' ? keyOf(property, computed) : undefined
      if (name === undefined || names.has(name)) continue
      names.add(name)
      const fields = { parent, initializer: true, ...list.docs.modifiersAt(statement.start) }
      list.add('property', { name, start: property.start }, undefined, fields)
    }
  }

  #addParameters({ params }: SignatureNode, parent: number, statement: Node): void {
    const documented = this.list.docs.parametersAt(statement.start)
    const declared = params.filter((node) => node.type !== 'Identifier' || node.name !== 'this')
    const { signatures } = this.list.facts[parent]!
    declared.forEach((node, at) => {
      const { name, optional, initializer, isPattern } = this.#readParameter(node)
      const doc = isPattern ? documented[at] : documented.find((each) => each.name === name.name)
      const fields = {
        parent,
        initializer,
        optional: optional || doc?.optional || undefined,
        signature: signatures && signatures - 1,
        ...decoratorsOf(node, this.list.text),
      }
      // A destructured parameter has no name, and goes by its position: `#0`.
      this.list.add('parameter', isPattern ? { ...name, name: `#${at}` } : name, undefined, fields)
    })
  }

  #readParameter(parameter: Node): {
    name: DeclaredName
    optional: boolean
    initializer?: true
    isPattern: boolean
  } {
    const node = parameter.type === 'TSParameterProperty' ? parameter.parameter : parameter
    const target =
      node.type === 'AssignmentPattern' ? node.left : node.type === 'RestElement' ? node.argument : node
    const isPattern = target.type !== 'Identifier'
    return {
      name: { name: isPattern ? '' : target.name, start: target.start },
      optional: target !== node || ('optional' in node && node.optional === true),
      initializer: node.type === 'AssignmentPattern' || undefined,
      isPattern,
    }
  }

  #nameOf({ key, computed }: { key: Node; computed: boolean }): DeclaredName {
    return {
      name: keyOf(key, computed) ?? `[${this.list.text.slice(key.start, key.end)}]`,
      start: key.start,
    }
  }

  #modifiers(member: MemberModifiers, name: string): DeclarationFields {
    return {
      visibility: name.startsWith('#') ? 'private' : (member.accessibility ?? undefined),
      static: member.static || undefined,
      abstract: member.type.startsWith('TSAbstract') || undefined,
      readonly: member.readonly || undefined,
      optional: member.optional || undefined,
      ...decoratorsOf(member, this.list.text),
    }
  }
}
