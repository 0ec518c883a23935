// A small tokenizer that blanks out comments and strings, so that a regular expression can search the code alone. It
// is for text that has no syntax tree: a component's markup, and a file before it is parsed.

/** The construct that the tokenizer is inside. `template` is a template literal, and `element` a JSX element. */
type LexerMode = 'code' | 'template' | 'element' | 'markup'

const QUOTED = ['"', "'"].map(
  (quote) => String.raw`${quote}[^${quote}\\\n]*(?:\\[^][^${quote}\\\n]*)*${quote}`,
)
const NEXT_TOKEN: Record<LexerMode, RegExp> = {
  code: new RegExp(String.raw`//.*|/\*[^]*?(?:\*/|$)|${QUOTED.join('|')}|[\x60{}/]|<(?=[A-Za-z>])`, 'g'),
  template: /\\[^]|\$\{|`/g,
  element: /\{|<\/[^>]*>|\/>|<(?=[A-Za-z>])/g,
  // Svelte ends a block with `{/if}`.
  markup: /\{(?!\/\w+\s*\})/g,
}
const REGEXP = /\/(?:[^/\\[\n]|\\.|\[(?:[^\]\\\n]|\\.)*\])+\/[a-z]*/y
/** After these, `/` starts a RegExp and `<` an element. After anything else they are operators. */
const BEFORE_OPERAND =
  /(?:^|[-+*%=<>&|^~?:;,([{]|(?<![\w$)\]])!|(?<![\w$.])(?:return|typeof|case|if|else|in|of|await|yield))$/

/** Replaces everything but line breaks with spaces. */
export const blank = (text: string): string => text.replace(/[^\r\n]+/g, (line) => ' '.repeat(line.length))

function expectsOperand(text: string, offset: number): boolean {
  let end = offset
  while (text.charCodeAt(end - 1) <= 32) end--
  return BEFORE_OPERAND.test(text.slice(Math.max(0, end - 8), end))
}

/**
 * Replaces comments, strings, RegExps and the fixed parts of template literals with spaces, so that every offset
 * stays the same. With `start` set to `markup`, only the text in braces is code, and that code may contain JSX
 * elements.
 */
export function blankNonCode(text: string, start: 'code' | 'markup' = 'code'): string {
  const modes: LexerMode[] = [start]
  const parts: string[] = []
  let cursor = 0
  const copyTo = (end: number, isCode: boolean): void => {
    parts.push(isCode ? text.slice(cursor, end) : blank(text.slice(cursor, end)))
    cursor = end
  }
  for (;;) {
    const mode = modes.at(-1)!
    NEXT_TOKEN[mode].lastIndex = cursor
    const { 0: token, index } = NEXT_TOKEN[mode].exec(text) ?? { 0: '', index: text.length }
    copyTo(index, mode === 'code')
    if (token === '') return parts.join('')

    let end = index + token.length
    let isCode = token === '{' || token === '}'
    if (token === '${') copyTo(index + 1, false)
    if (token === '{' || token === '${') {
      modes.push('code')
      isCode = true
    } else if (token === '}') {
      if (modes.length > 1) modes.pop()
    } else if (mode === 'element') {
      if (token === '<') modes.push('element')
      else modes.pop()
    } else if (token === '`') {
      if (mode === 'code') modes.push('template')
      else modes.pop()
    } else if (token === '<') {
      isCode = start === 'code' || !expectsOperand(text, index)
      if (!isCode) modes.push('element')
    } else if (token === '/') {
      REGEXP.lastIndex = index
      isCode = !(expectsOperand(text, index) && REGEXP.test(text))
      if (!isCode) end = REGEXP.lastIndex
    }
    copyTo(end, isCode)
  }
}
