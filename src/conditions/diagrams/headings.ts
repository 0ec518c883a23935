// The headings of a Markdown page, and the anchors that lead to them.
import { attempt } from '../../support/errors'
import { decodeEntities } from './labels'

export interface Heading {
  /** The slug that GitHub generates, then any explicit anchors. */
  anchors: string[]
  level: number
  /** The index of its line. */
  at: number
}

const ATX_HEADING = /^[\s>]{0,3}(#{1,6})\s+(.*?)[\s#]*$/
const HTML_HEADING = /^\s*<h([1-6])\b/i
const SETEXT_UNDERLINE = /^ {0,3}(=+|-+)\s*$/
/** Lines that an underline does not make a heading: lists, quotations, tables, code, tags and other underlines. */
const NOT_A_PARAGRAPH = /^\s*(?:$|[-*+]\s|\d+[.)]\s|[>|]|`{3}|~{3}|:{3}|<\/|[-=]+\s*$)|^ {4}/
/** `{#id}` after a title, and the `id` or `name` of a tag. */
const EXPLICIT_ANCHOR = /\{:?\s*#([^\s}]+)[^}]*\}|<\w+\s(?:[^>]*\s)?(?:id|name)\s*=\s*["']?([^\s"'>]+)/g
/** An anchor without a heading ranks below `######`, so that its section ends at the next heading. */
const BARE_ANCHOR_LEVEL = 7

/** In `lines`, code blocks and comments must already be blanked. */
export function headingsOf(lines: readonly string[]): Heading[] {
  const frontMatter =
    lines[0]?.trim() === '---' ? lines.findIndex((line, at) => at > 0 && line.trim() === '---') : -1
  const counts = new Map<string, number>()
  const headings: Heading[] = []
  lines.forEach((line, at) => {
    if (at <= frontMatter) return
    const anchors = [...line.matchAll(EXPLICIT_ANCHOR)].map((match) => match[1] ?? match[2]!)
    const found = titleIn(line, lines[at + 1] ?? '')
    if (!found) {
      if (anchors.length > 0) headings.push({ anchors, level: BARE_ANCHOR_LEVEL, at })
      return
    }
    const slug = slugOf(found.title)
    const earlier = counts.get(slug) ?? 0
    counts.set(slug, earlier + 1)
    const last = headings.at(-1)
    const isJustAbove =
      last?.level === BARE_ANCHOR_LEVEL &&
      lines
        .slice(last.at + 1, at)
        .join('')
        .trim() === ''
    if (isJustAbove) anchors.push(...headings.pop()!.anchors)
    headings.push({
      anchors: [earlier > 0 ? `${slug}-${earlier}` : slug, ...anchors],
      level: found.level,
      at,
    })
  })
  return headings
}

function titleIn(line: string, next: string): { title: string; level: number } | undefined {
  const [, marks, title] = ATX_HEADING.exec(line) ?? []
  if (marks) return { title: title!, level: marks.length }
  const tag = HTML_HEADING.exec(line)
  if (tag) return { title: line, level: Number(tag[1]) }
  const underline = NOT_A_PARAGRAPH.test(line) ? undefined : SETEXT_UNDERLINE.exec(next)?.[1]
  return underline ? { title: line, level: underline[0] === '=' ? 1 : 2 } : undefined
}

/** The anchor that GitHub generates from a heading's visible text. */
function slugOf(title: string): string {
  const shown = title
    .replace(/`([^`]*)`|\{:?\s*#[^}]*\}|<[^<>]*>|!\[[^\]]*\]\([^)]*\)/g, '$1')
    .replace(/\[([^\]]*)\](?:\([^)]*\)|\[[^\]]*\])/g, '$1')
    .replace(/(?<![\p{L}\p{N}])(_+)(.+?)\1(?![\p{L}\p{N}])/gu, '$2')
  return decodeEntities(shown)
    .trim()
    .toLowerCase()
    .replace(/[^\p{L}\p{M}\p{N} _-]/gu, '')
    .replaceAll(' ', '-')
}

const lettersOf = (anchor: string): string =>
  anchor
    .toLowerCase()
    .normalize()
    .replace(/[^\p{L}\p{N}]/gu, '')

/** Falls back on comparing letters and digits, because code hosts treat emoji and punctuation differently. */
export function findHeading(headings: readonly Heading[], written: string): Heading | undefined {
  const wanted = (attempt(() => decodeURIComponent(written)) ?? written).toLowerCase()
  return (
    headings.find(({ anchors }) => anchors.some((each) => each.toLowerCase() === wanted)) ??
    headings.find(({ anchors }) => anchors.some((each) => lettersOf(each) === lettersOf(wanted)))
  )
}
