// The entry of dist/diagrams.cjs, which holds the readers. Only a rule that has a diagram loads it.
import { DiagramSyntaxError, type DiagramBox, type Diagram, type DiagramProblem } from './diagram-model'
import { namesOf } from './labels'
import { chartOn, type Chart } from './markdown'
import { readMermaid } from './mermaid'
import { readPlantUml } from './plantuml'

/** A problem is given, not thrown: an error's class would be another in this file than in the library. */
export type Reading = (Diagram & { namesOf(box: DiagramBox): string[] }) | DiagramProblem

const PAGE = /\.(?:md|mdx|markdown)$/i
const PLANTUML = /\.(?:puml|plantuml|pu|iuml|wsd)$/i

export function readDiagram(path: string, page: string[], anchor: string | undefined): Reading {
  const isPlantUml = PLANTUML.test(path) || page.some((line) => /^\s*@startuml/i.test(line))
  const isPage = PAGE.test(path) || anchor !== undefined || page.some((line) => /^```\w/.test(line))
  try {
    const { language, lines, above }: Chart = isPage
      ? chartOn(page, anchor)
      : { language: isPlantUml ? 'plantuml' : 'mermaid', lines: page, above: 0 }
    return { ...(language === 'mermaid' ? readMermaid : readPlantUml)(lines, above), namesOf }
  } catch (error) {
    if (error instanceof DiagramSyntaxError) return { problem: error.message, line: error.line }
    throw error
  }
}
