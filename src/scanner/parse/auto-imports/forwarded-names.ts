// Reads which names a generated file forwards from other modules, and from where. A list of auto-imports is such a
// file: `declare global { const useCart: typeof import('../composables/cart')['useCart'] }`.
import type { Node } from 'oxc-parser'
import { findExcessNesting } from '../limits'
import { loadCallIn } from '../readers/load-calls'
import { dottedName, keyOf, stringOf, type NodeOf } from '../readers/nodes'
import { parseSyntax } from '../syntax'
import { childrenOf } from '../walk/children'

/** Where a name comes from: the export `name` of the module `specifier`, or `*` for that whole module. */
export interface NameSource {
  specifier: string
  name: string
  typeOnly?: boolean
}

export interface ForwardedNames {
  /** The file's exports. One that the file declares itself has no source. */
  exports: Map<string, NameSource | undefined>
  /** The specifiers of its `export *`. */
  stars: string[]
  /** The names in `declare global`. */
  globals: Map<string, NameSource | undefined>
  /** The names in Vue's `GlobalComponents` and `GlobalDirectives`. */
  components: Map<string, NameSource | undefined>
}

/** A file that does not parse forwards no names. */
export function readForwardedNames(path: string, text: string): ForwardedNames {
  const forwarded: ForwardedNames = {
    exports: new Map(),
    stars: [],
    globals: new Map(),
    components: new Map(),
  }
  const syntax = findExcessNesting(text) === undefined ? parseSyntax(path, text) : undefined
  if (!syntax || 'message' in syntax) return forwarded
  const imported = new Map<string | undefined, NameSource>()
  for (const node of syntax.program.body) {
    if (node.type !== 'ImportDeclaration') continue
    for (const each of node.specifiers) {
      const withoutBraces = each.type === 'ImportDefaultSpecifier' ? 'default' : '*'
      const name = each.type === 'ImportSpecifier' ? keyOf(each.imported, false)! : withoutBraces
      imported.set(each.local.name, { specifier: node.source.value, name })
    }
  }

  const read = (node: Node, into: ForwardedNames['exports'] | undefined): void => {
    if (node.type === 'TSModuleDeclaration') {
      for (const each of node.body?.body ?? []) read(each, node.global ? forwarded.globals : undefined)
    } else if (
      node.type === 'TSInterfaceDeclaration' &&
      /Global(?:Components|Directives)$/.test(node.id.name)
    ) {
      for (const member of node.body.body)
        if (member.type === 'TSPropertySignature')
          forwarded.components.set(keyOf(member.key, false) ?? '', sourceInType(member.typeAnnotation))
    } else if (node.type === 'ExportNamedDeclaration') {
      if (node.declaration) return read(node.declaration, into)
      for (const { local, exported, exportKind } of node.specifiers) {
        const name = keyOf(local, false)!
        const source = node.source ? { specifier: node.source.value, name } : imported.get(name)
        const typeOnly = node.exportKind === 'type' || exportKind === 'type'
        into?.set(keyOf(exported, false)!, source && { ...source, typeOnly })
      }
    } else if (node.type === 'ExportAllDeclaration') {
      if (!node.exported) forwarded.stars.push(node.source.value)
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
    read(node, node.type.startsWith('Export') ? forwarded.exports : undefined)
  for (const node of syntax.program.body)
    if (node.type === 'ExpressionStatement' && node.expression.type === 'AssignmentExpression')
      readAssignment(dottedName(node.expression.left) ?? '', node.expression.right, forwarded)
  return forwarded
}

/** Reads CommonJS: `exports.a = require('./a').a`, `module.exports = require('./a')`, or an object of such values. */
function readAssignment(target: string, value: Node, forwarded: ForwardedNames): void {
  const name = /^(?:module\.)?exports\.([^.]+)$/.exec(target)?.[1]
  const load = loadCallIn(value)
  const specifier = load?.call.type === 'CallExpression' ? stringOf(load.call.arguments[0]!) : undefined
  const source =
    specifier === undefined
      ? undefined
      : { specifier, name: load!.member ? keyOf(load!.member, false)! : '*' }
  if (name !== undefined) forwarded.exports.set(name, source)
  if (target !== 'module.exports') return
  if (source?.name === '*') forwarded.stars.push(source.specifier)
  if (source) forwarded.exports.set('default', source)
  for (const each of value.type === 'ObjectExpression' ? value.properties : []) {
    if (each.type === 'SpreadElement') readAssignment(target, each.argument, forwarded)
    else readAssignment(`exports.${keyOf(each.key, each.computed)}`, each.value, forwarded)
  }
}

/** The first `import('./a').b` or `import('./a')['b']` in a type, whatever wraps it. */
function sourceInType(type: Node | null | undefined): NameSource | undefined {
  // Each node comes with the key of the `[…]` around it.
  const pending: [Node | null | undefined, string | undefined][] = [[type, undefined]]
  for (const [node, key] of pending) {
    if (!node) continue
    if (node.type === 'TSImportType') {
      const name = (node.qualifier && dottedName(node.qualifier)?.split('.')[0]) ?? key ?? '*'
      return { specifier: node.source.value, name }
    }
    const literal = node.type === 'TSIndexedAccessType' && (node.indexType as NodeOf<'TSLiteralType'>).literal
    const childKey = literal ? keyOf(literal, false) : node.type === 'TSTypeQuery' ? key : undefined
    for (const child of childrenOf(node)) pending.push([child, childKey])
  }
  return undefined
}
