// Reads the members of classes and interfaces, and the parameters of whatever can be called.
import type { Node } from 'oxc-parser'
import type { DeclarationKind, HeritageExpression, Visibility } from '../../../facts/declarations'
import type { DeclarationList, Traits } from './declaration-list'
import { decoratorsOf } from './decorators'
import { isFunction, keyOf, unwrap, type NodeOf } from './nodes'

interface Named {
  name: string
  start: number
}

interface Signature {
  type: string
  params: Node[]
  async?: boolean
  typeParameters?: Node | null
  body?: Node | null
}

/** The modifiers that members of several kinds share. */
interface Modified {
  type: string
  static?: boolean
  readonly?: boolean
  optional?: boolean
  accessibility?: Visibility | null
}

export class MemberReader {
  /** Overloads, and a getter with its setter, are one declaration. */
  readonly #known = new Map<string, number>()

  constructor(
    private readonly reader: DeclarationList,
    private readonly returnedBy: (callable: Signature, index: number) => HeritageExpression | undefined,
  ) {}

  addCallable(
    kind: DeclarationKind,
    name: Named,
    node: Node,
    signature: Signature,
    traits: Traits,
    statement: Node,
  ): number {
    const { reader } = this
    const own: Traits = {
      ...traits,
      callable: true,
      async: signature.async || undefined,
      generic: signature.typeParameters ? true : undefined,
      ...reader.docs.modifiersAt(statement.start),
    }
    const key = `${traits.parent} ${kind} ${traits.static} ${traits.unbound} ${name.name}`
    const overloaded = this.#known.get(key)
    const index = overloaded ?? reader.add(kind, name, node, own)
    const fact = reader.facts[index]!
    if (overloaded !== undefined) {
      reader.owners.set(node, index)
      Object.assign(fact, signature.body && { ...own, implemented: true }, {
        generic: fact.generic ?? own.generic,
        signatures: (fact.signatures ?? 1) + 1,
      })
    }
    if (signature.body) this.#known.delete(key)
    else this.#known.set(key, index)
    this.#addParameters(signature, index, statement)
    fact.returns = this.returnedBy(signature, index)
    return index
  }

  addClassMembers(
    node: NodeOf<'ClassDeclaration' | 'ClassExpression'>,
    className: Named,
    parent: number,
  ): void {
    let constructor: NodeOf<'MethodDefinition'> | undefined
    for (const member of node.body.body) {
      if (member.type === 'TSIndexSignature') this.reader.facts[parent]!.hasUnlistedMembers = true
      if (!('key' in member)) continue
      const name = this.#nameOf(member)
      const traits = { ...this.#modifiers(member, name.name), parent }
      if (!('kind' in member)) this.#addProperty(name, member, member.value, traits)
      else if (member.kind === 'get' || member.kind === 'set') this.#addAccessor(name, member, traits)
      else {
        const kind = member.kind === 'constructor' ? 'constructor' : 'method'
        this.addCallable(kind, name, member, member.value, traits, member)
        if (kind === 'constructor') constructor = member as NodeOf<'MethodDefinition'>
      }
    }
    if (constructor) this.#addConstructedProperties(constructor.value, parent)
    else {
      const name = { name: 'constructor', start: className.start }
      this.reader.add('constructor', name, undefined, { parent, implicit: true, callable: true })
    }
    if (this.reader.isJavaScript && this.#assignsMore(node, parent))
      this.reader.facts[parent]!.hasUnlistedMembers = true
  }

  /** Whether the class may assign to a property that is not among its children. */
  #assignsMore({ start, end }: Node, parent: number): boolean {
    const { text, facts } = this.reader
    const names = new Set(facts.slice(parent).flatMap((fact) => (fact.parent === parent ? fact.name : [])))
    const assignments = text.slice(start, end).matchAll(/\bthis\.([\w$]+)\s*(?:\?\?|\|\|)?=(?!=)/g)
    return [...assignments].some(([, name]) => !names.has(name!))
  }

  addSignatures(members: Node[], parent: number): void {
    for (const member of members) {
      if (member.type === 'TSIndexSignature') this.reader.facts[parent]!.hasUnlistedMembers = true
      else if (member.type === 'TSConstructSignatureDeclaration') {
        this.addCallable(
          'constructor',
          { name: 'constructor', start: member.start },
          member,
          member,
          { parent },
          member,
        )
      } else if (member.type === 'TSPropertySignature' || member.type === 'TSMethodSignature') {
        const name = this.#nameOf(member)
        const traits = { ...this.#modifiers(member, name.name), parent }
        if (member.type === 'TSPropertySignature') this.#addProperty(name, member, null, traits)
        else if (member.kind === 'method') this.addCallable('method', name, member, member, traits, member)
        else this.#addAccessor(name, member, traits)
      }
    }
  }

  #addProperty(name: Named, node: Node, initial: Node | null, traits: Traits): void {
    const value = initial && unwrap(initial)
    const own = {
      ...traits,
      initializer: value ? true : undefined,
      ...this.reader.docs.modifiersAt(node.start),
    }
    if (isFunction(value)) this.addCallable('property', name, node, value, own, node)
    else this.reader.add('property', name, node, own)
  }

  #addAccessor(name: Named, node: Node & { kind: string }, traits: Traits): void {
    const key = `${traits.parent} accessor ${traits.static} ${name.name}`
    const twin = this.#known.get(key)
    const readonly = (node.kind === 'get' && twin === undefined) || undefined
    const index =
      twin ??
      this.reader.add('property', name, node, { ...traits, ...this.reader.docs.modifiersAt(node.start) })
    const fact = this.reader.facts[index]!
    const { decorators, decoratorArguments } = fact.decorators ? fact : traits
    Object.assign(fact, { readonly, decorators, decoratorArguments })
    this.reader.owners.set(node, index)
    this.#known.set(key, index)
  }

