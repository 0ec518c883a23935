// Shows how two lists of lines differ. jest-diff is loaded only when a diff is needed.
import { compareText } from '../support/collections'
import { lazy } from '../support/lazy'
import { printable } from '../support/text'

const jestDiff = lazy<typeof import('jest-diff')>('jest-diff')

const MAX_CHANGES = 15

const plain = (text: string): string => text
const NO_COLOURS = {
  aColor: plain,
  bColor: plain,
  changeColor: plain,
  changeLineTrailingSpaceColor: plain,
  commonColor: plain,
  commonLineTrailingSpaceColor: plain,
  patchColor: plain,
}

/** The lines of `a` that `b` lacks, with repeats counted. */
function onlyIn(a: readonly string[], b: readonly string[]): string[] {
  const counts = new Map<string, number>()
  for (const line of b) counts.set(line, (counts.get(line) ?? 0) + 1)
  return a.filter((line) => counts.set(line, (counts.get(line) ?? 0) - 1).get(line)! < 0)
}

/** Diffs the lines as unordered lists. `titles` label the `-` and `+` sides. Returns no lines if both are equal. */
export function diffOf(
  before: readonly string[],
  after: readonly string[],
  titles?: [string, string],
): string[] {
  const [a, b] = [before, after].map((lines) => lines.map(printable).sort(compareText)) as [
    string[],
    string[],
  ]
  const changes = [onlyIn(a, b), onlyIn(b, a)] as const
  const count = changes[0].length + changes[1].length
  if (count === 0) return []
  // A long diff would not fit on a screen and takes quadratic time, so show its first changes without context.
  const isLong = changes.some(({ length }) => length > MAX_CHANGES + 1)
  const [left, right] = isLong ? changes.map((lines) => lines.slice(0, MAX_CHANGES)) : [a, b]
  const text = jestDiff().diffLinesUnified(left!, right!, {
    ...NO_COLOURS,
    aAnnotation: titles?.[0],
    bAnnotation: titles?.[1],
    omitAnnotationLines: !titles,
    contextLines: count > MAX_CHANGES ? 0 : 1,
    expand: false,
  })
  // Drop the `@@` headers: their numbers refer to the sorted lists, not to any file.
  const lines = text.split('\n').flatMap((line) => (line === '' || line.startsWith('@@ ') ? [] : line))
  return isLong ? [...lines, `… and ${count - left!.length - right!.length} more`] : lines
}
