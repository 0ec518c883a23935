import { graphlib, layout } from '@dagrejs/dagre'
import { plural } from '../../support/text'
import { COLOURS, escapeXml, isCrowded, labelOf, toneOf, type Picture, type PictureArrow } from './picture'

interface Point {
  x: number
  y: number
}

interface Box extends Point {
  width: number
  height: number
}

const LEGEND_HEIGHT = 34
const LEGEND_WIDTH = 560

const round = (value: number): string => value.toFixed(1)
const place = ({ x, y }: Point): string => `${round(x)} ${round(y)}`
const widthOf = (text: string, letter: number): number =>
  [...text].reduce((sum, character) => sum + (character > '\u2e7f' ? 1.8 : 1) * letter, 0)

/** Straight at both ends, and rounded at each point between. */
function curve(points: readonly Point[]): string {
  const middle = (at: number): Point => ({
    x: (points[at]!.x + points[at + 1]!.x) / 2,
    y: (points[at]!.y + points[at + 1]!.y) / 2,
  })
  const bends = points.slice(1, -1).map((point, at) => `Q${place(point)} ${place(middle(at + 1))}`)
  return `M${place(points[0]!)}L${place(middle(0))}${bends.join('')}L${place(points.at(-1)!)}`
}

function arrange({ groups, arrows }: Picture): {
  boxes: Box[]
  routes: (Box & { points: Point[] })[]
  width: number
  height: number
} {
  const graph = new graphlib.Graph({ multigraph: true })
  // Many arrows run close together, and get more height to bend in.
  const spacing = isCrowded(arrows)
    ? { nodesep: 8, edgesep: 1, ranksep: 76 }
    : { nodesep: 36, edgesep: 18, ranksep: 44 }
  graph.setGraph({ ...spacing, marginx: 16, marginy: 16 })
  groups.forEach(({ name }, at) => {
    // A box with many arrows is wider, so that their ends stay apart.
    const degree = arrows.filter(({ from, to }) => from === at || to === at).length
    graph.setNode(`g${at}`, {
      width: Math.max(80, widthOf(name, 9.6) + 20, Math.min(degree, 40) * 7),
      height: 42,
    })
  })
  // Every arrow is laid out downwards, so the picture keeps the order with the fewest upward imports.
  const edges = arrows.map(({ from, to }, at) => ({
    v: `g${Math.min(from, to)}`,
    w: `g${Math.max(from, to)}`,
    name: `a${at}`,
  }))
  edges.forEach((edge, at) =>
    graph.setEdge(edge, {
      width: widthOf(String(arrows[at]!.imports.length), 7) + 7,
      height: 14,
      labelpos: 'c',
    }),
  )
  layout(graph)
  const { width, height } = graph.graph() as Box
  return {
    boxes: groups.map((_, at) => graph.node(`g${at}`) as Box),
    routes: edges.map((edge) => graph.edge(edge) as Box & { points: Point[] }),
    width,
    height,
  }
}

function stroke(tone: keyof typeof COLOURS, isFrozen: boolean, width: number): string {
  return `fill="none" stroke="${COLOURS[tone]}" stroke-width="${round(width)}"${isFrozen ? ' stroke-dasharray="6 3"' : ''} marker-end="url(#${tone})"`
}

function legend(y: number): string {
  const samples = [
    ['plain', false, 'imports'],
    ['cycle', false, 'in a cycle'],
    ['upward', false, 'closes a cycle'],
    ['plain', true, 'has frozen violations'],
  ] as const
  return samples
    .map(
      ([tone, isFrozen, words], at) =>
        `<path d="M${16 + at * 125} ${y}h28" ${stroke(tone, isFrozen, 1.5)}/><text x="${50 + at * 125}" y="${y + 4}" font-size="11">${words}</text>`,
    )
    .join('')
}

/** With `linked`, each group and arrow leads to its part of the HTML page. */
export function asSvg(picture: Picture, linked: boolean = false): string {
  const { title, groups, arrows } = picture
  const { boxes, routes, ...size } = arrange(picture)
  const [width, height] = [
    Math.ceil(Math.max(size.width, LEGEND_WIDTH)),
    Math.ceil(size.height + LEGEND_HEIGHT),
  ]
  const part = (id: string, classes: string, tip: string, body: string): string =>
    `<${linked ? `a href="#${id}"` : 'g'} class="${classes}"><title>${escapeXml(tip)}</title>${body}</${linked ? 'a' : 'g'}>`

  const drawArrow = (arrow: PictureArrow, at: number): string => {
    const { from, to, imports, frozen } = arrow
    const { points, x, y } = routes[at]!
    const path = curve(from > to ? points.toReversed() : points)
    const tone = toneOf(arrow)
    const line = `<path d="${path}" ${stroke(tone, frozen > 0, 0.8 + Math.log10(imports.length) * 1.2)} opacity="${tone === 'upward' ? 1 : 0.6}"/>`
    const grip = linked ? `<path d="${path}" fill="none" stroke="transparent" stroke-width="7"/>` : ''
    const count = `<text x="${round(x)}" y="${round(y + 4)}" text-anchor="middle" font-size="11" fill="${COLOURS[tone]}" stroke="#fff" stroke-width="4" paint-order="stroke">${imports.length}</text>`
    return part(
      `a${at}`,
      `arrow ${tone} a${at} g${from} g${to}`,
      `${groups[from]!.name} → ${groups[to]!.name}: ${labelOf(arrow)}`,
      line + grip + count,
    )
  }

  const drawGroup = ({ name, files }: Picture['groups'][number], at: number): string => {
    const { x, y, width: boxWidth, height: boxHeight } = boxes[at]!
    const box = `<rect x="${round(x - boxWidth / 2)}" y="${round(y - boxHeight / 2)}" width="${round(boxWidth)}" height="${boxHeight}" rx="6" fill="#f1f5f9" stroke="#334155"/>`
    const line = (drop: number, style: string, words: string): string =>
      `<text x="${round(x)}" y="${round(y + drop)}" text-anchor="middle" ${style}>${escapeXml(words)}</text>`
    return part(
      `g${at}`,
      'group',
      name,
      box +
        line(-1, 'font-size="16" font-weight="600"', name) +
        line(14, 'font-size="10" fill="#475569"', plural(files, 'file')),
    )
  }

  const heads = Object.entries(COLOURS).map(
    ([tone, colour]) =>
      `<marker id="${tone}" viewBox="0 0 8 8" refX="7" refY="4" markerWidth="9" markerHeight="9" markerUnits="userSpaceOnUse" orient="auto"><path d="M0 0L8 4L0 8z" fill="${colour}"/></marker>`,
  )
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" width="${width}" height="${height}" font-family="system-ui, sans-serif" fill="#0f172a" aria-label="${escapeXml(title)}">`,
    `<defs>${heads.join('')}</defs><rect width="100%" height="100%" fill="#fff"/>`,
    `<g transform="translate(${round((width - size.width) / 2)})">`,
    ...arrows.map(drawArrow),
    ...groups.map(drawGroup),
    `</g>${legend(height - LEGEND_HEIGHT / 2)}</svg>`,
  ].join('\n')
}
