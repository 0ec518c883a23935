// This folder finds a file's `expect-arch-allow` comments, in scripts and in markup, and the code that each one excuses.
import type { Node } from 'oxc-parser'
import { ALLOW_MARKER, collapseWhitespace, type Allowance } from '../../../facts/allowances'
import { digestOf } from '../../../facts/stamps'
import { OPENING_TAG, type Component } from '../../../support/component'
import type { LineMap } from '../../../support/text'
import type { SyntaxTree } from '../syntax'
import { rangeOfCodeAt, rangeUpToCode, startOf, type OffsetRange } from './code-below-comment'

/** The marker (group 1) and the rest of its line (group 2). It must start a comment, or a line of a block comment. */
const ALLOW_LINE = new RegExp(
  String.raw`^(?:\s*(?:\/\/+|\/?\*+|<!--))?[ \t]*(${ALLOW_MARKER})(?![\w-])(.*)`,
  'dgm',
)
const MARKUP_COMMENT = /<!--.*?-->/gs
/** The opening tag or the line that follows a comment in markup. */
const MARKUP_BELOW = new RegExp(String.raw`(?:\s|<!--.*?-->)*(${OPENING_TAG}|[^\r\n]*)`, 'dsy')

/** A comment that has the marker in it. */
interface MarkedComment {
  start: number
  value: string
  codeBelow?: OffsetRange
  isAtTopOfFile: boolean
}

export function readAllowances(
  text: string,
  lines: LineMap,
  syntax: SyntaxTree,
  component?: Component,
): Allowance[] {
  const comments = [
    ...scriptComments(component?.code ?? text, syntax),
    ...(component ? markupComments(text, component) : []),
  ]
  return comments.flatMap(({ start, value, codeBelow, isAtTopOfFile }) =>
    Array.from(value.replace(/(?:\*+\/|-->)$/, '').matchAll(ALLOW_LINE), (match) => ({
      ...lines.at(start + match.indices![1]![0]),
      text: collapseWhitespace(match[2]!),
      codeBelow: codeBelow && {
        from: lines.at(codeBelow[0]),
        to: lines.at(codeBelow[1]),
        code: digestOf(collapseWhitespace(text.slice(...codeBelow))),
      },
      isAtTopOfFile,
    })),
  )
}

/** The text of a line, up to an offset in it. */
function lineBefore(text: string, offset: number): string {
  return text.slice(Math.max(text.lastIndexOf('\n', offset), text.lastIndexOf('\r', offset)) + 1, offset)
}

/** A directive such as `'use client'` is no code here. Nor is the `;` that replaces the markup in a component's script. */
const isCode = (node: Node): boolean =>
  node.type !== 'EmptyStatement' && !(node as { directive?: string }).directive

function scriptComments(code: string, { program, comments }: SyntaxTree): MarkedComment[] {
  const firstCode = program.body.find(isCode)
  return comments
    .filter(({ value }) => value.includes(ALLOW_MARKER))
    .map((comment) => {
      const [start, next] = rangeUpToCode(program, code, comment)
      const followsCode = /\S/.test(lineBefore(code, start).replace(/\/\*.*?\*\/|^.*\*\//g, ''))
      const isTrailing = followsCode && (next === code.length || /[\r\n]/.test(code.slice(comment.end, next)))
      return {
        start: comment.start,
        value: code.slice(comment.start, comment.end),
        codeBelow: isTrailing ? undefined : rangeOfCodeAt(program, code, next),
        isAtTopOfFile: !isTrailing && (!firstCode || next <= startOf(firstCode)),
      }
    })
}

function markupComments(text: string, { code, markup }: Component): MarkedComment[] {
  return [...text.matchAll(MARKUP_COMMENT)]
    .filter(
      ({ 0: value, index }) => value.includes(ALLOW_MARKER) && code[index] !== '<' && markup[index] !== '<',
    )
    .map(({ 0: value, index }) => {
      MARKUP_BELOW.lastIndex = index + value.length
      return {
        start: index,
        value,
        codeBelow: /\S/.test(lineBefore(markup, index)) ? undefined : MARKUP_BELOW.exec(text)!.indices![1],
        isAtTopOfFile: text.slice(0, index).replace(MARKUP_COMMENT, '').trim() === '',
      }
    })
}
