// Reads a PlantUML component diagram. It has its own parser, because PlantUML's needs Java.
import {
  NO_DIRECTION,
  DiagramSyntaxError,
  type DiagramArrow,
  type DiagramBox,
  type Diagram,
} from './diagram-model'
import * as syntax from './plantuml-syntax'

interface PlantUmlStatement {
  text: string
  line: number
}

type MatchGroups = Record<string, string | undefined>

export function readPlantUml(lines: readonly string[], lineOffset: number): Diagram {
  return new PlantUmlReader(statementsOf(lines, lineOffset)).read()
}

/** The statements of the first diagram, without comments. Like PlantUML, it ignores text outside `@startuml`. */
function statementsOf(lines: readonly string[], lineOffset: number): PlantUmlStatement[] {
  const statements: PlantUmlStatement[] = []
  let comment: number | undefined
  for (let at = lines.findIndex((each) => /^\s*@startuml/i.test(each)) + 1; at < lines.length; at++) {
    const line = lineOffset + at + 1
    let text = lines[at]!
    while (/(?<!\\)\\$/.test(text) && at + 1 < lines.length) text = text.slice(0, -1) + lines[++at]!
    if (comment !== undefined) text = `/'${text}`
    else if (/^\s*'/.test(text)) continue
    text = text.replace(/\/'.*?'\//g, ' ').trim()
    comment = text.startsWith("/'") ? (comment ?? line) : undefined
    if (comment !== undefined || text === '') continue
    if (/^@enduml/i.test(text)) break
    if (text === '{' && statements.length > 0) statements.at(-1)!.text += ' {'
    else statements.push({ text, line })
  }
  if (comment !== undefined) throw new DiagramSyntaxError('This comment is never closed.', comment)
  return statements
}

/** A name without its brackets or quotes. */
function unquoted(name: string): string {
  return name
    .replace(/^\(\)\s*/, '')
    .replace(/^[[(:"“](.*)[\]):"”]\/?$/, '$1')
    .replace(/^"(.*)"$/, '$1')
    .trim()
}

class PlantUmlReader {
  readonly #boxes: DiagramBox[] = []
  readonly #byId = new Map<string, DiagramBox>()
  readonly #arrows: DiagramArrow[] = []
  readonly #notes = new Set<string>()
  readonly #open: DiagramBox[] = []
  #next = 0

  constructor(private readonly statements: readonly PlantUmlStatement[]) {}

  read(): Diagram {
    while (this.#next < this.statements.length) this.#statement(this.statements[this.#next++]!)
    if (this.#open[0]) throw new DiagramSyntaxError('This { is never closed.', this.#open.at(-1)!.line)
    return { boxes: this.#boxes, arrows: this.#arrows }
  }

  #statement({ text, line }: PlantUmlStatement): unknown {
    const link = syntax.LINK.exec(text)?.groups
    if (link) return this.#link(link, line)

    const note = syntax.NOTE_NAME.exec(text)?.[1]
    if (note) this.#notes.add(note)
    const closing = syntax.MULTILINE_BLOCKS.find(([opening]) => opening.test(text))?.[1]
    if (closing) return this.#upTo((each) => closing.test(each), line)
    if (syntax.SKIN_BLOCK.test(text)) {
      let depth = 1
      return this.#upTo((each) => (depth += Number(each.endsWith('{')) - Number(each === '}')) === 0, line)
    }
    if (syntax.DECORATION.test(text)) return undefined

    if (syntax.GROUP_END.test(text) && this.#open.length > 0) return this.#open.pop()
    const group = syntax.GROUP.exec(text)?.groups
    if (group) {
      const box = this.#declare(group, line)
      box.members ??= []
      return group.closed ?? this.#open.push(box)
    }
    const element = syntax.ELEMENT.exec(text)?.groups
    if (element) return this.#declare(element, line)
    const described = syntax.ELEMENT_WITH_LONG_LABEL.exec(text)?.groups
    if (described) {
      const ends = (each: string): boolean => each.endsWith(described.bracket ? ']' : '"')
      const label = [described.text!, ...(ends(described.text!) ? [] : this.#upTo(ends, line))].join('\n')
      return (this.#declare({ first: described.id }, line).label = label.slice(0, -1).trim())
    }
    throw new DiagramSyntaxError(
      text.startsWith('!')
        ? "PlantUML's preprocessor is not run, and could change the arrows. Write them out in this file."
        : 'This line is not understood as part of a PlantUML component diagram.',
      line,
    )
  }

  /** Consumes statements up to and including the first that passes `isLast`. */
  #upTo(isLast: (text: string) => boolean, line: number): string[] {
    const taken: string[] = []
    for (const { text } of this.statements.slice(this.#next)) {
      this.#next++
      taken.push(text)
      if (isLast(text)) return taken
    }
    throw new DiagramSyntaxError('The block that this line opens is never closed.', line)
  }

  #declare({ first = '', second }: MatchGroups, line: number): DiagramBox {
    // `a as "Label"` and `a as [Label]` have the id first. In every other form it comes last.
    const isIdFirst = /^["“]/.test(second ?? '') || (/^[[(:]/.test(second ?? '') && !/^[[(:"“]/.test(first))
    const id = unquoted(second === undefined || isIdFirst ? first : second)
    const box = this.#byId.get(id) ?? { id, line }
    if (!this.#boxes.includes(box)) this.#boxes.push(box)
    if (id !== '') this.#byId.set(id, box)
    if (second !== undefined) box.label = unquoted(isIdFirst ? second : first)
    if (!this.#open.includes(box)) this.#open.at(-1)?.members!.push(box)
    return box
  }

  /** Finds a box by its id, by a qualified id such as `outer.inner`, or by its label, as ArchUnit allows. */
  #find(name: string): DiagramBox | undefined {
    const [outer, ...inner] = name.split('.')
    const memberOf = (box: DiagramBox | undefined, id: string): DiagramBox | undefined =>
      box?.members?.find((each) => each.id === id)
    return (
      this.#byId.get(name) ??
      inner.reduce(memberOf, this.#byId.get(outer!)) ??
      this.#boxes.find(({ label, members }) => label === name && !members)
    )
  }

  #link({ left, tail = '', shaft, head = '', right }: MatchGroups, line: number): void {
    const [from, to] = [left!, right!].map((first) =>
      this.#notes.has(first) ? undefined : (this.#find(unquoted(first)) ?? this.#declare({ first }, line)),
    )
    if (!from || !to || /\bhidden\b/i.test(shaft!)) return
    const [forwards, backwards] = [/[>^]/.test(head), /[<^]/.test(tail)]
    if (!forwards && !backwards)
      this.#arrows.push({
        from,
        to,
        line,
        flaw: `${NO_DIRECTION} Write -->, <--> for both, or -[hidden]- for layout alone.`,
      })
    if (forwards) this.#arrows.push({ from, to, line })
    if (backwards) this.#arrows.push({ from: to, to: from, line })
  }
}
