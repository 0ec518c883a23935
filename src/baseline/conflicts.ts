// A baseline that a merge has left with conflict markers.
import { groupBy } from '../support/collections'
import { CannotCheckError } from '../support/errors'
import { formatEntry, parseBaseline, splitLines, type Baseline, type NumberedLine } from './format'

const MARKER = /^(<{7}|\|{7}|={7}|>{7})(?: |$)/

export interface StoredBaseline extends Baseline {
  /** The line of the first conflict marker. The entries are then those that either side had frozen. */
  conflictAt?: number
}

export function readBaselineText(text: string, name: string): StoredBaseline {
  const lines = splitLines(text)
  const conflictAt = /[<|=>]{7}/.test(text) ? lines.find(([line]) => MARKER.test(line))?.[1] : undefined
  if (conflictAt === undefined) return parseBaseline(lines, name)

  const sides: [NumberedLine[], NumberedLine[]] = [[], []]
  let part = '>'
  for (const line of lines) {
    const marker = MARKER.exec(line[0])?.[1]![0]
    if (marker && !{ '<': '>', '|': '<', '=': '<|', '>': '=' }[marker]!.includes(part))
      throw unfinished(name, line[1])
    if (marker) part = marker
    if (!marker && '<>'.includes(part)) sides[0].push(line)
    if (!marker && '=>'.includes(part)) sides[1].push(line)
  }
  if (part !== '>') throw unfinished(name, conflictAt)

  const [ours, theirs] = sides.map((side) => parseBaseline(side, name)) as [Baseline, Baseline]
  const others = groupBy(theirs.entries, formatEntry)
  const entries = ours.entries.map((entry) => {
    const twin = others.get(formatEntry(entry))?.shift()
    return twin?.notes ? { ...entry, notes: [...new Set([...(entry.notes ?? []), ...twin.notes])] } : entry
  })
  return { ...ours, entries: entries.concat([...others.values()].flat()), conflictAt }
}

function unfinished(name: string, line: number): CannotCheckError {
  return new CannotCheckError(
    `The baseline ${name} has merge conflict markers that do not pair up, at line ${line}. It was left as it is. Remove them by hand.`,
  )
}
