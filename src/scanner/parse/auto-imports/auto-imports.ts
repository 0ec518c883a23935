// This folder turns auto-imports into ordinary imports. With Nuxt or an unplugin package, code uses `useCart()` or
// `<CartIcon>` without importing it, and the build adds the import. The framework records those names in generated
// lists (lists.ts). A name that a file uses, does not declare and finds in a list gets an import statement in the
// file's tree.
import type { Node, Program } from 'oxc-parser'
import type { AutoImportScope } from '../../../facts/auto-imports'
import type { Component } from '../../../support/component'
import type { ImportReader } from '../readers/imports'
import { camelCase, type MarkupName } from '../readers/markup'
import { firstNameOf, type NodeOf } from '../readers/nodes'
import type { FreeName } from '../walk/use-collector'
import { isCommonGlobal, NATIVE_TAGS, VUE_TAGS } from './built-in-names'
import type { AutoImportLists } from './lists'
import type { NameSource } from './forwarded-names'
import { instanceNames, readVueTemplate } from './vue-template'

/** The name in `resolveComponent('CartIcon')`. The build replaces that call by the component. */
const RESOLVED_TAG = /(?<=\bresolveComponent\(\s*['"`])[\w-]+(?=['"`])/g
/** The words in a template's expressions that are no variables: keywords, and Vue's own names such as `$event`. */
const NOT_A_VARIABLE = /^(?:\$.*|true|false|null|in|of|typeof|instanceof|new|as|void|this)$/

interface AutoImportInput {
  path: string
  program: Program
  imports: ImportReader
  component?: Component
  markupNames?: readonly MarkupName[]
  /** The names in the file's code that it does not declare, in the order of their uses. */
  free: readonly FreeName[]
  isDeclared(name: string): boolean
}

/** A use of a name that may be an auto-import. */
interface AutoImportCandidate extends FreeName {
  kind: AutoImportScope['kind']
  /** It is no well-known global or tag either. If the list is missing, this is a sign that the file needs it. */
  isUnknown: boolean
}

/** Adds the imports to the file's facts and to its tree, and returns the names that they declare. */
export function addAutoImports(file: AutoImportInput, lists: AutoImportLists): string[] {
  const { program, imports, free } = file
  const candidates = [
    ...free.map((each): AutoImportCandidate => ({
      ...each,
      kind: 'names',
      isUnknown: !each.isType && !isCommonGlobal(each.name),
    })),
    ...candidatesInMarkup(file),
  ].sort((a, b) => a.offset - b.offset)

  const found = new Map<string, AutoImportCandidate & { source: NameSource }>()
  for (const each of candidates) {
    const source = lists.find(each.kind, each.name)
    // A type in the list does not explain a value with the same name, which is then a global.
    if (!source || lists.isSameFile(source) || (source.typeOnly && !each.isType)) continue
    // The import stands at the first use as a value, if there is one.
    if (found.get(each.name)?.isType !== false) found.set(each.name, { ...each, source })
  }
  const statements = [...found.values()].flatMap(({ name, offset, isType, kind, source }) => {
    const node = importStatement(name, source, offset, isType)
    // Nuxt loads `<LazyChart>` only when it is shown.
    const isLazy = kind === 'tags' && /^Lazy[A-Z]/.test(name) && lists.find(kind, name.slice(4)) !== undefined
    Object.assign(imports.facts[imports.addStatic(node)]!, { kind: 'auto-import', lazy: isLazy || undefined })
    return isLazy ? [] : [node]
  })
  program.body.splice(
    program.body.findLastIndex(({ type }) => type === 'ImportDeclaration') + 1,
    0,
    ...statements,
  )

  // A file that seems to need a missing list gets an import of that list. It will not resolve, so rules report that
  // they cannot check the file, and do not pass it unseen.
  for (const { kind, missing, module } of lists.scopes) {
    if (!missing) continue
    const moduleImport = imports.nodes[imports.facts.findIndex(({ specifier }) => specifier === module)]
    const unknown = candidates.find((each) => each.kind === kind && each.isUnknown && !found.has(each.name))
    const offset = moduleImport?.start ?? unknown?.offset
    if (offset !== undefined)
      imports.addFromText({ specifier: missing.list, kind: 'auto-import', offset, names: [] })
  }
  return [...found.keys()]
}

function candidatesInMarkup({
  path,
  program,
  component,
  markupNames = [],
  isDeclared,
}: AutoImportInput): AutoImportCandidate[] {
  if (!component) return []
  const { code, markup } = component
  const template = path.endsWith('.vue') ? readVueTemplate(markup) : undefined
  const instance = template && instanceNames(program)
  const isLocal = (name: string): boolean => isDeclared(name) || instance?.has(name) === true

  const names = markupNames.flatMap(({ name: dotted, offset, isCalled }): AutoImportCandidate[] => {
    const name = firstNameOf(dotted)
    if (markup[offset - 1] === '<' || isLocal(name) || template?.declares(name, offset)) return []
    const use = { name, offset, isType: false, isUnknown: false }
    // `v-focus` is the directive `vFocus`, which may be listed with the components.
    if (markup.startsWith('v-', offset))
      return [
        { ...use, kind: 'names' },
        { ...use, kind: 'tags' },
      ]
    const isUnknown =
      (isCalled || template !== undefined) && !NOT_A_VARIABLE.test(name) && !isCommonGlobal(name)
    return [{ ...use, kind: 'names', isUnknown }]
  })
  const resolvedTags = [code, markup].flatMap((text) =>
    [...text.matchAll(RESOLVED_TAG)].map(({ 0: name, index }) => ({ name, offset: index })),
  )
  const tags = (template ? [...template.tags, ...resolvedTags] : []).flatMap(
    ({ name: written, offset }): AutoImportCandidate[] => {
      const camel = camelCase(written)
      const name = camel[0]!.toUpperCase() + camel.slice(1)
      if (NATIVE_TAGS.has(written) || isLocal(name) || isDeclared(camel) || isDeclared(firstNameOf(name)))
        return []
      return [{ name, offset, isType: false, kind: 'tags', isUnknown: !VUE_TAGS.test(name) }]
    },
  )
  return [...names, ...tags]
}

/** Makes the node of `import { name as local } from 'specifier'`. It starts and ends at the offset of the use. */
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
