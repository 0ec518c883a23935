// The names that a generated file only passes on, and where each comes from. Lists of auto-imports are such files.
import type { Node } from 'oxc-parser'
import { findExcessNesting } from '../limits'
import { loadIn } from '../readers/imports'
import { dottedName, keyOf, stringOf, type NodeOf } from '../readers/nodes'
import { parseSyntax } from '../syntax'
import { childrenOf } from '../walk/children'

/** `name` is as the module behind `specifier` exports it, or `*` for that whole module. */
export interface NameSource {
  specifier: string
  name: string
  typeOnly?: boolean
}

export interface ForwardedNames {
  /** An export that the file declares itself has no source. */
  exports: Map<string, NameSource | undefined>
  /** The specifiers of its `export *`. */
  stars: string[]
  /** In `declare global`. */
  globals: Map<string, NameSource | undefined>
  /** In Vue's `GlobalComponents` and `GlobalDirectives`. */
  components: Map<string, NameSource | undefined>
}

/** None, for a file that does not parse. */
export function readForwardedNames(path: string, text: string): ForwardedNames {
  const passed: ForwardedNames = { exports: new Map(), stars: [], globals: new Map(), components: new Map() }
  const syntax = findExcessNesting(text) === undefined ? parseSyntax(path, text) : undefined
  if (!syntax || 'message' in syntax) return passed
  const imported = new Map<string | undefined, NameSource>()
  for (const node of syntax.program.body) {
    if (node.type !== 'ImportDeclaration') continue
    for (const each of node.specifiers) {
      const whole = each.type === 'ImportDefaultSpecifier' ? 'default' : '*'
      const name = each.type === 'ImportSpecifier' ? keyOf(each.imported, false)! : whole
      imported.set(each.local.name, { specifier: node.source.value, name })
    }
  }

  const read = (node: Node, into: ForwardedNames['exports'] | undefined): void => {
    if (node.type === 'TSModuleDeclaration') {
      for (const each of node.body?.body ?? []) read(each, node.global ? passed.globals : undefined)
    } else if (
      node.type === 'TSInterfaceDeclaration' &&
      /Global(?:Components|Directives)$/.test(node.id.name)
    ) {
      for (const member of node.body.body)
        if (member.type === 'TSPropertySignature')
          passed.components.set(keyOf(member.key, false) ?? '', sourceInType(member.typeAnnotation))
    } else if (node.type === 'ExportNamedDeclaration') {
      if (node.declaration) return read(node.declaration, into)
      for (const { local, exported, exportKind } of node.specifiers) {
        const name = keyOf(local, false)!
        const source = node.source ? { specifier: node.source.value, name } : imported.get(name)
        const typeOnly = node.exportKind === 'type' || exportKind === 'type'
        into?.set(keyOf(exported, false)!, source && { ...source, typeOnly })
      }
    } else if (node.type === 'ExportAllDeclaration') {
      if (!node.exported) passed.stars.push(node.source.value)
      else into?.set(keyOf(node.exported, false)!, { specifier: node.source.value, name: '*' })
    } else if (node.type === 'ExportDefaultDeclaration') {
      into?.set('default', imported.get(dottedName(node.declaration)))
    } else if (node.type === 'VariableDeclaration') {
      for (const { id, init } of node.declarations)
        if (id.type === 'Identifier')
          into?.set(id.name, init ? imported.get(dottedName(init)) : sourceInType(id.typeAnnotation))
    } else if ('id' in node && node.id?.type === 'Identifier' && !into?.has(node.id.name)) {
      const alias = node.type === 'TSTypeAliasDeclaration' ? node.typeAnnotation : undefined
      const source = alias?.type === 'TSImportType' ? sourceInType(alias) : undefined
      into?.set(node.id.name, source && { ...source, typeOnly: true })
    }
  }
  for (const node of syntax.program.body)
    read(node, node.type.startsWith('Export') ? passed.exports : undefined)
  for (const node of syntax.program.body)
    if (node.type === 'ExpressionStatement' && node.expression.type === 'AssignmentExpression')
      readAssignment(dottedName(node.expression.left) ?? '', node.expression.right, passed)
  return passed
}

/** CommonJS: `exports.a = require('./a').a`, and `module.exports =` a required module or an object of such parts. */
function readAssignment(target: string, value: Node, passed: ForwardedNames): void {
  const name = /^(?:module\.)?exports\.([^.]+)$/.exec(target)?.[1]
  const load = loadIn(value)
  const specifier = load?.call.type === 'CallExpression' ? stringOf(load.call.arguments[0]!) : undefined
  const source =
    specifier === undefined
      ? undefined
      : { specifier, name: load!.member ? keyOf(load!.member, false)! : '*' }
  if (name !== undefined) passed.exports.set(name, source)
  if (target !== 'module.exports') return
  if (source?.name === '*') passed.stars.push(source.specifier)
  if (source) passed.exports.set('default', source)
  for (const each of value.type === 'ObjectExpression' ? value.properties : []) {
    if (each.type === 'SpreadElement') readAssignment(target, each.argument, passed)
    else readAssignment(`exports.${keyOf(each.key, each.computed)}`, each.value, passed)
  }
}

/** The first `import('./a').b` or `import('./a')['b']` in a type, whatever wraps it. */
function sourceInType(type: Node | null | undefined): NameSource | undefined {
  const pending: [Node | null | undefined, string | undefined][] = [[type, undefined]]
  for (const [node, index] of pending) {
    if (!node) continue
    if (node.type === 'TSImportType') {
      const name = (node.qualifier && dottedName(node.qualifier)?.split('.')[0]) ?? index ?? '*'
      return { specifier: node.source.value, name }
    }
    const literal = node.type === 'TSIndexedAccessType' && (node.indexType as NodeOf<'TSLiteralType'>).literal
    const own = literal ? keyOf(literal, false) : node.type === 'TSTypeQuery' ? index : undefined
    for (const child of childrenOf(node)) pending.push([child, own])
  }
  return undefined
}
