// Finds the names that the markup of a Vue, Svelte or Astro file uses, and the files that it loads. Not every
// expression there is JavaScript (`{#each rows as row}`), so names are matched in the text. Only calls are parsed.
import type { Node } from 'oxc-parser'
import type { CallArguments } from '../../../facts/uses'
import { blankNonCode } from '../../../support/code/blank-non-code'
import { parseExpression } from '../syntax'
import { argumentsOf } from './arguments'
import { firstNameOf } from './nodes'

export interface MarkupName {
  /** Dotted: `user.name`. */
  name: string
  offset: number
  isCalled: boolean
  args?: CallArguments
  /** It is a well-known global. Any other name that no script binds is taken for a prop or a loop's variable. */
  mayBeGlobal?: boolean
}

/** A piece of code in the markup, with its strings and comments blanked, and its offset in the file. */
type MarkupCode = [code: string, offset: number]

const TAG = /<([A-Za-z][\w.-]*)/g
/** The expression in `{{ … }}`, or in the value of a directive or a `ref`. */
const VUE_VALUE =
  /\{\{(.*?)\}\}|[\s(,](?:v-[^\s=]+|[:@#][^\s=]*|(?<=\s)(?:\.[^\s=]*|ref))\s*=\s*(?:"([^"]*)"|'([^']*)')/dgs
/** The attributes whose names use a variable: `v-focus` uses `vFocus`, a bare `:id` uses `id`, and `:[key]` uses `key`. */
const VUE_NAME = /\s(v-[\w-]+)|\s(?:v-bind)?:([\w-]+)(?=\s*\/?>|\s+[^\s=])|[:@#]\[([\w$.]+)\]/dg
/** The same for Svelte: `use:tooltip`, `transition:fade`, and a bare `bind:value`. */
const SVELTE_NAME =
  /\s(?:use|transition|in|out|animate):([\w$.]+)|\s(?:bind|class|style):([\w$]+)(?=[\s/>])/dg
/** `v-bind(color)` in a Vue file's CSS. */
const STYLE_BINDING = /\bv-bind\(\s*['"]?([^'")]*)/dg
const WORD = String.raw`[\p{ID_Start}_$][\p{ID_Continue}$]*`
/** Group 1 is a dotted name, and group 2 the `(` or `:` after it, if any. It may follow `...`, but not a single dot. */
const DOTTED_NAME = new RegExp(
  String.raw`(?=${WORD})(?<![\p{ID_Continue}$#]|(?<!\.)\.\s*)(${WORD}(?:\s*[?!]?\.\s*${WORD})*)(?=\s*(?:\?\.)?([(:])|)`,
  'gu',
)
const LOAD_CALL =
  /(?<![\w$.])(?:import(?:\.meta\.\w+)?|require(?:\.context)?|new\s+(?:URL|(?:Shared)?Worker))\s*(?:<[^()]*>)?\(/g

const GLOBALS =
  /^(?:console|Math|Date|JSON|Intl|Number|String|Object|Array|Map|Set|RegExp|parseInt|parseFloat)\b/
/** A Vue template cannot reach these. */
const HOST_GLOBALS =
  /^(?:window|document|globalThis|process|navigator|localStorage|sessionStorage|fetch|alert|eval)\b/

export const camelCase = (name: string): string =>
  name.replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase())

/** For each match of a pattern, the first group that took part in it. */
function captured(text: string, pattern: RegExp): MarkupCode[] {
  return [...text.matchAll(pattern)].map((match) => {
    const group = match.findIndex((each, at) => at > 0 && each !== undefined)
    return [match[group]!, match.indices![group]![0]]
  })
}

/** The offset after the `)` that closes the `(` just before `from`. */
function endOfParentheses(code: string, from: number): number {
  let end = from
  for (let depth = 1; depth > 0 && end < code.length; end++)
    depth += code[end] === '(' ? 1 : code[end] === ')' ? -1 : 0
  return end
}

function argumentsAfter([code, start]: MarkupCode, index: number, text: string): CallArguments | undefined {
  const open = code.indexOf('(', index)
  const asCall = `f${text.slice(start + open, start + endOfParentheses(code, open + 1))}`
  const call = parseExpression(asCall, 0, asCall.length)
  return call?.type === 'CallExpression' ? argumentsOf(call) : undefined
}

function namesIn([code, start]: MarkupCode, text: string): MarkupName[] {
  return [...code.matchAll(DOTTED_NAME)].flatMap(({ 1: name, 2: next, index }) => {
    // `{ key: value }` names no variable by its key.
    const isKey = next === ':' && /[{,]$/.test(code.slice(0, index).trimEnd())
    const isCalled = next === '('
    const args = isCalled ? argumentsAfter([code, start], index, text) : undefined
    return isKey ? [] : { name: name!.replace(/[\s?!]/g, ''), offset: start + index, isCalled, args }
  })
}

/** The calls in an expression that may load a file. */
function loadsIn([code, start]: MarkupCode, text: string): Node[] {
  return [...code.matchAll(LOAD_CALL)].flatMap(({ 0: head, index }) => {
    const end = endOfParentheses(code, index + head.length)
    return parseExpression(text, start + index, start + end) ?? []
  })
}

function vueExpressions(markup: string, text: string): MarkupCode[] {
  const tags = [...markup.matchAll(TAG)].flatMap(({ 1: tag, index }): MarkupCode[] => {
    const name = camelCase(tag!)
    // A plain lower-case tag is HTML's.
    if (/^[a-z]\w*$/.test(tag!)) return []
    return [name, name[0]!.toUpperCase() + name.slice(1)].map((each) => [each, index + 1])
  })
  const names = captured(markup, VUE_NAME).map(([name, at]): MarkupCode => [camelCase(name), at])
  const values = [...captured(markup, VUE_VALUE), ...captured(text, STYLE_BINDING)]
  return [...tags, ...names, ...values.map(([code, at]): MarkupCode => [blankNonCode(code), at])]
}

function jsxLikeExpressions(markup: string): MarkupCode[] {
  const tags = [...markup.matchAll(TAG)].flatMap(({ 1: tag, index }): MarkupCode[] =>
    /^[A-Z]|\./.test(tag!) ? [[tag!, index + 1]] : [],
  )
  return [...tags, ...captured(markup, SVELTE_NAME), [blankNonCode(markup, 'markup'), 0]]
}

/** `markup` is the file's `text` with everything but the markup blanked. */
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
  const storeReads = stores.map((each) => ({
    ...each,
    name: firstNameOf(each.name.slice(1)),
    isCalled: false,
    args: undefined,
  }))
  return { names: [...names, ...storeReads], loads: expressions.flatMap((each) => loadsIn(each, text)) }
}
