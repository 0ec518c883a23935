// Reads a Mermaid flowchart with Mermaid's own parser, so that what is checked is exactly what is drawn.
import { detectFlowchart, parseFlowchart } from '@mermaid-js/diagram-flowchart/language'
import { LineMap } from '../../support/text'
import {
  NO_DIRECTION,
  DiagramSyntaxError,
  type DiagramArrow,
  type DiagramBox,
  type Diagram,
} from './diagram-model'

type ParsedFlowchart = ReturnType<typeof parseFlowchart>

interface MermaidNode {
  id: string
  type: string
  range: { start: number; end: number }
  linkRange?: { start: number; end: number }
  children?: readonly MermaidNode[]
}

/** Mermaid allows a comment only on its own line, but people put them after statements too. */
const TRAILING_COMMENT = /"[^"]*"|(?<=\S[ \t]+|;)(%%(?!\{).*)/g

const errorOf = ({ diagnostics }: ParsedFlowchart): ParsedFlowchart['diagnostics'][number] | undefined =>
  diagnostics.find(({ severity }) => severity === 'error')

const flattened = (syntax: MermaidNode): MermaidNode[] => [
  syntax,
  ...(syntax.children ?? []).flatMap(flattened),
]

export function readMermaid(lines: readonly string[], lineOffset: number): Diagram {
  const first = lines.findIndex((line) => line.trim() !== '')
  if (first === -1) throw new DiagramSyntaxError('The chart is empty.', lineOffset || undefined)
  // Mermaid fails on trailing whitespace after a subgraph's title.
  const text = lines
    .slice(first)
    .map((line) => line.trimEnd())
    .join('\n')
  const map = new LineMap(text)
  const lineAt = (offset: number): number => lineOffset + first + map.at(offset).line

  const parse = (source: string): ParsedFlowchart => parseFlowchart(`${source}\n`, { maxEdges: Infinity })
  let parsed = parse(text)
  if (errorOf(parsed))
    parsed = parse(text.replace(TRAILING_COMMENT, (all, comment) => (comment ? ' '.repeat(all.length) : all)))
  const error = errorOf(parsed)
  if (error) {
    const problem = detectFlowchart(text)
      ? `Mermaid cannot read this line. ${error.message}`
      : 'This is neither a Mermaid flowchart, which starts with "flowchart TD", nor a PlantUML diagram, which starts with "@startuml".'
    throw new DiagramSyntaxError(problem, lineAt(Math.min(error.range.start, text.trimEnd().length)))
  }

  const syntax = new Map(flattened(parsed.ast as MermaidNode).map((each) => [each.id, each]))
  const source = ({ start, end }: MermaidNode['range']): string => text.slice(start, end).trim()
  for (const { type, range } of syntax.values()) {
    if (type === 'Direction' && !/^direction\s+\w+[\s;]*(?:%%.*)?$/.test(source(range)))
      throw new DiagramSyntaxError(
        'Mermaid reads this whole line as a direction and ignores the rest. Put the direction on its own line.',
        lineAt(range.start),
      )
  }

  const { vertices, subgraphs, edges } = parsed.model!
  const boxes = new Map<string, DiagramBox>()
  const add = (id: string, label: string, ast: string, members?: DiagramBox[]): unknown =>
    boxes.set(id, { id, label, members, line: lineAt(syntax.get(ast)?.range.start ?? 0) })
  // A leftover `style` line also creates a vertex, which is not part of the architecture.
  for (const { id, text: label, ast } of vertices)
    if (/^(?:Node|Embed)$/.test(syntax.get(ast)?.type ?? '') || syntax.has(`n:${id}`)) add(id, label, ast)
  for (const { id, title, ast } of subgraphs) add(id, title, ast, [])
  for (const { id, nodes } of subgraphs)
    boxes.get(id)!.members = nodes.flatMap((each) => boxes.get(each) ?? [])

  const arrows = edges.flatMap(({ start, end, type, stroke, ast }): DiagramArrow[] => {
    const range = syntax.get(ast)!.linkRange!
    const link = source(range)
    const [from, to, line] = [boxes.get(start)!, boxes.get(end)!, lineAt(text.indexOf(link, range.start))]
    // To Mermaid, `a <-- b` starts a link's label, which runs on to the next arrow.
    if (/^<(?:--|==|-\.)[^"|]*\n/.test(link) || (link.startsWith('<') && type !== 'double_arrow_point'))
      throw new DiagramSyntaxError('Mermaid has no arrow that points only to the left. Turn it round.', line)
    if (stroke === 'invisible' || type.endsWith('arrow_cross')) return []
    if (!type.endsWith('arrow_point'))
      return [{ from, to, line, flaw: `${NO_DIRECTION} Write -->, <--> for both, or ~~~ for layout alone.` }]
    return [{ from, to, line }, ...(type.startsWith('double') ? [{ from: to, to: from, line }] : [])]
  })
  return { boxes: [...boxes.values()], arrows }
}
