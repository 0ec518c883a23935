// The parts of a file's summary that need no parser: its line count, its directives, and whether it has a `const enum`.
import type { FileSummary } from '../../facts/snapshot'

/** White space and comments. */
const TRIVIA = String.raw`(?:\s|//.*|/\*[^]*?\*/)*`
const LEADING_TRIVIA = new RegExp(`(?:#!.*)?${TRIVIA}`, 'y')
const NEXT_TRIVIA = new RegExp(TRIVIA, 'y')
const STRING = /'((?:[^'\\\r\n]|\\.)*)'|"((?:[^"\\\r\n]|\\.)*)"/y
/** Tokens that continue an expression after a line break, so that the string before them is not a directive. */
const CONTINUES = /[.([`*/%,?=<>&|^]|\+(?!\+)|-(?!-)|!=|in(?:stanceof)?\b/y

function matchAt(pattern: RegExp, text: string, offset: number): RegExpExecArray | null {
  pattern.lastIndex = offset
  return pattern.exec(text)
}

/** The strings that are the file's first statements, such as `'use client'`. */
function directivesOf(text: string): string[] | undefined {
  let found: string[] | undefined
  let offset = matchAt(LEADING_TRIVIA, text, 0)![0].length
  for (let match = matchAt(STRING, text, offset); match; match = matchAt(STRING, text, offset)) {
    const gap = matchAt(NEXT_TRIVIA, text, (offset += match[0].length))![0]
    offset += gap.length
    if (text[offset] === ';') offset += 1 + matchAt(NEXT_TRIVIA, text, offset + 1)![0].length
    else if (offset < text.length && (!/[\r\n]/.test(gap) || matchAt(CONTINUES, text, offset))) break
    ;(found ??= []).push(match[1] ?? match[2]!)
  }
  return found
}

/** A last line counts with or without a line break. */
function countLines(text: string): number {
  const end = text.includes('\n') ? '\n' : '\r'
  let count = text === '' || text.endsWith(end) ? 0 : 1
  for (let at = text.indexOf(end); at !== -1; at = text.indexOf(end, at + 1)) count++
  return count
}

export function summarizeText(text: string): Pick<FileSummary, 'lines' | 'directives' | 'constEnums'> {
  return {
    lines: countLines(text),
    directives: directivesOf(text),
    constEnums: (text.includes('enum') && /\bconst\s+enum\b/.test(text)) || undefined,
  }
}
