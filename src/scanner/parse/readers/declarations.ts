// Reads the declarations that a statement makes. Members and parameters are read in members.ts.
import type { Node } from 'oxc-parser'
import type { DeclarationKind, HeritageExpression } from '../../../facts/declarations'
import { DeclarationList, type Named, type Traits } from './declaration-list'
import { decoratorsOf } from './decorators'
import { loadIn } from './imports'
import { readMade, readReturned, type ClassNode } from './heritage'
import { MemberReader } from './members'
import { boundIdentifiers, dottedName, isFunction, keyOf, stringOf, unwrap, type NodeOf } from './nodes'

export interface Placement {
  parent?: number
  /** The statement around the declaration, whose JSDoc is the declaration's. */
  statement?: Node
  exported?: boolean
}

export class DeclarationReader extends DeclarationList {
  readonly #members: MemberReader = new MemberReader(this, (callable, parent) =>
    readReturned(callable, (node, read) => this.#returnedClass(node, parent, read)),
  )

  /** Gives the indexes of what the node declares: none, if it is no declaration. */
  declare(node: Node, { parent, statement = node, exported }: Placement = {}): number[] {
    const traits: Traits = { parent, exported: (exported && parent !== undefined) || undefined }
    const named = (): Named =>
      'id' in node && node.id?.type === 'Identifier' ? node.id : { name: 'default', start: statement.start }
    switch (node.type) {
      case 'ClassDeclaration':
        return [this.declareClass(node, named(), traits, statement)]
      case 'FunctionDeclaration':
      case 'TSDeclareFunction':
        return [this.#members.addCallable('function', named(), node, node, traits, statement)]
      case 'VariableDeclaration':
        return node.declarations.flatMap((each) =>
          this.#variables(each, { ...traits, readonly: node.kind === 'const' || undefined }, statement),
        )
      case 'TSInterfaceDeclaration': {
        const bases = namesOf(node.extends.map((base) => base.expression))
        const index = this.add('interface', node.id, node, {
          ...traits,
          generic: isGeneric(node),
          listsMembers: true,
          extends: bases,
        })
        this.#members.addSignatures(node.body.body, index)
        return [index]
      }
      case 'TSTypeAliasDeclaration':
        return [this.#typeAlias(node, traits)]
      case 'TSEnumDeclaration': {
        const index = this.add('enum', node.id, node, { ...traits, listsMembers: true })
        for (const member of node.body.members) {
          const name = { name: keyOf(member.id, false) ?? '', start: member.start }
          this.add('property', name, undefined, {
            parent: index,
            readonly: true,
            initializer: member.initializer ? true : undefined,
            value: stringOf(member.initializer),
          })
        }
        return [index]
      }
      case 'TSModuleDeclaration':
        return node.global || node.id.type === 'Literal' ? [] : [this.#namespace(node, traits)]
      default:
        return this.#flowDeclaration(node, traits)
    }
  }

  /** A value that is exported without a variable of its own. */
  declareUnbound(name: string, at: Node, value: Node, statement: Node): number {
    return (
      this.owners.get(value) ??
      this.#value({ name, start: at.start }, value, value, { unbound: true }, statement)
    )
  }

  declareClass(
    node: NodeOf<'ClassDeclaration' | 'ClassExpression'>,
    name: Named,
    traits: Traits,
    statement: Node,
    read: (base: Node) => HeritageExpression = readMade,
  ): number {
    const index = this.add('class', name, node, {
      abstract: node.abstract || undefined,
      generic: isGeneric(node),
      listsMembers: true,
      implements: namesOf(node.implements?.map((contract) => contract.expression) ?? []),
      ...decoratorsOf(node, this.text),
      ...traits,
      ...this.docs.modifiersAt(statement.start),
    })
    this.#members.addClassMembers(node, name, index)
    if (node.superClass) Object.assign(this.facts[index]!, baseOf(read(node.superClass)))
    return index
  }

  #returnedClass(node: ClassNode, parent: number, read: (base: Node) => HeritageExpression): number {
    const name = node.id ?? { name: '(anonymous)', start: node.start }
    const traits = { parent, anonymous: node.id ? undefined : true }
    return this.owners.get(node) ?? this.declareClass(node, name, traits, node, read)
  }

  /** The declaration that the comment at this offset documents, or else lies in. */
  ownerOfComment(offset: number): number | undefined {
    const lead = /\*\/\s*(?:(?:export|default|const|let|var)\s+)*/g
    lead.lastIndex = offset
    const next = lead.exec(this.text) ? lead.lastIndex : offset
    const around = [...this.owners].filter(([{ start, end }]) => start <= next && next < end)
    return around.sort(([a], [b]) => b.start - a.start)[0]?.[1]
  }

  namespaceMembers(name: string): number[] {
    return this.facts.flatMap(({ parent }, index) => {
      const owner = parent === undefined ? undefined : this.facts[parent]
      return owner?.kind === 'namespace' && owner.name === name && owner.parent === undefined ? [index] : []
    })
  }

  #variables(node: NodeOf<'VariableDeclarator'>, traits: Traits, statement: Node): number[] {
    // `const a = require('a')` is an import, unless the variable is itself exported.
    if (loadIn(node.init) && statement.type === 'VariableDeclaration') return []
    const { id } = node
    if (id.type === 'Identifier') return [this.#value(id, node, node.init, traits, statement)]
    const names = boundIdentifiers(id)
    const usesAt = this.facts.length + names.length - 1
    return names.map((each) =>
      this.add('variable', each, node, {
        ...traits,
        initializer: true,
        usesOwner: usesAt,
        extends: takenAs(each, node),
      }),
    )
  }

  #value(name: Named, node: Node, initial: Node | null, traits: Traits, statement: Node): number {
    const value = initial && unwrap(initial)
    const given = { ...traits, initializer: value ? true : undefined }
    const own =
      'id' in (value ?? {}) && name.name === 'default'
        ? (value as NodeOf<'FunctionExpression'>).id
        : undefined
    if (isFunction(value))
      return this.#members.addCallable('function', own ?? name, node, value, given, statement)
    if (value?.type === 'ClassExpression') return this.declareClass(value, own ?? name, given, statement)
    const made = value?.type === 'ArrayExpression' ? null : value && readMade(value)
    return this.add('variable', name, node, {
      ...given,
      ...(made !== null && baseOf(made)),
      value: stringOf(value),
    })
  }

  #typeAlias(node: NodeOf<'TSTypeAliasDeclaration'>, traits: Traits): number {
    const type = node.typeAnnotation
    const parts = type.type === 'TSIntersectionType' ? type.types : [type]
    const index = this.add('typeAlias', node.id, node, {
      ...traits,
      generic: isGeneric(node),
      listsMembers: type.type === 'TSTypeLiteral' || undefined,
      extends: namesOf(parts.flatMap((part) => (part.type === 'TSTypeReference' ? [part.typeName] : []))),
    })
    for (const part of parts)
      if (part.type === 'TSTypeLiteral') this.#members.addSignatures(part.members, index)
    return index
  }

