// A file's tokens, which tell a comment from the same words in a string, a template, a RegExp or JSX text.
import { lazy } from '../../support/lazy'

const tokenize = lazy<typeof import('js-tokens')>('js-tokens')

export interface Token {
  type: string
  value: string
  start: number
  end: number
  /** A line ends between it and the code before. */
  startsLine: boolean
}

export const isComment = ({ type }: Token): boolean => type.endsWith('Comment')

/** The tokenizer knows no types. It would take `<T>` for a tag, and what follows `value!` for an operand. */
function withoutTypeSyntax(code: string): string {
  const closed = new Set(Array.from(code.matchAll(/<\/\s*([\w$]+)/g), (match) => match[1]))
  return code
    .replace(/<(?=\s*(?:const\s+)?([\w$]+)(?:\s*[>=,]|\s+extends\s))/g, (bracket, name: string) =>
      closed.has(name) ? bracket : '%',
    )
    .replace(/(?<=[\w$)\]])!(?= *[</])/g, ' ')
}

/** Without white space. */
export function tokensOf(code: string, jsx: boolean): Token[] {
  const tokens: Token[] = []
  let end = 0
  let startsLine = true
  for (const { type, value: read } of tokenize()(withoutTypeSyntax(code), { jsx })) {
    const start = end
    end += read.length
    const token: Token = { type, value: code.slice(start, end), start, end, startsLine }
    const isBlank = read.trim() === ''
    if (!isBlank) tokens.push(token)
    startsLine = isBlank || isComment(token) ? startsLine || /[\r\n]/.test(read) : false
  }
  return tokens
}
