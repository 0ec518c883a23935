// This folder compares a diagram with the code, for `followDiagram`. `read.ts` parses Mermaid or PlantUML into the
// `Diagram` below. `match-boxes.ts` pairs its boxes with layers, `allowed-imports.ts` turns its arrows into allowed
// imports, and `mismatches.ts` reports where the code differs. Line numbers count from the top of the diagram's file.

export interface DiagramBox {
  id: string
  label?: string
  line: number
  /** For a subgraph or a package: the boxes directly inside it. */
  members?: DiagramBox[]
}

export interface DiagramArrow {
  from: DiagramBox
  to: DiagramBox
  line: number
  /** Set if the line cannot be used between two layers, as when it has no arrowhead. It is the error message. */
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

/** A diagram that cannot be parsed. The message is printed after the file's name and the line. */
export class DiagramSyntaxError extends Error {
  constructor(
    message: string,
    readonly line?: number,
  ) {
    super(message)
  }
}

export const NO_DIRECTION = 'This line has no arrowhead, so it does not say which side may import the other.'
