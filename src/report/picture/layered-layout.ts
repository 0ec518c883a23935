// The layered layout, in which each arrow has its own line. ELK routes the lines around the boxes and the labels.
import Elk from 'elkjs/lib/elk.bundled.js'
import type { ElkNode, ElkShape } from 'elkjs/lib/elk-api'
import { plural } from '../../support/text'
import type { Picture } from './picture'
import { FONT_SIZES, sizeOfCount, widthOf, type Rectangle, type PictureLayout, type Size } from './geometry'

type Direction = 'DOWN' | 'RIGHT'

/** The area that a laptop's screen has for the drawing, next to the page's sidebar. */
const SCREEN: Size = { width: 1050, height: 850 }
/** The distance between two arrows that end on the same side of a box. */
const END_GAP = 14

const OPTIONS = {
  'elk.algorithm': 'layered',
  'elk.edgeRouting': 'ORTHOGONAL',
  'elk.padding': '[top=0,left=0,bottom=0,right=0]',
  'elk.spacing.nodeNode': '16',
  'elk.spacing.edgeNode': '14',
  'elk.spacing.edgeEdge': '9',
  'elk.spacing.edgeLabel': '0',
  'elk.layered.spacing.nodeNodeBetweenLayers': '18',
  'elk.layered.spacing.edgeNodeBetweenLayers': '18',
  'elk.layered.spacing.edgeEdgeBetweenLayers': '9',
  'elk.layered.nodePlacement.strategy': 'NETWORK_SIMPLEX',
  'elk.layered.thoroughness': '20',
}

function toGraph({ groups, arrows }: Picture, direction: Direction): ElkNode {
  // ELK is given every arrow as pointing down, so that it keeps our order of the groups. `arrange` turns them back.
  const ends = arrows.map(({ from, to }) => [Math.min(from, to), Math.max(from, to)] as const)
  return {
    id: 'picture',
    layoutOptions: { ...OPTIONS, 'elk.direction': direction },
    children: groups.map(({ name, files }, at) => {
      const arrowsOnOneSide = Math.max(
        ...[0, 1].map((side) => ends.filter((pair) => pair[side] === at).length),
      )
      const roomForArrows = (arrowsOnOneSide + 1) * END_GAP
      const text = Math.max(widthOf(name, FONT_SIZES.name), widthOf(plural(files, 'file'), FONT_SIZES.small))
      return {
        id: `g${at}`,
        width: Math.max(80, text + 16, direction === 'DOWN' ? roomForArrows : 0),
        height: Math.max(42, direction === 'RIGHT' ? roomForArrows : 0),
      }
    }),
    edges: arrows.map(({ imports: { length } }, at) => ({
      id: `a${at}`,
      sources: [`g${ends[at]![0]}`],
      targets: [`g${ends[at]![1]}`],
      // ELK would offset the label by the line's thickness.
      layoutOptions: { 'elk.edge.thickness': '0' },
      labels: [
        { text: String(length), ...sizeOfCount(length), layoutOptions: { 'elk.edgeLabels.inline': 'true' } },
      ],
    })),
  }
}

const boxOf = ({ x, y, width, height }: ElkShape): Rectangle => ({
  x: x!,
  y: y!,
  width: width!,
  height: height!,
})

async function arrange(picture: Picture, direction: Direction): Promise<PictureLayout> {
  const elk = new Elk()
  // Where there is a `self`, as in Bun, ELK takes it for a web worker and listens on it, so the process never ends.
  if ('onmessage' in globalThis) Object.assign(globalThis, { onmessage: null })
  const graph: ElkNode = await elk.layout(toGraph(picture, direction))
  return {
    kind: 'layers',
    width: graph.width!,
    height: graph.height!,
    boxes: graph.children!.map(boxOf),
    routes: picture.arrows.map(({ from, to }, at) => {
      const { sections, labels } = graph.edges![at]!
      const { startPoint, bendPoints = [], endPoint } = sections![0]!
      const points = [startPoint, ...bendPoints, endPoint]
      return { points: from > to ? points.toReversed() : points, count: boxOf(labels![0]!) }
    }),
  }
}

/** Lays out from top to bottom, unless that is too wide for a screen and left to right fits better. */
export async function layeredLayout(picture: Picture): Promise<PictureLayout> {
  const down = await arrange(picture, 'DOWN')
  if (down.width <= SCREEN.width) return down
  const right = await arrange(picture, 'RIGHT')
  const overflow = ({ width, height }: Size): number => Math.max(width / SCREEN.width, height / SCREEN.height)
  return overflow(right) < overflow(down) ? right : down
}
