// What a diagram shows, whichever language it is written in. Lines count from the top of its file.

export interface DiagramBox {
  id: string
  label?: string
  line: number
  /** Of a subgraph or a package: the boxes directly inside it. */
  members?: DiagramBox[]
}

export interface DiagramArrow {
  from: DiagramBox
  to: DiagramBox
  line: number
  /** Why it means nothing between two layers. */
  flaw?: string
}

export interface Diagram {
  boxes: DiagramBox[]
  arrows: DiagramArrow[]
}

export interface DiagramProblem {
  problem: string
  line?: number
}

/** The message follows the file's name, and the line if there is one. */
export class DiagramSyntaxError extends Error {
  constructor(
    message: string,
    readonly line?: number,
  ) {
    super(message)
  }
}

export const NO_DIRECTION = 'This line has no arrowhead, so it does not say which side may import the other.'
