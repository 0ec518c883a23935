// Finds the code that a comment stands above: the whole statement, member or argument that starts after it.
import type { Node, Program } from 'oxc-parser'

export type OffsetRange = [start: number, end: number]

/** White space and comments. */
const GAP = String.raw`(?:\s|//.*|/\*[^]*?\*/)*`
/** It also skips the `;` with which a line may start in code without semicolons, as in `;[a, b] = [b, a]`. */
const CODE_GAP = new RegExp(String.raw`${GAP}(?:;(?=\S))?`, 'y')
/** In JSX, a comment stands in braces of its own, which are skipped with it. */
const JSX_GAP = new RegExp(String.raw`(?:\s|\{${GAP}\})*`, 'y')
const NON_CHILD_KEYS = /^(?:parent|loc|range|comments|tokens|docblock|hashbang)$/

const isNode = (value: unknown): value is Node => typeof (value as Node | null)?.start === 'number'

/** The offset where a node starts, with its decorators, which its own range may leave out. */
export function startOf(node: Node): number {
  const { decorators, declaration } = node as { decorators?: Node[]; declaration?: Node | null }
  return Math.min(
    node.start,
    decorators?.[0]?.start ?? Infinity,
    declaration ? startOf(declaration) : Infinity,
  )
}

/** Every child, names and keys included, in the order of the text. */
function allChildrenOf(node: Node): Node[] {
  return Object.entries(node)
    .flatMap(([key, value]) => (NON_CHILD_KEYS.test(key) ? [] : value))
    .filter(isNode)
    .sort((a, b) => startOf(a) - startOf(b) || b.end - a.end)
}

/** The nodes that start before an offset and end after it, from the innermost out. */
function nodesAround(program: Program, offset: number): Node[] {
  const around: Node[] = []
  for (let node: Node | undefined = program; node;) {
    around.unshift(node)
    node = allChildrenOf(node).find((child) => startOf(child) < offset && offset < child.end)
  }
  return around
}

function skip(gap: RegExp, code: string, offset: number): number {
  gap.lastIndex = offset
  return offset + gap.exec(code)![0].length
}

/** From the start of a comment, or of its `{` in JSX, to the start of the next code. */
export function rangeUpToCode(
  program: Program,
  code: string,
  { start, end }: Pick<Node, 'start' | 'end'>,
): OffsetRange {
  const [inner, container] = nodesAround(program, start + 1)
  return inner!.type === 'JSXEmptyExpression'
    ? [container!.start, skip(JSX_GAP, code, container!.end)]
    : [start, skip(CODE_GAP, code, end)]
}

/**
 * The range of the outermost node that starts at an offset. If an operator or a keyword stands there, such as `&&` or
 * `else`, the range goes on to the end of the node after it. `undefined` at a closing bracket or tag.
 */
export function rangeOfCodeAt(program: Program, code: string, offset: number): OffsetRange | undefined {
  const startsCode = /^[^)\]},;]/.test(code.slice(offset, offset + 1)) && !code.startsWith('</', offset)
  if (!startsCode) return undefined
  const [parent, ...outer] = nodesAround(program, offset) as [Node, ...Node[]]
  if (parent.type === 'JSXText') return [offset, parent.end]
  const children = allChildrenOf(parent)
  const at = children.findIndex((child) => startOf(child) >= offset)
  const [before, next] = at === -1 ? [] : [children[at - 1], children[at]]
  if (!next) return undefined
  // Above or between decorators, a comment covers the decorated class or member.
  const followsDecorator = before?.type === 'Decorator' && skip(CODE_GAP, code, before.end) === offset
  if (followsDecorator || next.type === 'Decorator') return [offset, parent.end]
  // Above `.where(…)` in a chain of calls, a comment covers the arguments too.
  const isCalled = parent.type === 'MemberExpression' && (outer[0] as { callee?: Node }).callee === parent
  return [offset, (isCalled ? outer[0]! : next).end]
}
