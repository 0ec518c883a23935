// The names that the markup of a Vue, Svelte or Astro file uses. It finds the expressions, and reads their tokens.
import { lazy } from '../../../support/lazy'

const tokenize = lazy<typeof import('js-tokens')>('js-tokens')

export interface MarkupName {
  /** Dotted. */
  name: string
  offset: number
  isCalled: boolean
  /** Unless it may, a name that no script binds is a prop or a block's variable. */
  mayBeGlobal?: boolean
}

type Expression = [code: string, offset: number]

const TAG = /<([A-Za-z][\w.-]*)/g
const VUE_VALUE = /\{\{(.*?)\}\}|\s(?:v-[^\s=]+|[:@#.][^\s=]*|ref)\s*=\s*(?:"([^"]*)"|'([^']*)')/dgs
/** `v-focus` is `vFocus`, `:id` is short for `:id="id"`, and `:[name]` holds an expression. */
const VUE_NAME = /\s(v-[\w-]+)|\s(?:v-bind)?:([\w-]+)(?=\s*\/?>|\s+[^\s=])|[:@#]\[([\w$.]+)\]/dg
const SVELTE_NAME =
  /\s(?:use|transition|in|out|animate):([\w$.]+)|\s(?:bind|class|style):([\w$]+)(?=[\s/>])/dg
const STYLE_BINDING = /\bv-bind\(\s*['"]?([^'")]*)/dg

const GLOBALS =
  /^(?:console|Math|Date|JSON|Intl|Number|String|Object|Array|Map|Set|RegExp|parseInt|parseFloat)\b/
/** A Vue template cannot reach these. */
const HOST_GLOBALS =
  /^(?:window|document|globalThis|process|navigator|localStorage|sessionStorage|fetch|alert|eval)\b/

const camelCase = (name: string): string =>
  name.replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase())

/** What the pattern's one matching group holds, each time. */
function captured(text: string, pattern: RegExp): Expression[] {
  return [...text.matchAll(pattern)].map((match) => {
    const group = match.findIndex((each, at) => at > 0 && each !== undefined)
    return [match[group]!, match.indices![group]![0]]
  })
}

/** What stands in `{…}`, to the brace that closes it. */
function braced(markup: string): Expression[] {
  const found: Expression[] = []
  let depth = 0
  let start = 0
  for (const { 0: brace, index } of markup.matchAll(/[{}]/g)) {
    if (brace === '{' && depth++ === 0) start = index + 1
    else if (brace === '}' && depth > 0 && --depth === 0) found.push([markup.slice(start, index), start])
  }
  return found
}

function namesIn([code, start]: Expression): MarkupName[] {
  const names: MarkupName[] = []
  let offset = start
  let previous = ''
  let open: MarkupName | undefined
  for (const { type, value } of tokenize()(code, { jsx: true })) {
    const at = offset
    offset += value.length
    if (type === 'WhiteSpace' || type === 'LineTerminatorSequence') continue
    const isMember = previous === '.' || previous === '?.'
    if (type === 'IdentifierName' && isMember) {
      if (open) open.name += `.${value}`
    } else if (type === 'IdentifierName') names.push((open = { name: value, offset: at, isCalled: false }))
    else if (value !== '.' && value !== '?.') {
      if (open && value === '(') open.isCalled = true
      // `{ key: value }` names no variable by its key.
      if (open && value === ':' && /[{,]\s*$/.test(code.slice(0, open.offset - start))) names.pop()
      open = undefined
    }
    previous = value
  }
  return names
}

function vueExpressions(markup: string, text: string): Expression[] {
  const tags = [...markup.matchAll(TAG)].flatMap(({ 1: tag, index }): Expression[] => {
    const name = camelCase(tag!)
    // A plain lower-case tag is HTML's.
    if (/^[a-z]\w*$/.test(tag!)) return []
    return [name, name[0]!.toUpperCase() + name.slice(1)].map((each) => [each, index + 1])
  })
  const names = captured(markup, VUE_NAME).map(([name, at]): Expression => [camelCase(name), at])
  return [...tags, ...names, ...captured(markup, VUE_VALUE), ...captured(text, STYLE_BINDING)]
}

function jsxLikeExpressions(markup: string): Expression[] {
  const tags = [...markup.matchAll(TAG)].flatMap(({ 1: tag, index }): Expression[] =>
    /^[A-Z]|\./.test(tag!) ? [[tag!, index + 1]] : [],
  )
  return [...tags, ...captured(markup, SVELTE_NAME), ...braced(markup)]
}

/** `markup` is the file's `text` with all else blanked. */
export function markupNames(path: string, markup: string, text: string): MarkupName[] {
  const isVue = path.endsWith('.vue')
  const names = (isVue ? vueExpressions(markup, text) : jsxLikeExpressions(markup)).flatMap(namesIn)
  for (const each of names)
    each.mayBeGlobal = GLOBALS.test(each.name) || (!isVue && HOST_GLOBALS.test(each.name))
  // In Svelte, `$count` reads the store `count`.
  const stores = path.endsWith('.svelte') ? names.filter(({ name }) => /^\$\w/.test(name)) : []
  return [
    ...names,
    ...stores.map((each) => ({ ...each, name: each.name.slice(1).split('.')[0]!, isCalled: false })),
  ]
}
