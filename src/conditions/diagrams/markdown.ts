// Finds the diagram in a Markdown file.
import { DiagramSyntaxError } from './diagram-model'
import { findHeading, headingsOf, type Heading } from './headings'

export interface Chart {
  language: 'mermaid' | 'plantuml'
  lines: string[]
  /** The number of lines in the file before the diagram. */
  lineOffset: number
}

/** A fence may stand in a quotation or a list. Azure DevOps and MyST also write one with colons. */
const FENCE = /^((?:[\s>]|(?:[-*+]|\d+[.)])\s)*)(`{3,}(?!.*`)|~{3,}|:{3,}(?=\s*\{?mermaid))\s*\{?\.?([\w-]*)/
const LANGUAGES: Record<string, Chart['language']> = {
  mermaid: 'mermaid',
  mmd: 'mermaid',
  plantuml: 'plantuml',
  puml: 'plantuml',
}
/** Other kinds of Mermaid diagram. Only these are skipped, so that a misspelt `flowchart` is an error. */
const OTHER_KIND =
  /^\s*(?:\w+Diagram(?:-v2)?|\w+-beta|C4\w+|gantt|gitGraph|journey|kanban|mindmap|pie|quadrantChart|timeline|xychart)(?![\w-])/
const PREAMBLE = /^\s*---\n.*?\n\s*---$|%%\{.*?\}%%|%%[^\n]*/gms

/** The first flowchart, or else the first PlantUML diagram, in the page or in the section with this anchor. */
export function chartOn(page: readonly string[], anchor: string | undefined): Chart {
  const { charts, headings } = parsePage(page)
  const heading = anchor === undefined ? undefined : findHeading(headings, anchor)
  if (anchor !== undefined && !heading)
    throw new DiagramSyntaxError(
      `The file has no heading #${anchor}. It has ${headings.map(({ anchors }) => `#${anchors[0]}`).join(', ') || 'none'}.`,
    )
  const end = heading && headings.find(({ level, at }) => at > heading.at && level <= heading.level)
  const inSection = charts.filter(
    ({ lineOffset }) => lineOffset > (heading?.at ?? -1) && lineOffset <= (end?.at ?? Infinity),
  )
  const isFlowchart = ({ language, lines }: Chart): boolean =>
    language === 'mermaid' && !OTHER_KIND.test(lines.join('\n').replace(PREAMBLE, ''))
  const chart = inSection.find(isFlowchart) ?? inSection.find(({ language }) => language === 'plantuml')
  if (chart) return chart
  throw new DiagramSyntaxError(
    `${heading ? 'This section' : 'The file'} has no \`\`\`mermaid block with a flowchart, and no \`\`\`plantuml block.`,
    heading && heading.at + 1,
  )
}

function parsePage(page: readonly string[]): { charts: Chart[]; headings: Heading[] } {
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
    const lineOffset = at + 1
    do at++
    while (at < page.length && !closing.test(page[at]!))
    const language = LANGUAGES[info.toLowerCase()]
    if (language && !inComment)
      charts.push({
        language,
        lineOffset,
        lines: page.slice(lineOffset, at).map((each) => each.replace(inMargin, '')),
      })
  }
  return { charts, headings: headingsOf(prose) }
}
