// Reads the tags of a Vue template, and the names that it can use although no script declares them as variables: those
// of `v-for` and slots, props, and the members of the options API. None of these names is an auto-import.
import type { Node, Program } from 'oxc-parser'
import { addIfNew } from '../../../support/collections'
import { dottedName, keyOf, stringOf } from '../readers/nodes'
import { childrenOf } from '../walk/children'

/** An opening or a closing tag. The first alternative skips `{{ a < b }}`. */
const ELEMENT = /\{\{.*?\}\}|<(\/?)([A-Za-z][\w.-]*)((?:"[^"]*"|'[^']*'|[^"'>])*)>/gs
/** `is="Name"`, `is="vue:Name"` and `:is="'Name'"`. */
const NAMED_BY_IS = /\s(?:is="(?:vue:)?|(?::|v-bind:)is="')([\w-]+)['"]/
const PUG_TAG = /(?<=^[ \t]*|[\w)]: )[A-Za-z][\w-]*(?=[(.#:\s])(?!\s*=)/gm
/** The variables of `v-for="(row, i) in rows"` (group 1), or of a slot as in `#item="{ row }"` (group 2). */
const TEMPLATE_VARIABLES =
  /[\s(]v-for\s*=\s*["'](.*?)\s(?:in|of)\s|[\s(](?:v-slot|#)[^\s=>]*\s*=\s*("[^"]*"|'[^']*')/gs

export interface VueTemplate {
  tags: { name: string; offset: number }[]
  /** Whether a `v-for` or a slot's props declare the name at that offset. */
  declares(name: string, offset: number): boolean
}

const variablesIn = (attributes: string): string[] =>
  [...attributes.matchAll(TEMPLATE_VARIABLES)].flatMap(
    ([, loop, slot]) => (loop ?? slot!).match(/[\w$]+/g) ?? [],
  )

export function readVueTemplate(markup: string): VueTemplate {
  const tags: VueTemplate['tags'] = []
  const scopes: { tag: string; names: string[]; start: number; end: number }[] = []
  const open: typeof scopes = []
  for (const { 0: whole, 1: slash, 2: tag, 3: attributes = '', index } of markup.matchAll(ELEMENT)) {
    if (tag === undefined) continue
    if (slash) {
      // An element such as `<br>` has no end tag, and ends with its parent.
      const at = open.findLastIndex((each) => each.tag === tag)
      if (at !== -1) open.splice(at)[0]!.end = index
      continue
    }
    tags.push({ name: NAMED_BY_IS.exec(attributes)?.[1] ?? tag, offset: index + 1 })
    const scope = { tag, names: variablesIn(attributes), start: index, end: index + whole.length }
    if (scope.names.length > 0) scopes.push(scope)
    if (!attributes.endsWith('/')) open.push(scope)
  }
  if (/<template[^>]*\slang\s*=\s*["']?pug/.test(markup)) {
    for (const { 0: name, index } of markup.matchAll(PUG_TAG)) tags.push({ name, offset: index })
    scopes.push({ tag: '', names: variablesIn(markup), start: 0, end: markup.length })
  }
  const declares = (name: string, offset: number): boolean =>
    scopes.some(({ names, start, end }) => offset >= start && offset < end && names.includes(name))
  return { tags, declares }
}

/** The options whose members a template can use by name. */
const INSTANCE_OPTIONS = /^(?:props|inject|computed|methods|data|setup|asyncData|components)$/

/** The names that a component gives its template: props, models, and the members of options such as `data`. */
export function instanceNames(program: Program): Set<string | undefined> {
  const names = new Set<string | undefined>()
  const all = descendants(program)
  const seen = new Set<Node>()
  /** Adds the keys of an object or a type, or the strings of an array. */
  const addKeys = (node: Node | null | undefined): void => {
    if (!node || !addIfNew(seen, node)) return
    if (node.type === 'Property' || node.type === 'TSPropertySignature' || node.type === 'TSMethodSignature')
      return void names.add(keyOf(node.key, node.computed))
    if (node.type === 'Literal') return void names.add(stringOf(node))
    if (node.type === 'Identifier') {
      const isType = (each: Node): boolean =>
        (each.type === 'TSInterfaceDeclaration' || each.type === 'TSTypeAliasDeclaration') &&
        each.id.name === node.name
      return all.filter(isType).forEach(addKeys)
    }
    if (node.type === 'BlockStatement')
      return node.body.filter(({ type }) => type === 'ReturnStatement').forEach(addKeys)
    childrenOf(node).forEach(addKeys)
  }
  for (const node of all) {
    if (node.type === 'CallExpression') {
      const callee = dottedName(node.callee)
      if (callee === 'defineProps') [node.typeArguments, node.arguments[0]].forEach(addKeys)
      if (callee === 'defineModel' && node.arguments[0]) names.add(stringOf(node.arguments[0]))
    }
    if (node.type !== 'ExportDefaultDeclaration') continue
    const options = descendants(node).find(({ type }) => type === 'ObjectExpression')
    for (const each of options ? childrenOf(options) : [])
      if (each.type === 'Property' && INSTANCE_OPTIONS.test(keyOf(each.key, each.computed) ?? ''))
        addKeys(each.value)
  }
  return names
}

function descendants(top: Node): Node[] {
  const nodes = [top]
  for (const node of nodes) for (const child of childrenOf(node)) nodes.push(child)
  return nodes
}
