import { CannotCheckError } from '../support/errors'
import { listed, plural } from '../support/text'

/** A check that needs a file that could not be read cannot be made. */
export function assertReadable(files: Iterable<{ fault: string | undefined }>): void {
  let faults: string[] | undefined
  for (const { fault } of files) if (fault) (faults ??= []).push(`\n  ${fault}`)
  if (!faults) return
  const list = listed(faults, 10).replaceAll(', \n', '\n')
  const them = faults.length === 1 ? 'it' : 'them'
  throw new CannotCheckError(
    `This check needs ${plural(faults.length, 'file')} that could not be read:${list}\n` +
      `Mend ${them}, or leave ${them} out with loadProject's exclude option.`,
  )
}
