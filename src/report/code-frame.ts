import type { Position } from '../support/text'

const WIDEST = 120

/** One line of code with a mark under the column. A long line is cut around it. */
export function codeFrame(lines: readonly string[], { line, column }: Position): string[] {
  const code = lines[line - 1]
  if (code === undefined) return []
  const start = column > WIDEST - 20 ? column - 40 : 0
  // Control characters in someone's source must not reach the terminal.
  const cut =
    (start > 0 ? '…' : '') +
    code.slice(start, start + WIDEST).replace(/[^\P{Cc}\t]/gu, ' ') +
    (code.length > start + WIDEST ? '…' : '')
  const before = cut.slice(0, column - 1 - start + (start > 0 ? 1 : 0))
  const padding = before
    .replace(/\p{M}/gu, '')
    .replace(/[^\t]/gu, (character) => (isWide(character) ? '  ' : ' '))
  return [`> ${line} | ${cut}`.trimEnd(), `  ${' '.repeat(String(line).length)} | ${padding}^`]
}

function isWide(character: string): boolean {
  return /[\p{Emoji_Presentation}\p{Script=Han}\p{Script=Hangul}\u3000-\u30ff\uff01-\uff60]/u.test(character)
}
