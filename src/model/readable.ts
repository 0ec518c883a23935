import { groupBy } from '../support/collections'
import { CannotCheckError } from '../support/errors'
import { plural } from '../support/text'

interface Readable {
  path: string
  /** Starts with the path. */
  fault: string | undefined
}

const MOST_CAUSES = 10

/** A check that needs a file that could not be read cannot be made. */
export function assertReadable(files: Iterable<Readable>): void {
  let unread: Readable[] | undefined
  for (const file of files) if (file.fault) (unread ??= []).push(file)
  if (!unread) return
  const them = unread.length === 1 ? 'it' : 'them'
  throw new CannotCheckError(
    [
      `This check needs ${plural(unread.length, 'file')} that could not be read:`,
      ...causesOf(unread),
      `Mend ${them}, or leave ${them} out with loadProject's exclude option.`,
    ].join('\n'),
  )
}

/** A line for each cause, since one broken config spoils all its files. */
function causesOf(unread: readonly Readable[]): string[] {
  const groups = [...groupBy(unread, ({ path, fault }) => fault!.slice(path.length)).values()]
  const lines = groups
    .slice(0, MOST_CAUSES)
    .map(
      ([first, ...others]) =>
        `  ${first!.fault}${others.length > 0 ? ` (and ${others.length} like it)` : ''}`,
    )
  const rest = groups.slice(MOST_CAUSES).flat().length
  return rest > 0 ? [...lines, `  and ${rest} more`] : lines
}
