// Names and paths as Markdown that shows them as they are, on one line or in one block.
import { printable } from '../support/text'

/** A backslash does not stop a code host from making a link of an address, a mention or an issue's number. */
const LINKED = /((?:[^\s@#]*@|#(?=\d)|\w+:\/\/|www\.)\S*)/

const fenceFor = (text: string, least: number): string =>
  '`'.repeat(Math.max(least, ...(text.match(/`+/g) ?? []).map(({ length }) => length + 1)))

export const markdownEscaped = (text: string): string =>
  printable(text).replace(/[\\`*_[\]<>|&~$@#]/g, '\\$&')

/** Not for a table's cell. */
export function markdownText(text: string): string {
  return printable(text)
    .split(LINKED)
    .map((part, at) => (at % 2 === 1 ? markdownCode(part) : markdownEscaped(part)))
    .join('')
}

export function markdownCode(text: string): string {
  const fence = fenceFor(text, 1)
  const space = /^[` ]|[` ]$/.test(text) ? ' ' : ''
  return fence + space + printable(text) + space + fence
}

export function markdownBlock(lines: readonly string[], indent: string = ''): string {
  const fence = fenceFor(lines.join(), 3)
  return [`${fence}text`, ...lines.map(printable), fence].map((line) => indent + line).join('\n')
}
