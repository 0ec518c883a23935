// Reads the declarations that a statement makes. Members and parameters are read in members.ts.
import type { Node } from 'oxc-parser'
import type { DeclarationKind, HeritageExpression } from '../../../facts/declarations'
import { DeclarationList, type DeclarationFields, type DeclaredName } from './declaration-list'
import { decoratorsOf } from './decorators'
import { readHeritage, readReturnedHeritage, type HeritageReader } from './heritage'
import { loadCallIn } from './load-calls'
import { MemberReader } from './members'
import {
  boundIdentifiers,
  dottedName,
  isFunction,
  keyOf,
  stringOf,
  unwrap,
  type ClassNode,
  type NodeOf,
} from './nodes'

interface DeclareOptions {
  /** The index of the declaration that it lies in. */
  parent?: number
  /** The `export` statement around the declaration, if any. The JSDoc stands before that. */
  statement?: Node
  exported?: boolean
}

export class DeclarationReader extends DeclarationList {
  readonly #members: MemberReader = new MemberReader(this, (callable, parent) =>
    readReturnedHeritage(callable, (node, readBase) => this.#declareReturnedClass(node, parent, readBase)),
  )

  /** Adds the declarations that a statement makes, and returns their indexes. */
  declare(node: Node, { parent, statement = node, exported }: DeclareOptions = {}): number[] {
    const fields: DeclarationFields = { parent, exported: (exported && parent !== undefined) || undefined }
    const nameOrDefault = (): DeclaredName =>
      'id' in node && node.id?.type === 'Identifier' ? node.id : { name: 'default', start: statement.start }
    switch (node.type) {
      case 'ClassDeclaration':
        return [this.declareClass(node, nameOrDefault(), fields, statement)]
      case 'FunctionDeclaration':
      case 'TSDeclareFunction':
        return [this.#members.addCallable('function', nameOrDefault(), node, node, fields, statement)]
      case 'VariableDeclaration':
        return node.declarations.flatMap((each) =>
          this.#declareVariables(
            each,
            { ...fields, readonly: node.kind === 'const' || undefined },
            statement,
          ),
        )
      case 'TSInterfaceDeclaration': {
        const bases = dottedNamesOf(node.extends.map((base) => base.expression))
        const index = this.add('interface', node.id, node, {
          ...fields,
          generic: isGeneric(node),
          listsMembers: true,
          extends: bases,
        })
        this.#members.addTypeMembers(node.body.body, index)
        return [index]
      }
      case 'TSTypeAliasDeclaration':
        return [this.#declareTypeAlias(node, fields)]
      case 'TSEnumDeclaration': {
        const index = this.add('enum', node.id, node, { ...fields, listsMembers: true })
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
        return node.global || node.id.type === 'Literal' ? [] : [this.#declareNamespace(node, fields)]
      default:
        return this.#declareFlowNode(node, fields)
    }
  }

  /** Declares a value that is exported without a variable of its own, as in `exports.run = () => …`. */
  declareUnbound(name: string, key: Node, value: Node, statement: Node): number {
    return (
      this.owners.get(value) ??
      this.#declareValue({ name, start: key.start }, value, value, { unbound: true }, statement)
    )
  }

  declareClass(
    node: ClassNode,
    name: DeclaredName,
    fields: DeclarationFields,
    statement: Node,
    readBase: HeritageReader = readHeritage,
  ): number {
    const index = this.add('class', name, node, {
      abstract: node.abstract || undefined,
      generic: isGeneric(node),
      listsMembers: true,
      implements: dottedNamesOf(node.implements?.map(({ expression }) => expression) ?? []),
      ...decoratorsOf(node, this.text),
      ...fields,
      ...this.docs.modifiersAt(statement.start),
    })
    this.#members.addClassMembers(node, name, index)
    if (node.superClass) Object.assign(this.facts[index]!, heritageFields(readBase(node.superClass)))
    return index
  }

  /** Declares a class that the function `parent` returns, as a mixin does. */
  #declareReturnedClass(node: ClassNode, parent: number, readBase: HeritageReader): number {
    const name = node.id ?? { name: '(anonymous)', start: node.start }
    const fields = { parent, anonymous: node.id ? undefined : true }
    return this.owners.get(node) ?? this.declareClass(node, name, fields, node, readBase)
  }

  /** The declaration that the comment at this offset documents, or else lies in. */
  ownerOfComment(offset: number): number | undefined {
    // From the end of the comment to the start of the declaration's node.
    const gap = /\*\/\s*(?:(?:export|default|const|let|var)\s+)*/g
    gap.lastIndex = offset
    const next = gap.exec(this.text) ? gap.lastIndex : offset
    const around = [...this.owners].filter(([{ start, end }]) => start <= next && next < end)
    return around.sort(([a], [b]) => b.start - a.start)[0]?.[1]
  }

  /** The indexes of the members of the top-level namespaces with this name. */
  namespaceMembers(name: string): number[] {
    return this.facts.flatMap(({ parent }, index) => {
      const owner = parent === undefined ? undefined : this.facts[parent]
      return owner?.kind === 'namespace' && owner.name === name && owner.parent === undefined ? [index] : []
    })
  }

  #declareVariables(
    node: NodeOf<'VariableDeclarator'>,
    fields: DeclarationFields,
    statement: Node,
  ): number[] {
    // `const a = require('a')` is an import, unless the variable is itself exported.
    if (loadCallIn(node.init) && statement.type === 'VariableDeclaration') return []
    const { id } = node
    if (id.type === 'Identifier') return [this.#declareValue(id, node, node.init, fields, statement)]
    const names = boundIdentifiers(id)
    // The variables share one node, and `owners` keeps the last of them for it.
    const usesOwner = this.facts.length + names.length - 1
    return names.map((each) =>
      this.add('variable', each, node, {
        ...fields,
        initializer: true,
        usesOwner,
        extends: destructuredMemberOf(each, node),
      }),
    )
  }

  /** Declares a named value as a function, a class or a variable, according to its initializer. */
  #declareValue(
    name: DeclaredName,
    node: Node,
    initializer: Node | null,
    fields: DeclarationFields,
    statement: Node,
  ): number {
    const value = initializer && unwrap(initializer)
    const withInitializer = { ...fields, initializer: value ? true : undefined }
    // `module.exports = function run() {}` is named `run`, and not `default`.
    const ownName =
      'id' in (value ?? {}) && name.name === 'default'
        ? (value as NodeOf<'FunctionExpression'>).id
        : undefined
    if (isFunction(value))
      return this.#members.addCallable('function', ownName ?? name, node, value, withInitializer, statement)
    if (value?.type === 'ClassExpression')
      return this.declareClass(value, ownName ?? name, withInitializer, statement)
    const heritage = value?.type === 'ArrayExpression' ? null : value && readHeritage(value)
    return this.add('variable', name, node, {
      ...withInitializer,
      ...(heritage !== null && heritageFields(heritage)),
      value: stringOf(value),
    })
  }

  #declareTypeAlias(node: NodeOf<'TSTypeAliasDeclaration'>, fields: DeclarationFields): number {
    const type = node.typeAnnotation
    const parts = type.type === 'TSIntersectionType' ? type.types : [type]
    const index = this.add('typeAlias', node.id, node, {
      ...fields,
      generic: isGeneric(node),
      listsMembers: type.type === 'TSTypeLiteral' || undefined,
      extends: dottedNamesOf(
        parts.flatMap((part) => (part.type === 'TSTypeReference' ? [part.typeName] : [])),
      ),
    })
    for (const part of parts)
      if (part.type === 'TSTypeLiteral') this.#members.addTypeMembers(part.members, index)
    return index
  }

