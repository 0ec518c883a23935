// Reads and writes the text of a baseline. Every released version of the format must stay readable. An example:
//
//   expect-arch baseline 1
//   name: legacy queries
//   rule: ui should not depend on data
//
//   # A note, which stays with the entry below it.
//   src/ui/cart.ts -> src/data/db.ts: imports Row [type]
//   src/ui/pay.ts: constructor of Pay does not have at most 3 parameters [at most 5]
import type { FindingKey } from '../report/finding'
import { compareText } from '../support/collections'
import { CannotCheckError } from '../support/errors'

export const FORMAT_VERSION = 1

/** One line of a baseline, which allows one violation. */
export interface BaselineEntry extends FindingKey {
  /** The `#` lines above it. */
  notes?: string[]
}

export interface Baseline {
  /**
   * Identifies the baseline within its test file: the name given to the matcher or the rule, or else the rule's
   * sentence.
   */
  key: string
  sentence: string
  entries: BaselineEntry[]
  /** `#` lines that belong to no entry. */
  headNotes?: string[]
  tailNotes?: string[]
}

const VERSION_LINE = /^expect-arch baseline (\d+)$/
const QUOTED = String.raw`"(?:[^"\\]|\\.)*"`
const PATH = String.raw`${QUOTED}|(?:(?! -> )[^":])+`
const ENTRY = new RegExp(
  String.raw`^(${PATH})(?: -> (${PATH}))?: (${QUOTED}|[^"].*?)( \[type\])?(?: \[at most (-?[\d.e+-]+|Infinity)\])?$`,
  's',
)
/** Text and paths that could be misread, and so are written as JSON strings. */
const TEXT_TO_QUOTE = /^$|^["\s]|[\s\]]$|[\p{Cc}\p{Cs}\u2028\u2029]/u
const PATH_TO_QUOTE = /^[#<=>|]|[":]|->|^(?:rule|name)$/

const quoteText = (text: string): string => (TEXT_TO_QUOTE.test(text) ? JSON.stringify(text) : text)
const quotePath = (path: string): string =>
  PATH_TO_QUOTE.test(path) ? JSON.stringify(path) : quoteText(path)
const unquote = (text: string): string => (text.startsWith('"') ? (JSON.parse(text) as string) : text)

export function formatEntry({ file, target, key, typeOnly, count }: FindingKey): string {
  const place = target === undefined ? quotePath(file) : `${quotePath(file)} -> ${quotePath(target)}`
  return `${place}: ${quoteText(key)}${typeOnly ? ' [type]' : ''}${count === undefined ? '' : ` [at most ${count}]`}`
}

export function formatBaseline({ key, sentence, entries, headNotes = [], tailNotes = [] }: Baseline): string {
  const lines = entries.map((entry) => ({ line: formatEntry(entry), notes: entry.notes ?? [] }))
  const body = lines
    .sort((a, b) => compareText(a.line, b.line))
    .flatMap(({ line, notes }) => [...notes, line])
    .concat(tailNotes)
  const name = key === sentence ? [] : [`name: ${quoteText(key)}`]
  const head = [
    `expect-arch baseline ${FORMAT_VERSION}`,
    ...headNotes,
    ...name,
    `rule: ${quoteText(sentence)}`,
  ]
  return `${head.concat(body.length > 0 ? [''] : [], body).join('\n')}\n`
}

/** A line, with its number in the file. */
export type NumberedLine = [text: string, number: number]

export function splitLines(text: string): NumberedLine[] {
  return text.split(/\r\n|\r|\n/).map((line, at) => [line.trim(), at + 1])
}

/**
 * `name` is for errors. One line that cannot be read fails the whole file, since an update would otherwise drop that
 * line.
 */
export function parseBaseline(lines: readonly NumberedLine[], name: string): Baseline {
  const damaged = (number: number, problem: string): CannotCheckError =>
    new CannotCheckError(
      `The baseline ${name} is damaged at line ${number}: ${problem}. It was left as it is. Fix it, or restore it from version control.`,
    )
  const head: { version?: number; name?: string; rule?: string } = {}
  const entries: BaselineEntry[] = []
  let headNotes: string[] = []
  let notes: string[] = []

  for (const { 0: line, 1: number } of lines) {
    if (line === '') continue
    if (line.startsWith('#')) {
      notes.push(line)
      continue
    }
    if (head.version === undefined) {
      head.version = Number(VERSION_LINE.exec(line)?.[1])
      if (head.version > FORMAT_VERSION) {
        throw new CannotCheckError(
          `The baseline ${name} has format ${head.version}, which is newer than this expect-arch reads (${FORMAT_VERSION}). It was left as it is. Upgrade expect-arch.`,
        )
      }
      if (head.version !== FORMAT_VERSION)
        throw damaged(number, `it should start with "expect-arch baseline ${FORMAT_VERSION}"`)
      continue
    }
    const field = /^(name|rule): (.+)$/s.exec(line)
    const match = field ? undefined : ENTRY.exec(line)
    try {
      if (field) {
        if (field[1]! in head) throw new Error()
        head[field[1] as 'name' | 'rule'] = unquote(field[2]!)
        headNotes = headNotes.concat(notes)
      } else {
        const { 1: file, 2: target, 3: key, 4: type, 5: count } = match!
        if (Number.isNaN(Number(count ?? 0))) throw new Error()
        entries.push({
          file: unquote(file!),
          key: unquote(key!),
          target: target && unquote(target),
          typeOnly: type ? true : undefined,
          count: count === undefined ? undefined : Number(count),
          notes: notes.length > 0 ? notes : undefined,
        })
      }
    } catch {
      throw damaged(number, `${JSON.stringify(line.slice(0, 80))} is not an entry`)
    }
    if (notes.length > 0) notes = []
  }
  if (head.rule === undefined)
    throw damaged(
      head.version === undefined ? 1 : 2,
      head.version === undefined ? 'it is empty' : 'it has no "rule:" line',
    )
  return { key: head.name ?? head.rule, sentence: head.rule, entries, headNotes, tailNotes: notes }
}
