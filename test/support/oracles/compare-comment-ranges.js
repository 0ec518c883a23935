// Compares the range of code that an `expect-arch-allow` comment covers with the compiler's syntax tree.
import ts from 'typescript'
import { extractFacts } from '../../../src/scanner/parse/extract'

const COMMENT = 'expect-arch-allow rule: reason'
const LISTS = [
  'statements',
  'members',
  'properties',
  'parameters',
  'arguments',
  'elements',
  'clauses',
  'children',
]

/** The items of lists that start a line: statements, members, parameters, imported names, JSX elements and the like. */
function itemsIn(source) {
  const items = new Map()
  const visit = (node) => {
    for (const item of LISTS.flatMap((key) => node[key] ?? [])) {
      const start = item.getStart()
      const isEmpty =
        ts.isJsxText(item) ||
        ts.isEmptyStatement(item) ||
        ts.isOmittedExpression(item) ||
        (ts.isJsxExpression(item) && !item.expression) ||
        ts.isSemicolonClassElement(item)
      const startsLine = source.text.slice(source.text.lastIndexOf('\n', start - 1) + 1, start).trim() === ''
      if (startsLine && !isEmpty && !items.has(start)) items.set(start, item)
    }
    node.forEachChild(visit)
  }
  visit(source)
  return [...items].sort(([a], [b]) => a - b).map(([, item]) => item)
}

/**
 * Puts an allow comment above each item. Returns how many there are, and those whose comment ends on another line
 * than the item.
 */
export function compareExtents(path, text) {
  const source = ts.createSourceFile(path, text, ts.ScriptTarget.Latest, true)
  const items = itemsIn(source)
  const starts = [0, ...items.map((item) => item.getStart())]
  const isChild = (item) => ts.isJsxElement(item.parent) || ts.isJsxFragment(item.parent)
  const commentFor = (item) => (!item ? '' : isChild(item) ? `{/* ${COMMENT} */}\n` : `// ${COMMENT}\n`)
  const commented = starts
    .map((start, at) => text.slice(start, starts[at + 1]) + commentFor(items[at]))
    .join('')
  const found = extractFacts(path, commented).allows ?? []

  const lineOf = (offset) => source.getLineAndCharacterOfPosition(offset).line + 1
  const wrong = items.flatMap((item, at) => {
    // The compiler keeps parentheses and oxc does not. No violation lies on the closing one.
    let inner = item
    while (ts.isParenthesizedExpression(inner) || ts.isParenthesizedTypeNode(inner))
      inner = inner.expression ?? inner.type
    const added = starts.findLastIndex((start) => start < inner.end)
    const beyond = found[at]?.codeBelow?.to.line - added - lineOf(inner.end)
    return beyond === 0 ? [] : `${path}:${lineOf(item.getStart())} is off by ${beyond} lines`
  })
  return { comments: items.length, wrong }
}
