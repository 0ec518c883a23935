import { closeSync, fsyncSync, mkdirSync, openSync, renameSync, rmSync, writeFileSync } from 'node:fs'
import { attempt } from './errors'
import { dirname } from './paths'
import { retryWhileInUse, withWriteErrors } from './system/write-errors'

/**
 * Writes a temporary file and renames it, so that a reader sees the old content or the new, even if the process is
 * killed.
 * @param durable Flush to disk, so that the file survives a power loss, and wait if another program has it open.
 * @param name How an error refers to the file.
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
    // A file that is not durable is only a cache, which is not worth waiting for.
    retryWhileInUse(() => renameSync(temporary, path), durable ? undefined : 0)
  } catch (error) {
    attempt(() => rmSync(temporary, { force: true }))
    throw error
  }
}
