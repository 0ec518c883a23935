// Escapes names and paths, so that Markdown shows them literally.
import { printable } from '../support/text'

/** URLs, @mentions and #123. GitHub and GitLab link these even when escaped, so they are written as code. */
const AUTOLINK = /((?:[^\s@#]*@|#(?=\d)|\w+:\/\/|www\.)\S*)/

const fenceFor = (text: string, minLength: number): string =>
  '`'.repeat(Math.max(minLength, ...(text.match(/`+/g) ?? []).map(({ length }) => length + 1)))

export const markdownEscaped = (text: string): string =>
  printable(text).replace(/[\\`*_[\]<>|&~$@#]/g, '\\$&')

/** Escapes running text. In a table cell use `markdownEscaped`, since a `|` inside code would end the cell. */
export function markdownText(text: string): string {
  return printable(text)
    .split(AUTOLINK)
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
