import type { Node } from 'oxc-parser'
import type { DeclarationFact, DeclarationKind } from '../../../facts/declarations'
import type { LineMap } from '../../../support/text'
import type { JsDoc } from './jsdoc'

export type Traits = Omit<Partial<DeclarationFact>, 'kind' | 'name' | 'line' | 'column'>

export type Named = Pick<Node, 'start'> & { name: string }

/** A file's declarations, as their readers find them. */
export class DeclarationList {
  readonly facts: DeclarationFact[] = []
  /** The declaration that each node is, so that the names used below it can be counted as its own. */
  readonly owners = new Map<Node, number>()

  constructor(
    readonly text: string,
    protected readonly lines: LineMap,
    readonly docs: JsDoc,
    readonly isJavaScript: boolean,
  ) {}

  add(kind: DeclarationKind, { name, start }: Named, node: Node | undefined, traits: Traits): number {
    const { line, column } = this.lines.at(start)
    const index = this.facts.push({ kind, name, line, column, ...traits }) - 1
    if (node) this.owners.set(node, index)
    return index
  }
}