  #namespace(node: NodeOf<'TSModuleDeclaration'>, traits: Traits): number {
    // `namespace A.B {}` is B inside A.
    const indexes: number[] = []
    for (const name of dottedName(node.id)!.split('.')) {
      const inner = indexes.length > 0 ? { parent: indexes.at(-1), exported: true } : traits
      indexes.push(
        this.add('namespace', { name, start: node.id.start }, node, { ...inner, listsMembers: true }),
      )
    }
    for (const statement of node.body?.body ?? []) {
      const exported = statement.type === 'ExportNamedDeclaration'
      const inner = exported ? statement.declaration : statement
      if (inner)
        this.declare(inner, { parent: indexes.at(-1), statement, exported: exported || node.declare })
    }
    return indexes[0]!
  }

  #flowDeclaration(node: Node, traits: Traits): number[] {
    const kind = FLOW_KINDS[node.type]
    return kind ? [this.add(kind, (node as NodeOf<'TSEnumDeclaration'>).id, node, traits)] : []
  }
}

const FLOW_KINDS: Record<string, DeclarationKind | undefined> = {
  TypeAlias: 'typeAlias',
  OpaqueType: 'typeAlias',
  InterfaceDeclaration: 'interface',
  EnumDeclaration: 'enum',
  ComponentDeclaration: 'function',
  HookDeclaration: 'function',
}

function isGeneric(node: { typeParameters?: Node | null }): true | undefined {
  return node.typeParameters ? true : undefined
}

function namesOf(nodes: (Node | undefined)[]): string[] | undefined {
  const names = nodes.flatMap((node) => (node && dottedName(node)) ?? [])
  return names.length > 0 ? names : undefined
}

/** `a.b` for the `c` of `const { b: c } = a`. */
function takenAs(variable: Node, { id, init }: NodeOf<'VariableDeclarator'>): string[] | undefined {
  const source = init && dottedName(init)
  if (!source || id.type !== 'ObjectPattern') return undefined
  const property = id.properties.find((each) => each.value === variable)
  const key = property?.type === 'Property' ? keyOf(property.key, property.computed) : undefined
  return key === undefined ? undefined : [`${source}.${key}`]
}

function baseOf(made: HeritageExpression): Traits {
  return typeof made === 'string' ? { extends: [made] } : { extendsExpression: made }
}
