// What a diagram shows, whichever language it is written in. Lines count from the top of its file.

export interface Box {
  id: string
  label?: string
  line: number
  /** Of a subgraph or a package: the boxes directly inside it. */
  members?: Box[]
}

export interface Arrow {
  from: Box
  to: Box
  line: number
  /** Why it means nothing between two layers. */
  flaw?: string
}

export interface Drawing {
  boxes: Box[]
  arrows: Arrow[]
}

export interface Problem {
  problem: string
  line?: number
}

/** The message follows the file's name, and the line if there is one. */
export class NotUnderstood extends Error {
  constructor(
    message: string,
    readonly line?: number,
  ) {
    super(message)
  }
}

export const NO_DIRECTION = 'This line has no arrowhead, so it does not say which side may import the other.'
