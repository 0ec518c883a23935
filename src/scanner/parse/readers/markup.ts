// What the markup of a Vue, Svelte or Astro file uses and loads. Its expressions are not all JavaScript, as in
// `{#each rows as row}`, so names are taken from their text. Only calls are parsed.
import type { Node } from 'oxc-parser'
import type { CallArguments } from '../../../facts/uses'
import { blankNonCode } from '../../../support/code/blank-non-code'
import { parseExpression } from '../syntax'
import { argumentsOf } from './arguments'

export interface MarkupName {
  /** Dotted. */
  name: string
  offset: number
  isCalled: boolean
  given?: CallArguments
  /** Unless it may, a name that no script binds is a prop or a block's variable. */
  mayBeGlobal?: boolean
}

/** Without the text of its strings and comments. */
type Expression = [code: string, offset: number]

const TAG = /<([A-Za-z][\w.-]*)/g
const VUE_VALUE =
  /\{\{(.*?)\}\}|[\s(,](?:v-[^\s=]+|[:@#][^\s=]*|(?<=\s)(?:\.[^\s=]*|ref))\s*=\s*(?:"([^"]*)"|'([^']*)')/dgs
/** `v-focus` is `vFocus`, `:id` is short for `:id="id"`, and `:[name]` holds an expression. */
const VUE_NAME = /\s(v-[\w-]+)|\s(?:v-bind)?:([\w-]+)(?=\s*\/?>|\s+[^\s=])|[:@#]\[([\w$.]+)\]/dg
const SVELTE_NAME =
  /\s(?:use|transition|in|out|animate):([\w$.]+)|\s(?:bind|class|style):([\w$]+)(?=[\s/>])/dg
const STYLE_BINDING = /\bv-bind\(\s*['"]?([^'")]*)/dg
const WORD = String.raw`[\p{ID_Start}_$][\p{ID_Continue}$]*`
/** With the colon or the bracket that follows. It starts at no member, though it may at a spread. */
const DOTTED_NAME = new RegExp(
  String.raw`(?=${WORD})(?<![\p{ID_Continue}$#]|(?<!\.)\.\s*)(${WORD}(?:\s*[?!]?\.\s*${WORD})*)(?=\s*(?:\?\.)?([(:])|)`,
  'gu',
)
const LOAD =
  /(?<![\w$.])(?:import(?:\.meta\.\w+)?|require(?:\.context)?|new\s+(?:URL|(?:Shared)?Worker))\s*(?:<[^()]*>)?\(/g

const GLOBALS =
  /^(?:console|Math|Date|JSON|Intl|Number|String|Object|Array|Map|Set|RegExp|parseInt|parseFloat)\b/
/** A Vue template cannot reach these. */
const HOST_GLOBALS =
  /^(?:window|document|globalThis|process|navigator|localStorage|sessionStorage|fetch|alert|eval)\b/

export const camelCase = (name: string): string =>
  name.replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase())

/** What the pattern's one matching group holds, each time. */
function captured(text: string, pattern: RegExp): Expression[] {
  return [...text.matchAll(pattern)].map((match) => {
    const group = match.findIndex((each, at) => at > 0 && each !== undefined)
    return [match[group]!, match.indices![group]![0]]
  })
}

/** The end of the brackets that open just before `from`. */
function closingAfter(code: string, from: number): number {
  let end = from
  for (let depth = 1; depth > 0 && end < code.length; end++)
    depth += code[end] === '(' ? 1 : code[end] === ')' ? -1 : 0
  return end
}

function argumentsAfter([code, start]: Expression, index: number, text: string): CallArguments | undefined {
  const open = code.indexOf('(', index)
  const written = `f${text.slice(start + open, start + closingAfter(code, open + 1))}`
  const call = parseExpression(written, 0, written.length)
  return call?.type === 'CallExpression' ? argumentsOf(call) : undefined
}

function namesIn([code, start]: Expression, text: string): MarkupName[] {
  return [...code.matchAll(DOTTED_NAME)].flatMap(({ 1: name, 2: next, index }) => {
    // `{ key: value }` names no variable by its key.
    const isKey = next === ':' && /[{,]$/.test(code.slice(0, index).trimEnd())
    const isCalled = next === '('
    const given = isCalled ? argumentsAfter([code, start], index, text) : undefined
    return isKey ? [] : { name: name!.replace(/[\s?!]/g, ''), offset: start + index, isCalled, given }
  })
}

/** The calls in an expression that may load a file. */
function loadsIn([code, start]: Expression, text: string): Node[] {
  return [...code.matchAll(LOAD)].flatMap(({ 0: head, index }) => {
    const end = closingAfter(code, index + head.length)
    return parseExpression(text, start + index, start + end) ?? []
  })
}

function vueExpressions(markup: string, text: string): Expression[] {
  const tags = [...markup.matchAll(TAG)].flatMap(({ 1: tag, index }): Expression[] => {
    const name = camelCase(tag!)
    // A plain lower-case tag is HTML's.
    if (/^[a-z]\w*$/.test(tag!)) return []
    return [name, name[0]!.toUpperCase() + name.slice(1)].map((each) => [each, index + 1])
  })
  const names = captured(markup, VUE_NAME).map(([name, at]): Expression => [camelCase(name), at])
  const values = [...captured(markup, VUE_VALUE), ...captured(text, STYLE_BINDING)]
  return [...tags, ...names, ...values.map(([code, at]): Expression => [blankNonCode(code), at])]
}

function jsxLikeExpressions(markup: string): Expression[] {
  const tags = [...markup.matchAll(TAG)].flatMap(({ 1: tag, index }): Expression[] =>
    /^[A-Z]|\./.test(tag!) ? [[tag!, index + 1]] : [],
  )
  return [...tags, ...captured(markup, SVELTE_NAME), [blankNonCode(markup, 'markup'), 0]]
}

/** `markup` is the file's `text` with all else blanked. */
export function readMarkup(
  path: string,
  markup: string,
  text: string,
): { names: MarkupName[]; loads: Node[] } {
  const isVue = path.endsWith('.vue')
  const expressions = isVue ? vueExpressions(markup, text) : jsxLikeExpressions(markup)
  const names = expressions.flatMap((each) => namesIn(each, text))
  for (const each of names)
    each.mayBeGlobal = GLOBALS.test(each.name) || (!isVue && HOST_GLOBALS.test(each.name))
  // In Svelte, `$count` reads the store `count`.
  const stores = path.endsWith('.svelte') ? names.filter(({ name }) => /^\$\w/.test(name)) : []
  const read = stores.map((each) => ({
    ...each,
    name: each.name.slice(1).split('.')[0]!,
    isCalled: false,
    given: undefined,
  }))
  return { names: [...names, ...read], loads: expressions.flatMap((each) => loadsIn(each, text)) }
}
