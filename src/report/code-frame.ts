import type { Position } from '../support/text'

const MAX_WIDTH = 120

/** Shows one line of code with a `^` under the column. A long line is shortened around that column. */
export function codeFrame(lines: readonly string[], { line, column }: Position): string[] {
  const code = lines[line - 1]
  if (code === undefined) return []
  const start = column > MAX_WIDTH - 20 ? column - 40 : 0
  // Control characters in someone's source must not reach the terminal.
  const shown =
    (start > 0 ? '…' : '') +
    code.slice(start, start + MAX_WIDTH).replace(/[^\P{Cc}\t]/gu, ' ') +
    (code.length > start + MAX_WIDTH ? '…' : '')
  const before = shown.slice(0, column - 1 - start + (start > 0 ? 1 : 0))
  const padding = before
    .replace(/\p{M}/gu, '')
    .replace(/[^\t]/gu, (character) => (isWide(character) ? '  ' : ' '))
  return [`> ${line} | ${shown}`.trimEnd(), `  ${' '.repeat(String(line).length)} | ${padding}^`]
}

function isWide(character: string): boolean {
  return /[\p{Emoji_Presentation}\p{Script=Han}\p{Script=Hangul}\u3000-\u30ff\uff01-\uff60]/u.test(character)
}