  #declareNamespace(node: NodeOf<'TSModuleDeclaration'>, fields: DeclarationFields): number {
    // `namespace A.B {}` is B inside A.
    const indexes: number[] = []
    for (const name of dottedName(node.id)!.split('.')) {
      const inner = indexes.length > 0 ? { parent: indexes.at(-1), exported: true } : fields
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

  #declareFlowNode(node: Node, fields: DeclarationFields): number[] {
    const kind = FLOW_KINDS[node.type]
    return kind ? [this.add(kind, (node as NodeOf<'TSEnumDeclaration'>).id, node, fields)] : []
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

function dottedNamesOf(nodes: (Node | undefined)[]): string[] | undefined {
  const names = nodes.flatMap((node) => (node && dottedName(node)) ?? [])
  return names.length > 0 ? names : undefined
}

/** The member that a destructured variable is another name for: `a.b` for the `c` of `const { b: c } = a`. */
function destructuredMemberOf(
  variable: Node,
  { id, init }: NodeOf<'VariableDeclarator'>,
): string[] | undefined {
  const source = init && dottedName(init)
  if (!source || id.type !== 'ObjectPattern') return undefined
  const property = id.properties.find((each) => each.value === variable)
  const key = property?.type === 'Property' ? keyOf(property.key, property.computed) : undefined
  return key === undefined ? undefined : [`${source}.${key}`]
}

function heritageFields(heritage: HeritageExpression): DeclarationFields {
  return typeof heritage === 'string' ? { extends: [heritage] } : { extendsExpression: heritage }
}
