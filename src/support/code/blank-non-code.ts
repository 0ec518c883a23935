// Tells code from the text in it, for what no syntax tree is at hand: a component's markup, and a file before it is parsed.

/** What the reader is inside of. Each has a pattern for the next thing that matters there. */
type Context = 'code' | 'template' | 'element' | 'markup'

const QUOTED = ['"', "'"].map(
  (quote) => String.raw`${quote}[^${quote}\\\n]*(?:\\[^][^${quote}\\\n]*)*${quote}`,
)
const NEXT: Record<Context, RegExp> = {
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

/** Spaces in place of all but the line ends. */
export const blank = (text: string): string => text.replace(/[^\r\n]+/g, (line) => ' '.repeat(line.length))

function expectsOperand(text: string, offset: number): boolean {
  let end = offset
  while (text.charCodeAt(end - 1) <= 32) end--
  return BEFORE_OPERAND.test(text.slice(Math.max(0, end - 8), end))
}

/**
 * The text with its comments, strings, RegExps and the fixed parts of its templates blanked, so that every position
 * stays what it was. In `markup`, only what stands in braces is code, and that may have elements of its own.
 */
export function blankNonCode(text: string, start: 'code' | 'markup' = 'code'): string {
  const open: Context[] = [start]
  const parts: string[] = []
  let done = 0
  const take = (end: number, isCode: boolean): void => {
    parts.push(isCode ? text.slice(done, end) : blank(text.slice(done, end)))
    done = end
  }
  for (;;) {
    const context = open.at(-1)!
    NEXT[context].lastIndex = done
    const { 0: found, index } = NEXT[context].exec(text) ?? { 0: '', index: text.length }
    take(index, context === 'code')
    if (found === '') return parts.join('')

    let end = index + found.length
    let isCode = found === '{' || found === '}'
    if (found === '${') take(index + 1, false)
    if (found === '{' || found === '${') {
      open.push('code')
      isCode = true
    } else if (found === '}') {
      if (open.length > 1) open.pop()
    } else if (context === 'element') {
      if (found === '<') open.push('element')
      else open.pop()
    } else if (found === '`') {
      if (context === 'code') open.push('template')
      else open.pop()
    } else if (found === '<') {
      isCode = start === 'code' || !expectsOperand(text, index)
      if (!isCode) open.push('element')
    } else if (found === '/') {
      REGEXP.lastIndex = index
      isCode = !(expectsOperand(text, index) && REGEXP.test(text))
      if (!isCode) end = REGEXP.lastIndex
    }
    take(end, isCode)
  }
}
