// The positions and sizes in a drawing, and an estimate of how wide text is.

export interface Point {
  x: number
  y: number
}

export interface Size {
  width: number
  height: number
}

/** `x` and `y` are the top left corner. */
export interface Rectangle extends Point, Size {}

export interface ArrowRoute {
  /** The arrow's start, corners and end, from the importing group to the imported one. */
  points: Point[]
  /** The label with the number of imports, centred on the line. */
  count: Rectangle
}

/** `boxes` and `routes` are in the order of the picture's groups and arrows. */
export interface PictureLayout extends Size {
  /** `steps` is the staircase layout. */
  kind: 'layers' | 'steps'
  boxes: Rectangle[]
  routes: ArrowRoute[]
}

export const FONT_SIZES = { name: 15, small: 11 } as const

/** Widths in ems. The viewer's font is unknown, so these are from DejaVu Sans, one of the widest. */
const LETTER_WIDTHS: readonly (readonly [RegExp, number])[] = [
  [/[fijlrt ./()[\]-]/, 0.42],
  [/[a-ln-vx-z\d_]/, 0.64],
  [/[A-LN-VX-Z]/, 0.79],
  [/\p{Extended_Pictographic}/u, 1.3],
]

export function widthOf(text: string, fontSize: number): number {
  const ems = [...text].map((letter) => LETTER_WIDTHS.find(([kind]) => kind.test(letter))?.[1] ?? 1)
  return Math.ceil(ems.reduce((sum, each) => sum + each, 0) * fontSize)
}

export function sizeOfCount(count: number): Size {
  return { width: widthOf(String(count), FONT_SIZES.small) + 8, height: 16 }
}
