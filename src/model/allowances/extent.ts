// Where the statement, member, parameter or JSX element that starts at a token ends.
import type { Token } from './tokens'

/** After these a line cannot end it. */
const UNFINISHED =
  /^(?:[.?:=|&<*/%^+-]|\?\.|=>|&&|\|\||\?\?|[=!<>+*|&?-]+=|import|export|default|extends|implements|keyof|typeof|new|await|const|let|var|class|function)$/
/** A line that starts with one of these goes on with it. */
const CONTINUING = /^(?:[.?:=|&>/%^+{-]|\?\.|=>|&&|\|\||\?\?|[=!<>]=+)$/
const JOINING_WORD = /^(?:from|with|extends|implements|as|satisfies)$/
/** In these a comma parts the names of one statement. Elsewhere it parts two entries of a list. */
const LISTING = /^(?:import|const|let|var|class|interface)$/

const isCode = (token: Token | undefined, value: string): boolean =>
  token?.value === value && token.type !== 'JSXText'

/** How a token changes the depth of brackets, templates and JSX elements. */
function stepAt(tokens: readonly Token[], at: number): number {
  const { type, value } = tokens[at]!
  if (type === 'TemplateHead') return 1
  if (type === 'TemplateTail') return -1
  if (!type.endsWith('Punctuator')) return 0
  if (/^[([{]$/.test(value)) return 1
  if (/^[)\]}]$/.test(value)) return -1
  if (type !== 'JSXPunctuator') return 0
  if (value === '<') return isCode(tokens[at + 1], '/') ? 0 : 1
  if (value !== '>') return 0
  // Only its name lies between the slash of a closing tag and its end.
  let before = at - 1
  while (tokens[before]?.type === 'JSXIdentifier' || /^[.:]$/.test(tokens[before]?.value ?? '')) before--
  return isCode(tokens[before], '/') ? -1 : 0
}

/** The token after the bracket that closes the one at `open`. */
function afterBrackets(tokens: readonly Token[], open: number, step: (at: number) => number): number {
  let at = open + 1
  for (let depth = 1; depth > 0 && at < tokens.length; at++) depth += step(at)
  return at
}

/** Type arguments follow their name with no space, and a comparison is rarely written so. */
function angleAt(tokens: readonly Token[], at: number): number {
  const { value, start } = tokens[at]!
  if (value === '<') return tokens[at - 1]?.end === start ? 1 : 0
  return /^>+$/.test(value) ? -value.length : 0
}

function afterDecorators(tokens: readonly Token[], first: number): number {
  let at = first
  while (isCode(tokens[at], '@')) {
    at += isCode(tokens[at + 1], '(') ? 1 : 2
    while (isCode(tokens[at], '.')) at += 2
    if (isCode(tokens[at], '<')) at = afterBrackets(tokens, at, (each) => angleAt(tokens, each))
    while (isCode(tokens[at], '(')) at = afterBrackets(tokens, at, (each) => stepAt(tokens, each))
  }
  return at
}

/** Not in `a.class`, nor in `as const`. */
const mayBeKeyword = (tokens: readonly Token[], at: number): boolean =>
  !/^(?:\??\.|as)$/.test(tokens[at - 1]?.value ?? '')

function goesOn(tokens: readonly Token[], at: number): boolean {
  const [last, next, afterNext] = [tokens[at]!, tokens[at + 1]!, tokens[at + 2]]
  if (!next.startsLine) return true
  if (UNFINISHED.test(last.value) && mayBeKeyword(tokens, at)) return true
  if (last.value === '>' && !last.startsLine && tokens[at - 1]!.end < last.start) return true
  if (last.value === 'from' && next.type === 'StringLiteral') return true
  // A member may be named `from` too.
  if (JOINING_WORD.test(next.value)) return !afterNext?.type.endsWith('Punctuator') || afterNext.value === '{'
  return CONTINUING.test(next.value) && !(next.value === '{' && last.value === '}')
}

/** The index of its last token, which is less than `first` if nothing starts there. `tokens` has no comments. */
export function lastTokenOf(tokens: readonly Token[], first: number): number {
  const isElement = tokens[first]?.type === 'JSXPunctuator'
  if (isElement && isCode(tokens[first + 1], '/')) return first - 1
  let depth = 0
  let angles = 0
  let isListing = false
  for (let at = afterDecorators(tokens, first); at < tokens.length; at++) {
    const { type, value } = tokens[at]!
    depth += stepAt(tokens, at)
    if (depth < 0) return at - 1
    if (depth > 0) continue
    if (isElement || type === 'JSXText' || value === ';' || at === tokens.length - 1) return at
    angles = Math.max(0, angles + angleAt(tokens, at))
    isListing ||= LISTING.test(value) && mayBeKeyword(tokens, at) && /^[^.:(?]/.test(tokens[at + 1]!.value)
    if (value === ',' ? !isListing && angles === 0 : !goesOn(tokens, at)) return at
  }
  return tokens.length - 1
}
