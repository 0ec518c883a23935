// Turns the listed names that a file uses, and does not declare, into the imports that its build will add.
import type { Node, Program } from 'oxc-parser'
import type { Component } from '../../../support/component'
import type { ImportReader } from '../readers/imports'
import { camelCase, type MarkupName } from '../readers/markup'
import type { NodeOf } from '../readers/nodes'
import type { FreeName } from '../walk/scopes'
import { isCommonGlobal, NATIVE_TAGS, VUE_TAGS } from './built-in-names'
import type { AutoImportLists } from './lists'
import type { NameSource } from './forwarded-names'
import { instanceNames, readVueTemplate } from './vue-template'

/** The build replaces this call by the component. */
const RESOLVED_TAG = /(?<=\bresolveComponent\(\s*['"`])[\w-]+(?=['"`])/g
/** What a template's expressions have besides the names of variables. */
const NOT_A_VARIABLE = /^(?:\$.*|true|false|null|in|of|typeof|instanceof|new|as|void|this)$/

interface Parsed {
  path: string
  program: Program
  imports: ImportReader
  component?: Component
  markupNames?: readonly MarkupName[]
  /** The names in the file's code that it does not declare, in the order of their uses. */
  free: readonly FreeName[]
  isDeclared(name: string): boolean
}

/** A use that one of the lists may explain. */
interface Candidate extends FreeName {
  of: 'names' | 'tags'
  /** Where there is no list, it suggests that one is needed. */
  isUnknown: boolean
}

/** Adds the imports to the file's facts and to its tree, and returns the names that they declare. */
export function addAutoImports(parsed: Parsed, listed: AutoImportLists): string[] {
  const { program, imports, free } = parsed
  const candidates = [
    ...free.map((each): Candidate => ({
      ...each,
      of: 'names',
      isUnknown: !each.isType && !isCommonGlobal(each.name),
    })),
    ...usesInMarkup(parsed),
  ].sort((a, b) => a.offset - b.offset)

  const found = new Map<string, Candidate & { source: NameSource }>()
  for (const each of candidates) {
    const source = listed.find(each.of, each.name)
    // A listed type says nothing of a global value with the same name.
    if (!source || listed.isOwn(source) || (source.typeOnly && !each.isType)) continue
    if (found.get(each.name)?.isType !== false) found.set(each.name, { ...each, source })
  }
  const statements = [...found.values()].flatMap(({ name, offset, isType, of, source }) => {
    const node = importStatement(name, source, offset, isType)
    // Nuxt loads `<LazyChart>` only when it is shown.
    const isLazy = of === 'tags' && /^Lazy[A-Z]/.test(name) && listed.find(of, name.slice(4)) !== undefined
    Object.assign(imports.facts[imports.addStatic(node)]!, { kind: 'auto-import', lazy: isLazy || undefined })
    return isLazy ? [] : [node]
  })
  program.body.splice(
    program.body.findLastIndex(({ type }) => type === 'ImportDeclaration') + 1,
    0,
    ...statements,
  )

  for (const { kind, missing, module } of listed.scopes) {
    if (!missing) continue
    const written = imports.nodes[imports.facts.findIndex(({ specifier }) => specifier === module)]
    const unknown = candidates.find((each) => each.of === kind && each.isUnknown && !found.has(each.name))
    const offset = written?.start ?? unknown?.offset
    if (offset !== undefined)
      imports.addFromText({ specifier: missing.list, kind: 'auto-import', offset, names: [] })
  }
  return [...found.keys()]
}

function usesInMarkup({ path, program, component, markupNames = [], isDeclared }: Parsed): Candidate[] {
  if (!component) return []
  const { code, markup } = component
  const template = path.endsWith('.vue') ? readVueTemplate(markup) : undefined
  const instance = template && instanceNames(program)
  const isOwn = (name: string): boolean => isDeclared(name) || instance?.has(name) === true

  const names = markupNames.flatMap(({ name: dotted, offset, isCalled }): Candidate[] => {
    const name = dotted.split('.', 1)[0]!
    if (markup[offset - 1] === '<' || isOwn(name) || template?.declares(name, offset)) return []
    const use = { name, offset, isType: false, isUnknown: false }
    // `v-focus` is the directive `vFocus`, which may be listed with the components.
    if (markup.startsWith('v-', offset))
      return [
        { ...use, of: 'names' },
        { ...use, of: 'tags' },
      ]
    const isUnknown =
      (isCalled || template !== undefined) && !NOT_A_VARIABLE.test(name) && !isCommonGlobal(name)
    return [{ ...use, of: 'names', isUnknown }]
  })
  const resolved = [code, markup].flatMap((text) =>
    [...text.matchAll(RESOLVED_TAG)].map(({ 0: name, index }) => ({ name, offset: index })),
  )
  const tags = (template ? [...template.tags, ...resolved] : []).flatMap(
    ({ name: written, offset }): Candidate[] => {
      const camel = camelCase(written)
      const name = camel[0]!.toUpperCase() + camel.slice(1)
      if (NATIVE_TAGS.has(written) || isOwn(name) || isDeclared(camel) || isDeclared(name.split('.', 1)[0]!))
        return []
      return [{ name, offset, isType: false, of: 'tags', isUnknown: !VUE_TAGS.test(name) }]
    },
  )
  return [...names, ...tags]
}

/** `import { name as local } from 'specifier'`, with no width, at the first use. */
function importStatement(
  local: string,
  source: NameSource,
  offset: number,
  isType: boolean,
): NodeOf<'ImportDeclaration'> {
  const at = (node: object): Node => ({ ...node, start: offset, end: offset }) as Node
  const specifier = at({
    type: source.name === '*' ? 'ImportNamespaceSpecifier' : 'ImportSpecifier',
    imported: at({ type: 'Identifier', name: source.name }),
    local: at({ type: 'Identifier', name: local }),
  })
  return at({
    type: 'ImportDeclaration',
    importKind: isType ? 'type' : 'value',
    specifiers: [specifier],
    source: at({ type: 'Literal', value: source.specifier }),
    attributes: [],
  }) as NodeOf<'ImportDeclaration'>
}
