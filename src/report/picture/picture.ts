// What every format of `expect-arch graph` shows.
import type { GroupEdge, GroupGraph } from '../../model/imports/group-graph'
import { printable } from '../../support/text'

export interface PictureArrow extends Omit<GroupEdge, 'imports'> {
  /** `frozenIn` names the baselines that hold the import. */
  imports: (GroupEdge['imports'][number] & { frozenIn: string[] })[]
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

/** Removing the upward arrows would end every cycle, so they stand out from the rest of a cycle. */
export function toneOf({ from, to, inCycle }: PictureArrow): Tone {
  return from > to ? 'upward' : inCycle ? 'cycle' : 'plain'
}

/** `12, cycle, 3 frozen` */
export function labelOf({ imports, inCycle, frozen }: PictureArrow): string {
  return [imports.length, inCycle && 'cycle', frozen > 0 && `${frozen} frozen`].filter(Boolean).join(', ')
}

export function escapeXml(text: string): string {
  return printable(text).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`)
}
