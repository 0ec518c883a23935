// Traverses the tree, and hands each type of node to its collector. This is the hot loop of a scan.
import type { Node } from 'oxc-parser'
import { UseFlag } from '../../../facts/uses'
import { argumentsOf } from '../readers/arguments'
import { dottedName } from '../readers/nodes'
import {
  bindPattern,
  visitDeclarator,
  visitFunction,
  visitModuleSyntax,
  visitNamedType,
  visitNamespace,
} from './bindings'
import { childKeysOf, guessChildKeys, type NodeFields } from './children'
import { BindingFlag } from './scopes'
import { visitAssignment, visitCall, visitCallee, visitJsxTag, visitMember, visitTypeName } from './uses'
import { WalkState } from './walk-state'

export class Walker extends WalkState {
  visit(node: Node | null | undefined): void {
    if (!node) return
    if (node.type === 'Identifier')
      return this.modules.isExportedName(node) ? undefined : this.addUse(node.name, node)
    if (node.type === 'Literal') return
    const { owner, scope } = this
    this.owner = this.declarations.owners.get(node) ?? owner
    this.#dispatch(node)
    this.owner = owner
    this.scope = scope
  }

  visitChildren(node: Node): void {
    const fields = node as unknown as NodeFields
    if ((node as { computed?: boolean }).computed) this.visit(fields.key as Node | undefined)
    for (const key of childKeysOf(node) ?? this.#enterFlowNode(node)) {
      const child = fields[key]
      if (Array.isArray(child)) this.visitAll(child)
      else if (child) this.visit(child)
    }
  }

  #dispatch(node: Node): void {
    switch (node.type) {
      // Code that uses a name
      case 'MemberExpression':
        return visitMember(this, node)
      case 'CallExpression':
      case 'NewExpression':
        return visitCall(this, node)
      case 'TaggedTemplateExpression':
        visitCallee(this, node.tag, dottedName(node.tag), UseFlag.call, argumentsOf(node))
        this.visit(node.typeArguments)
        return this.visit(node.quasi)
      case 'AssignmentExpression':
        return visitAssignment(this, node)
      case 'TSTypeReference':
        return visitTypeName(this, node.typeName, node.typeArguments, BindingFlag.type)
      case 'TSClassImplements':
      case 'TSInterfaceHeritage':
        return visitTypeName(this, node.expression, node.typeArguments, BindingFlag.type)
      case 'TSTypeQuery':
        return visitTypeName(this, node.exprName, node.typeArguments, BindingFlag.value)
      case 'TSIndexSignature':
        return this.visit(node.typeAnnotation)
      case 'JSXOpeningElement':
        return visitJsxTag(this, node)
      case 'JSXOpeningFragment':
        this.runtime.hasJsx = this.runtime.hasJsxFragments = true
        return

      // Code that declares a name or opens a scope
      case 'VariableDeclaration':
        for (const declarator of node.declarations) visitDeclarator(this, declarator, node)
        return
      case 'FunctionDeclaration':
      case 'FunctionExpression':
      case 'ArrowFunctionExpression':
      case 'TSDeclareFunction':
      case 'TSEmptyBodyFunctionExpression':
      case 'TSFunctionType':
      case 'TSConstructorType':
      case 'TSMethodSignature':
      case 'TSCallSignatureDeclaration':
      case 'TSConstructSignatureDeclaration':
        return visitFunction(this, node)
      case 'ClassDeclaration':
      case 'ClassExpression':
        if (!node.declare) this.runtime.classes.push(node)
        return visitNamedType(this, node)
      case 'TSInterfaceDeclaration':
      case 'TSTypeAliasDeclaration':
      case 'TSEnumDeclaration':
        return visitNamedType(this, node)
      case 'TSModuleDeclaration':
        return visitNamespace(this, node)
      case 'CatchClause':
        bindPattern(this, node.param, this.enterScope(false), BindingFlag.value)
        return this.visit(node.body)
      case 'BlockStatement':
      case 'StaticBlock':
      case 'ForStatement':
      case 'ForInStatement':
      case 'ForOfStatement':
      case 'SwitchStatement':
      case 'TSConditionalType':
        this.enterScope(false)
        return this.visitChildren(node)
      case 'TSMappedType':
        this.enterScope(false).bind(node.key.name, BindingFlag.type)
        return this.visitChildren(node)
      case 'TSTypeParameter':
        this.scope.bind(node.name.name, BindingFlag.type)
        return this.visitChildren(node)

      // Code that may import or export
      case 'ExpressionStatement':
      case 'AwaitExpression':
      case 'ImportExpression':
        this.modules.visitExpression(node, this.owner)
        return this.visitChildren(node)
      case 'TSImportType':
        this.modules.imports.addImportType(node, this.owner)
        return this.visit(node.typeArguments)
      case 'ImportDeclaration':
      case 'ExportAllDeclaration':
      case 'ExportNamedDeclaration':
      case 'ExportDefaultDeclaration':
      case 'TSImportEqualsDeclaration':
      case 'TSExportAssignment':
        return visitModuleSyntax(this, node)

      default:
        return this.visitChildren(node)
    }
  }

  /** oxc has no table of Flow's nodes. Records the name that such a node uses or declares, and returns its child keys. */
  #enterFlowNode(node: Node): string[] {
    const { type, id } = node as { type: string; id?: Node }
    const name = type === 'GenericTypeAnnotation' && id ? dottedName(id) : undefined
    if (name) this.addUse(name, node, UseFlag.type, BindingFlag.type)
    else if (id?.type === 'Identifier')
      this.scope.bind(id.name, BindingFlag.valueAndType | BindingFlag.tracked)
    return guessChildKeys(node)
  }
}
