// Draws one group or one arrow as SVG.
import { plural } from '../../support/text'
import { COLOURS, escapeXml, toneOf, type Picture, type PictureArrow, type Tone } from './picture'
import { FONT_SIZES, type Rectangle, type PictureLayout, type Point } from './geometry'

export interface ArrowStyle {
  tone: Tone
  isFrozen: boolean
  width: number
}

const CORNER_RADIUS = 7
const FILLS: Record<Tone, string> = { plain: '#fff', cycle: '#fef3c7', upward: '#fee2e2' }
export const SMALL = `font-size="${FONT_SIZES.small}"`

const round = (value: number): number => Math.round(value * 10) / 10
const coordinates = ({ x, y }: Point): string => `${round(x)} ${round(y)}`
const middleOf = ({ x, y, width, height }: Rectangle): Point => ({ x: x + width / 2, y: y + height / 2 })
const dashes = (isFrozen: boolean, pattern: string): string =>
  isFrozen ? ` stroke-dasharray="${pattern}"` : ''

const rect = ({ x, y, width, height }: Rectangle, style: string): string =>
  `<rect x="${round(x)}" y="${round(y)}" width="${round(width)}" height="${round(height)}" ${style}/>`
export const text = (x: number, y: number, style: string, words: string): string =>
  `<text x="${round(x)}" y="${round(y)}" ${style}>${escapeXml(words)}</text>`

/** An arrow's SVG path. Rounded corners distinguish a turn from a crossing. In a staircase the count marks the turn. */
export function pathOf(kind: PictureLayout['kind'], points: readonly Point[]): string {
  if (kind === 'steps') return `M${points.map(coordinates).join('L')}`
  const bends = points.slice(1, -1).map((corner, at) => {
    const [before, after] = [points[at]!, points[at + 2]!].map(({ x, y }) => {
      const share = Math.min(0.5, CORNER_RADIUS / Math.hypot(x - corner.x, y - corner.y))
      return coordinates({ x: corner.x + (x - corner.x) * share, y: corner.y + (y - corner.y) * share })
    })
    return `L${before}Q${coordinates(corner)} ${after}`
  })
  return `M${coordinates(points[0]!)}${bends.join('')}L${coordinates(points.at(-1)!)}`
}

function drawLine(path: string, tone: Tone, isFrozen: boolean, width: number): string {
  return `<path class="line" d="${path}" fill="none" stroke="${COLOURS[tone]}" stroke-width="${round(width)}"${dashes(isFrozen, '6 3')} marker-end="url(#${tone})"/>`
}

function drawCount(box: Rectangle, tone: Tone, isFrozen: boolean, words: string): string {
  const { x, y } = middleOf(box)
  const border = `stroke="${COLOURS[tone]}"${isFrozen ? ' stroke-width="1.6"' : ''}${dashes(isFrozen, '4 2')}`
  return (
    rect(box, `rx="7" fill="${FILLS[tone]}" ${border}`) +
    text(x, y + 4, `text-anchor="middle" ${SMALL}`, words)
  )
}

/** In a staircase, arrows share their lines, so only the count's box shows the style of a single arrow. */
export function drawArrow(
  kind: PictureLayout['kind'],
  path: string,
  count: Rectangle,
  style: ArrowStyle,
  words: string,
): string {
  const { tone, isFrozen, width } = style
  const line =
    kind === 'steps'
      ? drawLine(path, tone === 'upward' ? tone : 'plain', false, 1)
      : drawLine(path, tone, isFrozen, width)
  return line + drawCount(count, tone, isFrozen, words)
}

export function styleOf(arrow: PictureArrow): ArrowStyle {
  const width = Math.min(1 + Math.log10(arrow.imports.length), 3.5)
  return { tone: toneOf(arrow), isFrozen: arrow.frozen > 0, width }
}

export function drawGroup(
  kind: PictureLayout['kind'],
  box: Rectangle,
  { name, files }: Picture['groups'][number],
): string {
  const { x, y } = middleOf(box)
  const [large, small] = [`font-size="${FONT_SIZES.name}"`, `${SMALL} fill="#475569"`]
  const size = plural(files, 'file')
  return (
    rect(box, 'rx="6" fill="#f1f5f9" stroke="#334155"') +
    (kind === 'steps'
      ? text(box.x + 8, y + 5, large, name) +
        text(box.x + box.width - 8, y + 5, `text-anchor="end" ${small}`, size)
      : text(x, y - 1, `text-anchor="middle" ${large}`, name) +
        text(x, y + 14, `text-anchor="middle" ${small}`, size))
  )
}
