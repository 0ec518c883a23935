// The picture as SVG: chooses a layout, then draws the legend, the arrows and the groups.
import { drawLegend } from './legend'
import { drawArrow, drawGroup, styleOf, pathOf } from './svg-shapes'
import { COLOURS, escapeXml, labelOf, toneOf, type Picture } from './picture'
import type { PictureLayout } from './geometry'
import { staircaseLayout } from './staircase-layout'

/** With more arrows than this, separate lines are too many to follow, and the staircase layout is used. */
const MAX_LAYERED_ARROWS = 50
const MARGIN = 20

async function arrange(picture: Picture): Promise<PictureLayout> {
  if (picture.arrows.length > MAX_LAYERED_ARROWS) return staircaseLayout(picture)
  // The layout library is large, and loads only here.
  return (await import('./layered-layout')).layeredLayout(picture)
}

/** With `linked`, each group and arrow links to its section of the HTML page. */
export async function asSvg(picture: Picture, linked: boolean = false): Promise<string> {
  const { title, groups, arrows } = picture
  const layout = await arrange(picture)
  const { kind, boxes, routes } = layout
  const styles = arrows.map(styleOf)
  const legend = drawLegend(layout, styles)
  const width = Math.ceil(Math.max(layout.width, legend.width)) + 2 * MARGIN
  const height = Math.ceil(layout.height + legend.height) + 2.5 * MARGIN
  // Half a pixel puts a thin line on one row of pixels.
  const [left, top] = [Math.floor((width - layout.width) / 2) + 0.5, legend.height + 1.5 * MARGIN + 0.5]
  const wrap = (id: string, classes: string, tip: string, body: string): string =>
    `<${linked ? `a href="#${id}"` : 'g'} class="${classes}"><title>${escapeXml(tip)}</title>${body}</${linked ? 'a' : 'g'}>`

  const arrowAt = (at: number): string => {
    const arrow = arrows[at]!
    const { from, to, imports } = arrow
    const { points, count } = routes[at]!
    const path = pathOf(kind, points)
    const clickArea =
      linked && kind === 'layers'
        ? `<path d="${path}" fill="none" stroke="transparent" stroke-width="8"/>`
        : ''
    return wrap(
      `a${at}`,
      `arrow ${toneOf(arrow)} a${at} g${from} g${to}`,
      `${groups[from]!.name} → ${groups[to]!.name}: ${labelOf(arrow)}`,
      clickArea + drawArrow(kind, path, count, styles[at]!, String(imports.length)),
    )
  }
  // In a staircase, a line runs through the counts of shorter arrows, so longer arrows are drawn first.
  const span = (at: number): number => (kind === 'steps' ? Math.abs(arrows[at]!.from - arrows[at]!.to) : 0)
  const heads = Object.entries(COLOURS).map(
    ([tone, colour]) =>
      `<marker id="${tone}" viewBox="0 0 8 8" refX="7" refY="4" markerWidth="9" markerHeight="9" markerUnits="userSpaceOnUse" orient="auto"><path d="M0 0L8 4L0 8z" fill="${colour}"/></marker>`,
  )
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" class="${kind}" viewBox="0 0 ${width} ${height}" width="${width}" height="${height}" font-family="system-ui, sans-serif" fill="#0f172a" aria-label="${escapeXml(title)}">`,
    `<defs>${heads.join('')}</defs><rect width="100%" height="100%" fill="#fff"/>`,
    `<g transform="translate(${MARGIN} ${MARGIN / 2})">${legend.svg}</g>`,
    `<g transform="translate(${left} ${top})">`,
    ...[...arrows.keys()].sort((a, b) => span(b) - span(a)).map(arrowAt),
    ...groups.map((group, at) => wrap(`g${at}`, 'group', group.name, drawGroup(kind, boxes[at]!, group))),
    '</g></svg>',
  ].join('\n')
}