  /** Parameter properties, and in JavaScript what the constructor assigns to `this`. */
  #addConstructedProperties({ params, body }: NodeOf<'MethodDefinition'>['value'], parent: number): void {
    const { reader } = this
    for (const node of params) {
      if (node.type !== 'TSParameterProperty') continue
      const { name, initializer } = this.#parameter(node)
      const optional = 'optional' in node.parameter && node.parameter.optional ? true : undefined
      reader.add('property', name, node, {
        ...this.#modifiers(node, name.name),
        parent,
        initializer,
        optional,
      })
    }
    if (!reader.isJavaScript) return
    const names = new Set(
      reader.facts.slice(parent).flatMap((fact) => (fact.parent === parent && !fact.static ? fact.name : [])),
    )
    for (const statement of body?.body ?? []) {
      const assignment = statement.type === 'ExpressionStatement' ? statement.expression : undefined
      if (assignment?.type !== 'AssignmentExpression' || assignment.left.type !== 'MemberExpression') continue
      const { object, property, computed } = assignment.left
      const name = object.type === 'ThisExpression' ? keyOf(property, computed) : undefined
      if (name === undefined || names.has(name)) continue
      names.add(name)
      const traits = { parent, initializer: true, ...reader.docs.modifiersAt(statement.start) }
      reader.add('property', { name, start: property.start }, undefined, traits)
    }
  }

  #addParameters({ params }: Signature, parent: number, statement: Node): void {
    const documented = this.reader.docs.parametersAt(statement.start)
    const written = params.filter((node) => node.type !== 'Identifier' || node.name !== 'this')
    const { signatures } = this.reader.facts[parent]!
    written.forEach((node, at) => {
      const { name, optional, initializer, isPattern } = this.#parameter(node)
      const doc = isPattern ? documented[at] : documented.find((each) => each.name === name.name)
      const traits = {
        parent,
        initializer,
        optional: optional || doc?.optional || undefined,
        signature: signatures && signatures - 1,
        ...decoratorsOf(node, this.reader.text),
      }
      this.reader.add('parameter', isPattern ? { ...name, name: `#${at}` } : name, undefined, traits)
    })
  }

  #parameter(written: Node): { name: Named; optional: boolean; initializer?: true; isPattern: boolean } {
    const node = written.type === 'TSParameterProperty' ? written.parameter : written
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

  #nameOf({ key, computed }: { key: Node; computed: boolean }): Named {
    return {
      name: keyOf(key, computed) ?? `[${this.reader.text.slice(key.start, key.end)}]`,
      start: key.start,
    }
  }

  #modifiers(member: Modified, name: string): Traits {
    return {
      visibility: name.startsWith('#') ? 'private' : (member.accessibility ?? undefined),
      static: member.static || undefined,
      abstract: member.type.startsWith('TSAbstract') || undefined,
      readonly: member.readonly || undefined,
      optional: member.optional || undefined,
      ...decoratorsOf(member, this.reader.text),
    }
  }
}
