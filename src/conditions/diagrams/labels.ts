import { toNfc } from '../../support/paths'
import type { DiagramBox } from './diagram-model'

const LINE_BREAK = /\n|\\[nlr]|<br\s*\/?>/i
/** Tags, icons, emphasis, and the mark of a heading. */
const MARKUP = /<[^<>]*>|\bfa[bklrs]?:fa-[\w-]+|\*+|`|""|^\s*=+/g
const EMOJI = /[\p{Extended_Pictographic}\p{Emoji_Modifier}\p{Regional_Indicator}]|\u200d|\ufe0f/gu
const ENTITIES: Record<string, string> = { amp: '&', commat: '@', gt: '>', lt: '<', nbsp: ' ', quot: '"' }

export function decodeEntities(text: string): string {
  return text.replace(/&(?:#(\d{1,6}|x[\da-f]{1,5})|(\w+));/gi, (entity, code?: string, name?: string) =>
    code ? String.fromCodePoint(Number(`0${code}`)) : (ENTITIES[name!] ?? entity),
  )
}

/**
 * The names that a box can match a layer by, best first: its label as written, as rendered, the label's first line,
 * its id, and then each of those without emoji.
 */
export function namesOf({ id, label = id }: DiagramBox): string[] {
  const lines = label
    .split(LINE_BREAK)
    .map((line) => line.replace(MARKUP, '').trim())
    .filter(Boolean)
  const names = [label, lines.join(' '), lines[0] ?? ''].map(decodeEntities).concat(id)
  const plain = names.map((name) => name.replace(EMOJI, '').trim())
  return [...new Set([...names, ...plain].filter(Boolean).map(toNfc))]
}
