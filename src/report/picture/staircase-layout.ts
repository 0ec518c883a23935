// The staircase layout, for pictures with too many arrows to follow one by one. Groups lie on a diagonal. On each
// side, a group has one shared vertical line out and one horizontal line in. The number of imports marks the corner
// where an arrow turns from one into the other. So the drawing's size depends only on the number of groups.
import { plural } from '../../support/text'
import type { Picture } from './picture'
import { FONT_SIZES, sizeOfCount, widthOf, type PictureLayout } from './geometry'

const BOX_HEIGHT = 24
const STEP_HEIGHT = 30
/** The distance from a box's corner to its outgoing line. */
const INSET = 8
/** The room for an arrowhead, between a count and the next box. */
const HEAD_ROOM = 12

export function staircaseLayout({ groups, arrows }: Picture): PictureLayout {
  const widest = sizeOfCount(arrows.reduce((most, { imports }) => Math.max(most, imports.length), 0)).width
  const stepWidth = Math.max(widest + 4, INSET + Math.ceil(widest / 2) + HEAD_ROOM)
  // The boxes are equally wide, so each juts out to the left of those below it, and to the right of those above.
  const width = Math.max(
    ...groups.map(
      ({ name, files }) =>
        widthOf(name, FONT_SIZES.name) + widthOf(plural(files, 'file'), FONT_SIZES.small) + 28,
    ),
  )
  const boxes = groups.map((_, at) => ({ x: at * stepWidth, y: at * STEP_HEIGHT, width, height: BOX_HEIGHT }))
  const routes = arrows.map(({ from, to, imports }) => {
    const [source, target] = [boxes[from]!, boxes[to]!]
    const y = target.y + BOX_HEIGHT / 2
    const [start, end] =
      from < to
        ? [
            { x: source.x + INSET, y: source.y + BOX_HEIGHT },
            { x: target.x, y },
          ]
        : [
            { x: source.x + width - INSET, y: source.y },
            { x: target.x + width, y },
          ]
    const size = sizeOfCount(imports.length)
    return {
      points: [start, { x: start.x, y }, end],
      count: { x: start.x - size.width / 2, y: y - size.height / 2, ...size },
    }
  })
  const last = boxes.at(-1)!
  return { kind: 'steps', width: last.x + width, height: last.y + BOX_HEIGHT, boxes, routes }
}
