// Collects the names that each scope declares: variables, parameters, functions, types, namespaces and imports.
import type { Node } from 'oxc-parser'
import { dottedName, firstNameOf, keyOf, unwrap, type ClassNode, type NodeOf } from '../readers/nodes'
import type { ModuleSyntax } from './module-visitor'
import { BindingFlag, BindingScope } from './scopes'
import { visitInitializer } from './uses'
import type { WalkState } from './walk-state'

/** A function, or a signature or type that has parameters. */
type FunctionLike = Node & {
  params: Node[]
  id?: NodeOf<'Identifier'> | null
  key?: Node
  computed?: boolean
}

type NamedTypeNode =
  ClassNode | NodeOf<'TSInterfaceDeclaration' | 'TSTypeAliasDeclaration' | 'TSEnumDeclaration'>

export function visitDeclarator(
  walk: WalkState,
  node: NodeOf<'VariableDeclarator'>,
  statement: NodeOf<'VariableDeclaration'>,
): void {
  const outerOwner = walk.owner
  const declaration = walk.declarations.owners.get(node)
  walk.owner = declaration ?? outerOwner
  let { scope } = walk
  while (statement.kind === 'var' && !scope.holdsVars) scope = scope.parent!
  const isTopLevel = scope === walk.fileScope
  const role = declaration !== undefined ? 'declaration' : isTopLevel ? 'top-level' : 'local'
  const holdsModule = walk.modules.visitDeclarator(node, walk.owner, role)

  // A variable that holds a module or a class can be named in a type too.
  const isAlsoType = holdsModule || (node.init && unwrap(node.init).type === 'ClassExpression')
  const flags =
    (isAlsoType ? BindingFlag.valueAndType : BindingFlag.value) | (role === 'local' ? 0 : BindingFlag.tracked)
  // `declare const process` describes a global and must not shadow it, so it is bound in a scope that nothing sees.
  if (statement.declare && isTopLevel) scope = new BindingScope(undefined, true)
  bindPattern(walk, node.id, scope, flags)
  visitInitializer(walk, node)
  walk.owner = outerOwner
}

/** Binds the names in a variable's or a parameter's pattern, and visits its types, decorators and default values. */
export function bindPattern(
  walk: WalkState,
  node: Node | null | undefined,
  scope: BindingScope,
  flags: number,
): void {
  if (!node) return
  const { decorators, typeAnnotation } = node as { decorators?: Node[]; typeAnnotation?: Node | null }
  walk.visitAll(decorators)
  walk.visit(typeAnnotation)
  switch (node.type) {
    case 'Identifier': {
      const variable = walk.modules.moduleVariableAt(node)
      if (variable) scope.bindModuleVariable(node.name, variable)
      return scope.bind(node.name, flags)
    }
    case 'ObjectPattern':
      for (const property of node.properties) bindPattern(walk, property, scope, flags)
      return
    case 'ArrayPattern':
      for (const element of node.elements) bindPattern(walk, element, scope, flags)
      return
    case 'Property':
      if (node.computed) walk.visit(node.key)
      return bindPattern(walk, node.value, scope, flags)
    case 'AssignmentPattern':
      walk.visit(node.right)
      return bindPattern(walk, node.left, scope, flags)
    case 'RestElement':
      return bindPattern(walk, node.argument, scope, flags)
    case 'TSParameterProperty': {
      // In `constructor(private db: Db)`, both the constructor and the property use `Db`, so it is visited for each.
      const constructor = walk.owner
      bindPattern(walk, node.parameter, scope, flags)
      walk.owner = walk.declarations.owners.get(node) ?? constructor
      bindPattern(walk, node.parameter, scope, flags)
      walk.owner = constructor
    }
  }
}

export function visitFunction(walk: WalkState, node: FunctionLike): void {
  const { typeParameters, returnType, body } = node as unknown as Record<string, Node | null | undefined>
  // The name of a function expression is visible only inside it.
  const isExpression = node.type === 'FunctionExpression'
  if (node.computed) walk.visit(node.key)
  if (node.id && !isExpression) {
    const tracked = walk.declarations.owners.has(node) ? BindingFlag.tracked : 0
    walk.scope.bind(node.id.name, BindingFlag.value | tracked)
  }
  const scope = walk.enterScope(true)
  if (node.id && isExpression) scope.bind(node.id.name, BindingFlag.value)
  walk.visit(typeParameters)
  for (const parameter of node.params) bindPattern(walk, parameter, scope, BindingFlag.value)
  walk.visit(returnType)
  if (body?.type === 'BlockStatement') walk.visitAll(body.body)
  else walk.visit(body)
}

/** Visits a class, an interface, a type alias or an enum. */
export function visitNamedType(walk: WalkState, node: NamedTypeNode): void {
  const { declarations, owner: parent, scope: outerScope } = walk
  const isExpression = node.type === 'ClassExpression'
  // Those at the top level are declarations already. One inside a function becomes a declaration here.
  if (node.id && !declarations.owners.has(node)) {
    walk.owner = isExpression
      ? declarations.declareClass(node, node.id, { parent }, node)
      : declarations.declare(node, { parent })[0]
  }
  const isOnlyType = node.type === 'TSInterfaceDeclaration' || node.type === 'TSTypeAliasDeclaration'
  const flags = (isOnlyType ? BindingFlag.type : BindingFlag.valueAndType) | BindingFlag.tracked
  const innerScope = walk.enterScope(false)
  if (node.id) (isExpression ? innerScope : outerScope).bind(node.id.name, flags)
  if (node.type === 'TSEnumDeclaration')
    for (const { id } of node.body.members) innerScope.bind(keyOf(id, false) ?? '', BindingFlag.value)
  walk.visitChildren(node)
}

/** Visits `namespace A`, `declare module 'a'` or `declare global`. */
export function visitNamespace(walk: WalkState, node: NodeOf<'TSModuleDeclaration'>): void {
  const { facts } = walk.declarations
  const { id } = node
  if (id.type === 'Literal') walk.declaredModules.push(id.value)
  else if (node.global) walk.declaredModules.push('\0global')
  else walk.scope.bind(firstNameOf(dottedName(id)!), BindingFlag.valueAndType | BindingFlag.tracked)
  const firstInside = facts.length
  walk.enterScope(true).augmentedModule = walk.modules.visitAugmentation(node)
  walk.visitAll(node.body?.body)
  // The types inside `declare global` and `declare module` belong to something else, and not to this file.
  if (node.global || id.type === 'Literal') for (const fact of facts.slice(firstInside)) fact.parent ??= -1
}

export function visitModuleSyntax(walk: WalkState, node: ModuleSyntax): void {
  const flags = BindingFlag.valueAndType | BindingFlag.tracked | BindingFlag.imported
  walk.modules.visitStatement(node, walk.scope === walk.fileScope)
  if (node.type === 'ImportDeclaration')
    for (const { local } of node.specifiers) walk.scope.bind(local.name, flags)
  else if (node.type === 'TSImportEqualsDeclaration') {
    const reference = node.moduleReference
    walk.scope.bind(node.id.name, flags)
    if (reference.type !== 'TSExternalModuleReference')
      walk.addUse(dottedName(reference)!, reference, 0, BindingFlag.valueAndType)
  } else if (node.type === 'TSExportAssignment') walk.visit(node.expression)
  else if (node.type !== 'ExportAllDeclaration') walk.visit(node.declaration)
}
