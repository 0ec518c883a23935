// The list to which declarations.ts and members.ts both add.
import type { Node } from 'oxc-parser'
import type { DeclarationFact, DeclarationKind } from '../../../facts/declarations'
import type { LineMap } from '../../../support/text'
import type { JsDoc } from './jsdoc'

/** The optional fields of a declaration's fact. */
export type DeclarationFields = Omit<Partial<DeclarationFact>, 'kind' | 'name' | 'line' | 'column'>

/** A declaration's name and its offset. An `Identifier` node is one. */
export interface DeclaredName {
  name: string
  start: number
}

export class DeclarationList {
  readonly facts: DeclarationFact[] = []
  /** For each node that is a declaration, the index of its fact. The names used below the node count as its uses. */
  readonly owners = new Map<Node, number>()

  constructor(
    readonly text: string,
    protected readonly lines: LineMap,
    readonly docs: JsDoc,
    readonly isJavaScript: boolean,
  ) {}

  /** Returns the index of the new fact. Without a `node`, the names that it uses count for its parent. */
  add(
    kind: DeclarationKind,
    { name, start }: DeclaredName,
    node: Node | undefined,
    fields: DeclarationFields,
  ): number {
    const { line, column } = this.lines.at(start)
    const index = this.facts.push({ kind, name, line, column, ...fields }) - 1
    if (node) this.owners.set(node, index)
    return index
  }
}
