import { drawArrow, SMALL, text, type ArrowStyle } from './svg-shapes'
import { FONT_SIZES, sizeOfCount, widthOf, type PictureLayout, type Size } from './geometry'

const ROW_HEIGHT = 22
const LEAST_WIDTH = 400

/** It explains only what the picture has, in rows that are about as wide as the drawing. */
export function drawLegend(
  { kind, width }: PictureLayout,
  looks: readonly ArrowStyle[],
): Size & { svg: string } {
  const samples = [
    ['plain', false, 'imports, and how many', looks.length > 0],
    ['cycle', false, 'in a cycle', looks.some(({ tone }) => tone === 'cycle')],
    ['upward', false, 'closes a cycle', looks.some(({ tone }) => tone === 'upward')],
    ['plain', true, 'has frozen violations', looks.some(({ isFrozen }) => isFrozen)],
  ] as const
  const legend = { svg: '', width: 0, height: 0 }
  let x = Infinity
  const add = (length: number, draw: (y: number) => string): void => {
    if (x + length > Math.max(width, LEAST_WIDTH)) [x, legend.height] = [0, legend.height + ROW_HEIGHT]
    legend.svg += draw(legend.height - ROW_HEIGHT / 2)
    legend.width = Math.max(legend.width, x + length)
    x += length + 18
  }
  for (const [tone, isFrozen, words] of samples.filter((sample) => sample[3])) {
    add(58 + widthOf(words, FONT_SIZES.small), (y) => {
      const count = { x: x + 14, y: y - 8, ...sizeOfCount(0) }
      const arrow = drawArrow(kind, `M${x} ${y}h52`, count, { tone, isFrozen, width: 1.3 }, 'n')
      return arrow + text(x + 58, y + 4, SMALL, words)
    })
  }
  if (kind === 'steps') {
    const words =
      'Follow a line down or up from a group, and turn at a count to reach what the group imports.'
    add(widthOf(words, FONT_SIZES.small), (y) => text(x, y + 4, SMALL, words))
  }
  return legend
}
