// The comments that excuse code from a rule.
import { readComponent } from '../../support/component'
import { isComponent } from '../../support/paths'
import { LineMap, type Position } from '../../support/text'
import { lastTokenOf } from './extent'
import { isComment, tokensOf, type Token } from './tokens'

export const MARKER = 'expect-arch-allow'

/** It starts a comment, or a line of a block comment. */
const DIRECTIVE = new RegExp(String.raw`^(?:\s*(?:\/\/+|\/?\*+|<!--))?[ \t]*(${MARKER})(?![\w-])(.*)`, 'dgm')
const MARKUP_COMMENT = /<!--.*?-->/gs
/** The opening tag or the line that follows a comment in markup. */
const MARKUP_BELOW = /(?:\s|<!--.*?-->)*(<(?:"[^"]*"|'[^']*'|=>|[^>])*>|[^\r\n]*)/dsy

export interface Allowance extends Position {
  /** What follows the marker: a rule's name, a colon and a reason, if it is well written. */
  says: string
  /** The code that it stands above. A comment at the end of a line has none. */
  below?: { from: Position; to: Position; code: string }
  /** No code comes before it, so it also speaks for the file as a whole. */
  isAtHead: boolean
}

interface Comment {
  start: number
  value: string
  below?: [start: number, end: number]
  isAtHead: boolean
}

export const squeezed = (text: string): string => text.trim().replace(/\s+/g, ' ')

export function allowancesIn(path: string, text: string): Allowance[] {
  if (!text.includes(MARKER)) return []
  const lines = new LineMap(text)
  const comments = isComponent(path)
    ? componentComments(path, text)
    : scriptComments(text, !/\.[cm]?ts$/.test(path))
  return comments.flatMap(({ start, value, below, isAtHead }) =>
    Array.from(value.replace(/(?:\*+\/|-->)$/, '').matchAll(DIRECTIVE), (match) => ({
      ...lines.at(start + match.indices![1]![0]),
      says: squeezed(match[2]!),
      below: below && {
        from: lines.at(below[0]),
        to: lines.at(below[1]),
        code: squeezed(text.slice(...below)),
      },
      isAtHead,
    })),
  )
}

function scriptComments(script: string, jsx: boolean): Comment[] {
  const all = tokensOf(script, jsx)
  // In JSX a comment needs braces of its own, which are no code.
  const wrappers = new Set<Token>()
  all.forEach((token, at) => {
    if (token.type !== 'JSXPunctuator' || token.value !== '{') return
    let end = at + 1
    while (all[end] && isComment(all[end]!)) end++
    if (end === at + 1 || all[end]?.value !== '}') return
    wrappers.add(token).add(all[end]!)
    all[at + 1]!.startsLine ||= token.startsLine || all[at - 1]?.type === 'JSXText'
  })
  const code: Token[] = []
  const found: [comment: Token, next: number][] = []
  for (const token of all) {
    if (isComment(token)) {
      if (token.value.includes(MARKER)) found.push([token, code.length])
    } else if (!wrappers.has(token)) code.push(token)
  }
  // Such as 'use client'.
  const head = code.findIndex(({ type, value }) => type !== 'StringLiteral' && value !== ';')
  return found.map(([{ start, value, startsLine }, next]) => {
    const isTrailing = !startsLine && code[next]?.startsLine !== false
    const last = isTrailing ? -1 : lastTokenOf(code, next)
    return {
      start,
      value,
      below: last < next ? undefined : [code[next]!.start, code[last]!.end],
      isAtHead: !isTrailing && (head === -1 || next <= head),
    }
  })
}

function componentComments(path: string, text: string): Comment[] {
  const { code, markup } = readComponent(path, text)
  const inMarkup = [...text.matchAll(MARKUP_COMMENT)]
    .filter(({ 0: value, index }) => value.includes(MARKER) && code[index] !== '<' && markup[index] !== '<')
    .map(({ 0: value, index }): Comment => {
      MARKUP_BELOW.lastIndex = index + value.length
      const isTrailing = /\S/.test(markup.slice(text.lastIndexOf('\n', index) + 1, index))
      return {
        start: index,
        value,
        below: isTrailing ? undefined : MARKUP_BELOW.exec(text)!.indices![1],
        isAtHead: text.slice(0, index).replace(MARKUP_COMMENT, '').trim() === '',
      }
    })
  return [...scriptComments(code, /<script\b[^>]*\blang=["']?[jt]sx/.test(text)), ...inMarkup]
}

/** The reason that it gives this rule, which may be empty. Nothing, if it is about another rule. */
export function reasonFor({ says }: Allowance, rule: string): string | undefined {
  const name = squeezed(rule)
  const rest = says.slice(name.length).trim()
  return says.startsWith(name) && /^(?::|$)/.test(rest) ? rest.slice(1).trim() : undefined
}

/** For a reader that knows no rules. A name may have a colon too, as in `no node:fs`. */
export function partsOf({ says }: Allowance): { rule: string; reason: string } | undefined {
  const [, rule, reason] = /^(.+?) ?:(?: |$)(.*)/.exec(says) ?? /^(.+?):(.*)/.exec(says) ?? []
  return rule && reason ? { rule, reason } : undefined
}

const isBefore = (a: Position, b: Position): boolean => (a.line - b.line || a.column - b.column) < 0

export function standsAbove({ below }: Allowance, place: Position): boolean {
  return below !== undefined && !isBefore(place, below.from) && isBefore(place, below.to)
}
