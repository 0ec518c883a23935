// This folder draws the output of `expect-arch graph`. A `Picture` is the input of every format: groups of files,
// ordered so that most imports point down, and one arrow for all imports from one group to another.
//
// Mermaid and Graphviz do their own layout (`mermaid-and-dot.ts`). `svg.ts` uses `layered-layout.ts`, or for many
// arrows `staircase-layout.ts`. `page.ts` wraps the SVG in an HTML page.
import type { GroupEdge, GroupGraph } from '../../model/imports/group-graph'
import { printable } from '../../support/text'

export interface PictureArrow extends Omit<GroupEdge, 'imports'> {
  /** `frozenIn` names the baselines that hold the import. */
  imports: (GroupEdge['imports'][number] & { frozenIn: string[] })[]
  /** How many of the imports are frozen in a baseline. */
  frozen: number
}

export interface Picture {
  title: string
  groups: { name: string; files: number }[]
  arrows: PictureArrow[]
}

export const COLOURS = { plain: '#64748b', cycle: '#d97706', upward: '#dc2626' } as const

export type Tone = keyof typeof COLOURS

/** `baselinesOf` names the baselines that hold an import. */
export function toPicture(
  title: string,
  { groups, arrows }: GroupGraph,
  baselinesOf: (file: string, target: string) => string[],
): Picture {
  return {
    title: printable(title),
    groups: groups.map(({ name, members }) => ({ name: printable(name), files: members.length })),
    arrows: arrows.map((arrow) => {
      const imports = arrow.imports.map((each) => ({
        ...each,
        frozenIn: baselinesOf(each.file, each.target),
      }))
      return { ...arrow, imports, frozen: imports.filter(({ frozenIn }) => frozenIn.length > 0).length }
    }),
  }
}

/** An arrow's colour. Upward arrows get their own, because removing them would break every cycle. */
export function toneOf({ from, to, inCycle }: PictureArrow): Tone {
  return from > to ? 'upward' : inCycle ? 'cycle' : 'plain'
}

/** An arrow's label, such as `12, cycle, 3 frozen`. */
export function labelOf({ imports, inCycle, frozen }: PictureArrow): string {
  return [imports.length, inCycle && 'cycle', frozen > 0 && `${frozen} frozen`].filter(Boolean).join(', ')
}

export function escapeXml(text: string): string {
  return printable(text).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`)
}
