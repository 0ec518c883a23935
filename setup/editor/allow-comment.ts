// The comment that excuses one violation, and where it goes: above the smallest node around the violation that starts
// a line. A line above the violation would not do, since that may lie in a template literal or in JSX's text.
import { MARKER, squeezed } from '../../src/facts/allowances'
import type { Finding } from '../../src/report/finding'
import { OPENING_TAG, readComponent } from '../../src/support/component'
import { isComponent } from '../../src/support/paths'

/** What is used of a node in the linter's syntax tree. */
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

/** `offset` is where the violation starts. Nothing, where no comment can cover it. */
export function allowComment(
  path: string,
  source: LintedSource,
  rule: string,
  finding: Finding,
  offset: number,
): Insertion | undefined {
  // The violation is such a comment itself.
  if (finding.key.includes(MARKER)) return undefined
  const { text } = source
  const says = `${MARKER} ${squeezed(rule)}: ${REASON}`
  if (finding.whole) {
    const head = /^(?:#!.*\r?\n)?/.exec(text)![0].length
    return above(text, head, isComponent(path) ? `<!-- ${says} -->` : `// ${says}`)
  }
  const component = isComponent(path) ? readComponent(path, text) : undefined
  const isInScript = (at: number): boolean => !component || component.code[at] === text[at]
  if (component && !isInScript(offset)) {
    const start = markupStartOf(component.markup, offset)
    return start === undefined ? undefined : above(text, start, `<!-- ${says} -->`)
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
      ? { offset: around.at(-1)!.range[0], text: `/* ${says} */ ` }
      : above(text, offset, `// ${says}`)
  const outermost = around.findLast(({ range }) => range[0] === start)!
  const isChildInJsx = /^JSX(?:Element|Fragment)$/.test(outermost.parent!.type)
  return above(text, start, isChildInJsx ? `{/* ${says} */}` : `// ${says}`)
}

/** A line of its own, indented as the line that it goes above. */
function above(text: string, offset: number, comment: string): Insertion {
  const start = lineStartOf(text, offset)
  const lineEnd = /\r\n|\r|\n/.exec(text)?.[0] ?? '\n'
  return { offset: start, text: /^[ \t]*/.exec(text.slice(start))![0] + comment + lineEnd }
}

/** In markup a comment covers the opening tag below it, or else the line. This finds that tag or line. */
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
