import { composed } from '../../support/paths'
import type { Box } from './drawing'

const LINE_BREAK = /\n|\\[nlr]|<br\s*\/?>/i
/** Tags, icons, emphasis, and the mark of a heading. */
const MARKUP = /<[^<>]*>|\bfa[bklrs]?:fa-[\w-]+|\*+|`|""|^\s*=+/g
const ENTITIES: Record<string, string> = { amp: '&', commat: '@', gt: '>', lt: '<', nbsp: ' ', quot: '"' }

function decoded(text: string): string {
  return text.replace(/&(?:#(\d{1,6})|(\w+));/g, (entity, code?: string, name?: string) =>
    code ? String.fromCodePoint(Number(code)) : (ENTITIES[name!] ?? entity),
  )
}

/** What a box may be called, best first: its label as written, as it shows, its first line, and its id. */
export function namesOf({ id, label = id }: Box): string[] {
  const lines = label
    .split(LINE_BREAK)
    .map((line) => line.replace(MARKUP, '').trim())
    .filter(Boolean)
  const names = [label, lines.join(' '), lines[0] ?? ''].map(decoded).concat(id)
  return [...new Set(names.filter(Boolean).map(composed))]
}
