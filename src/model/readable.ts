import { groupBy } from '../support/collections'
import { CannotCheckError } from '../support/errors'
import { plural } from '../support/text'

interface PossiblyUnreadable {
  path: string
  /** Why it could not be read. The text starts with the path. */
  fault: string | undefined
}

const MAX_CAUSES = 10

/** Refuses a check that needs a file that could not be read, since a pass would then prove nothing. */
export function assertReadable(files: Iterable<PossiblyUnreadable>): void {
  let unreadable: PossiblyUnreadable[] | undefined
  for (const file of files) if (file.fault) (unreadable ??= []).push(file)
  if (!unreadable) return
  const them = unreadable.length === 1 ? 'it' : 'them'
  throw new CannotCheckError(
    [
      `This check needs ${plural(unreadable.length, 'file')} that could not be read:`,
      ...describeCauses(unreadable),
      `Fix ${them}, or leave ${them} out with loadProject's exclude option.`,
    ].join('\n'),
  )
}

/** One line for each cause, since one broken config makes all its files unreadable. */
function describeCauses(unreadable: readonly PossiblyUnreadable[]): string[] {
  const groups = [...groupBy(unreadable, ({ path, fault }) => fault!.slice(path.length)).values()]
  const lines = groups
    .slice(0, MAX_CAUSES)
    .map(
      ([first, ...others]) =>
        `  ${first!.fault}${others.length > 0 ? ` (and ${others.length} like it)` : ''}`,
    )
  const rest = groups.slice(MAX_CAUSES).flat().length
  return rest > 0 ? [...lines, `  and ${rest} more`] : lines
}
