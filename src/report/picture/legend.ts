import { drawArrow, SMALL, text, type ArrowStyle } from './svg-shapes'
import { FONT_SIZES, sizeOfCount, widthOf, type PictureLayout, type Size } from './geometry'

const ROW_HEIGHT = 22
const MIN_WIDTH = 400

/** Draws a legend for the arrow styles that the picture uses, wrapped to about the width of the drawing. */
export function drawLegend(
  { kind, width }: PictureLayout,
  styles: readonly ArrowStyle[],
): Size & { svg: string } {
  const samples = [
    ['plain', false, 'imports, and how many', styles.length > 0],
    ['cycle', false, 'in a cycle', styles.some(({ tone }) => tone === 'cycle')],
    ['upward', false, 'closes a cycle', styles.some(({ tone }) => tone === 'upward')],
    ['plain', true, 'has frozen violations', styles.some(({ isFrozen }) => isFrozen)],
  ] as const
  const legend = { svg: '', width: 0, height: 0 }
  let x = Infinity
  const add = (length: number, draw: (y: number) => string): void => {
    if (x + length > Math.max(width, MIN_WIDTH)) [x, legend.height] = [0, legend.height + ROW_HEIGHT]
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
