// Reads a baseline that may have merge conflict markers.
import { groupBy } from '../support/collections'
import { CannotCheckError } from '../support/errors'
import { formatEntry, parseBaseline, splitLines, type Baseline, type NumberedLine } from './format'

const MARKER = /^(<{7}|\|{7}|={7}|>{7})(?: |$)/

export interface StoredBaseline extends Baseline {
  /** The line of the first conflict marker. `entries` is then the union of both sides. */
  conflictAt?: number
}

export function readBaselineText(text: string, name: string): StoredBaseline {
  const lines = splitLines(text)
  const conflictAt = /[<|=>]{7}/.test(text) ? lines.find(([line]) => MARKER.test(line))?.[1] : undefined
  if (conflictAt === undefined) return parseBaseline(lines, name)

  const sides: [NumberedLine[], NumberedLine[]] = [[], []]
  // The last marker seen, by its character. After `>`, and at the start, a line belongs to both sides.
  let section = '>'
  for (const line of lines) {
    const marker = MARKER.exec(line[0])?.[1]![0]
    if (marker && !{ '<': '>', '|': '<', '=': '<|', '>': '=' }[marker]!.includes(section))
      throw unpairedMarkers(name, line[1])
    if (marker) section = marker
    if (!marker && '<>'.includes(section)) sides[0].push(line)
    if (!marker && '=>'.includes(section)) sides[1].push(line)
  }
  if (section !== '>') throw unpairedMarkers(name, conflictAt)

  const [ours, theirs] = sides.map((side) => parseBaseline(side, name)) as [Baseline, Baseline]
  const others = groupBy(theirs.entries, formatEntry)
  const entries = ours.entries.map((entry) => {
    const twin = others.get(formatEntry(entry))?.shift()
    return twin?.notes ? { ...entry, notes: [...new Set([...(entry.notes ?? []), ...twin.notes])] } : entry
  })
  return { ...ours, entries: entries.concat([...others.values()].flat()), conflictAt }
}

function unpairedMarkers(name: string, line: number): CannotCheckError {
  return new CannotCheckError(
    `The baseline ${name} has merge conflict markers that do not pair up, at line ${line}. It was left as it is. Remove them by hand.`,
  )
}
