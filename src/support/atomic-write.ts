import { closeSync, fsyncSync, mkdirSync, openSync, renameSync, rmSync, writeFileSync } from 'node:fs'
import { attempt } from './errors'
import { dirname } from './paths'
import { retryWhileInUse, withWriteErrors } from './system/write-errors'

/**
 * Readers, and whatever a kill leaves behind, see the old file or the new one. `durable` survives power loss, and waits
 * for a file that is in use. `name` is for errors.
 */
export function writeAtomically(
  path: string,
  content: string | Buffer,
  durable: boolean = false,
  name: string = path,
): void {
  withWriteErrors(name, () => replace(path, content, durable))
}

function replace(path: string, content: string | Buffer, durable: boolean): void {
  const temporary = `${path}.${process.pid}-${Math.random().toString(36).slice(2)}.tmp`
  mkdirSync(dirname(path), { recursive: true })
  try {
    const descriptor = openSync(temporary, 'w')
    try {
      writeFileSync(descriptor, content)
      if (durable) fsyncSync(descriptor)
    } finally {
      closeSync(descriptor)
    }
    // A cache is not worth a wait.
    retryWhileInUse(() => renameSync(temporary, path), durable ? undefined : 0)
  } catch (error) {
    attempt(() => rmSync(temporary, { force: true }))
    throw error
  }
}
