// Finds the chart on a Markdown page.
import { DiagramSyntaxError } from './diagram-model'
import { findHeading, headingsOf, type Heading } from './headings'

export interface Chart {
  language: 'mermaid' | 'plantuml'
  lines: string[]
  /** How many lines of the file come before it. */
  above: number
}

/** A fence may stand in a quotation or a list. Azure DevOps and MyST also write one with colons. */
const FENCE = /^((?:[\s>]|(?:[-*+]|\d+[.)])\s)*)(`{3,}(?!.*`)|~{3,}|:{3,}(?=\s*\{?mermaid))\s*\{?\.?([\w-]*)/
const LANGUAGES: Record<string, Chart['language']> = {
  mermaid: 'mermaid',
  mmd: 'mermaid',
  plantuml: 'plantuml',
  puml: 'plantuml',
}
/** Only a kind that is known is passed over: a misspelt `flowchart` must not make the next chart the rule. */
const OTHER_KIND =
  /^\s*(?:\w+Diagram(?:-v2)?|\w+-beta|C4\w+|gantt|gitGraph|journey|kanban|mindmap|pie|quadrantChart|timeline|xychart)(?![\w-])/
const PREAMBLE = /^\s*---\n.*?\n\s*---$|%%\{.*?\}%%|%%[^\n]*/gms

/** The first flowchart, or else the first PlantUML diagram: of the page, or of the section with this anchor. */
export function chartOn(page: readonly string[], anchor: string | undefined): Chart {
  const { charts, headings } = outline(page)
  const heading = anchor === undefined ? undefined : findHeading(headings, anchor)
  if (anchor !== undefined && !heading)
    throw new DiagramSyntaxError(
      `It has no heading #${anchor}. It has ${headings.map(({ anchors }) => `#${anchors[0]}`).join(', ') || 'none'}.`,
    )
  const end = heading && headings.find(({ level, at }) => at > heading.at && level <= heading.level)
  const near = charts.filter(({ above }) => above > (heading?.at ?? -1) && above <= (end?.at ?? Infinity))
  const isFlowchart = ({ language, lines }: Chart): boolean =>
    language === 'mermaid' && !OTHER_KIND.test(lines.join('\n').replace(PREAMBLE, ''))
  const chart = near.find(isFlowchart) ?? near.find(({ language }) => language === 'plantuml')
  if (chart) return chart
  throw new DiagramSyntaxError(
    `${heading ? 'This section' : 'It'} has no \`\`\`mermaid block with a flowchart, and no \`\`\`plantuml block.`,
    heading && heading.at + 1,
  )
}

function outline(page: readonly string[]): { charts: Chart[]; headings: Heading[] } {
  const charts: Chart[] = []
  const prose = page.map(() => '')
  let inComment = false
  for (let at = 0; at < page.length; at++) {
    const line = page[at]!
    const [, margin = '', fence, info = ''] = FENCE.exec(line) ?? []
    if (!fence) {
      if (!inComment && !/^\s*<!--/.test(line)) prose[at] = line
      inComment = (inComment || /^\s*<!--/.test(line)) && !line.includes('-->')
      continue
    }
    const closing = new RegExp(`^[\\s>]{0,${margin.length + 3}}${fence}${fence[0]}*\\s*$`)
    const inMargin = new RegExp(`^[\\s>]{0,${margin.length}}`)
    const above = at + 1
    do at++
    while (at < page.length && !closing.test(page[at]!))
    const language = LANGUAGES[info.toLowerCase()]
    if (language && !inComment)
      charts.push({ language, above, lines: page.slice(above, at).map((each) => each.replace(inMargin, '')) })
  }
  return { charts, headings: headingsOf(prose) }
}
