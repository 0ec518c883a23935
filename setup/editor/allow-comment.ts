// Builds the quick fix that inserts an `expect-arch-allow` comment. It goes above the smallest syntax node that
// contains the violation and starts a line. Simply using the line above would not do: that may be inside a template
// literal or JSX text.
import { ALLOW_MARKER, collapseWhitespace } from '../../src/facts/allowances'
import type { Finding } from '../../src/report/finding'
import { OPENING_TAG, readComponent } from '../../src/support/component'
import { isComponent } from '../../src/support/paths'

/** The part of a node in the linter's syntax tree that is used here. */
export interface SyntaxNode {
  type: string
  range: [start: number, end: number]
  parent?: SyntaxNode | null
}

/** The text that is being linted. */
export interface LintedSource {
  text: string
  getNodeByRangeIndex(offset: number): SyntaxNode | null
}

export interface Insertion {
  offset: number
  text: string
}

const REASON = 'TODO say why'

const lineStartOf = (text: string, offset: number): number =>
  offset === 0 ? 0 : Math.max(text.lastIndexOf('\n', offset - 1), text.lastIndexOf('\r', offset - 1)) + 1

const startsLine = (text: string, offset: number): boolean =>
  text.slice(lineStartOf(text, offset), offset).trim() === ''

/** `offset` is where the violation starts. Returns undefined if no comment could cover it. */
export function allowComment(
  path: string,
  source: LintedSource,
  rule: string,
  finding: Finding,
  offset: number,
): Insertion | undefined {
  // The violation is about an allow comment itself.
  if (finding.key.includes(ALLOW_MARKER)) return undefined
  const { text } = source
  const commentText = `${ALLOW_MARKER} ${collapseWhitespace(rule)}: ${REASON}`
  if (finding.whole) {
    const head = /^(?:#!.*\r?\n)?/.exec(text)![0].length
    return above(text, head, isComponent(path) ? `<!-- ${commentText} -->` : `// ${commentText}`)
  }
  const component = isComponent(path) ? readComponent(path, text) : undefined
  const isInScript = (at: number): boolean => !component || component.code[at] === text[at]
  if (component && !isInScript(offset)) {
    const start = markupStartOf(component.markup, offset)
    return start === undefined ? undefined : above(text, start, `<!-- ${commentText} -->`)
  }

  const around: SyntaxNode[] = []
  for (
    let node = source.getNodeByRangeIndex(offset);
    node?.parent && isInScript(node.range[0]);
    node = node.parent
  )
    around.push(node)
  const start = around.find(({ range }) => startsLine(text, range[0]))?.range[0]
  if (start === undefined)
    return around.length > 0
      ? { offset: around.at(-1)!.range[0], text: `/* ${commentText} */ ` }
      : above(text, offset, `// ${commentText}`)
  const outermost = around.findLast(({ range }) => range[0] === start)!
  const isChildInJsx = /^JSX(?:Element|Fragment)$/.test(outermost.parent!.type)
  return above(text, start, isChildInJsx ? `{/* ${commentText} */}` : `// ${commentText}`)
}

/** Inserts the comment on its own line above the line at `offset`, with the same indentation. */
function above(text: string, offset: number, comment: string): Insertion {
  const start = lineStartOf(text, offset)
  const lineEnd = /\r\n|\r|\n/.exec(text)?.[0] ?? '\n'
  return { offset: start, text: /^[ \t]*/.exec(text.slice(start))![0] + comment + lineEnd }
}

/**
 * In markup, a comment covers the opening tag below it, or else the next line. This finds the start of that tag or
 * line.
 */
function markupStartOf(markup: string, offset: number): number | undefined {
  const line = lineStartOf(markup, offset)
  for (const { index, 0: tag } of markup.matchAll(new RegExp(OPENING_TAG, 'gs'))) {
    const end = index + tag.length
    if (index > offset) break
    if (end > offset && startsLine(markup, index)) return index
    if (end > line && (index < line || startsLine(markup, index))) return undefined
  }
  return line
}
