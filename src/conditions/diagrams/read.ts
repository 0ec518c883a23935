// The entry point of dist/diagrams.cjs, a separate bundle of the parsers that only `followDiagram` loads.
import { DiagramSyntaxError, type DiagramBox, type Diagram, type DiagramProblem } from './diagram-model'
import { namesOf } from './labels'
import { chartOn, type Chart } from './markdown'
import { readMermaid } from './mermaid'
import { readPlantUml } from './plantuml'

/** A problem is returned, not thrown, because this bundle has its own copy of each error class. */
export type ReadDiagramResult = (Diagram & { namesOf(box: DiagramBox): string[] }) | DiagramProblem

const PAGE = /\.(?:md|mdx|markdown)$/i
const PLANTUML = /\.(?:puml|plantuml|pu|iuml|wsd)$/i

export function readDiagram(path: string, page: string[], anchor: string | undefined): ReadDiagramResult {
  const isPlantUml = PLANTUML.test(path) || page.some((line) => /^\s*@startuml/i.test(line))
  const isPage = PAGE.test(path) || anchor !== undefined || page.some((line) => /^```\w/.test(line))
  try {
    const { language, lines, lineOffset }: Chart = isPage
      ? chartOn(page, anchor)
      : { language: isPlantUml ? 'plantuml' : 'mermaid', lines: page, lineOffset: 0 }
    return { ...(language === 'mermaid' ? readMermaid : readPlantUml)(lines, lineOffset), namesOf }
  } catch (error) {
    if (error instanceof DiagramSyntaxError) return { problem: error.message, line: error.line }
    throw error
  }
}
