// Explains the errors of writing a file, and retries those that are temporary.
import { CannotCheckError, messageOf } from '../errors'

const codeOf = (error: unknown): string => String((error as NodeJS.ErrnoException | undefined)?.code)

/** Windows refuses to replace or remove a file while an editor, a virus scanner or another test has it open. */
const IN_USE = /^E(?:BUSY|PERM|ACCES)$/

const MEANINGS: Record<string, string> = {
  EACCES: 'it or its folder is read-only, or belongs to another user',
  EPERM: 'it or its folder is read-only, or another program has it open',
  EBUSY: 'another program has it open',
  EROFS: 'its disk is mounted read-only',
  ENOSPC: 'its disk is full',
  EISDIR: 'it is a folder',
  ENOTDIR: 'a part of its path is a file, not a folder',
  EEXIST: 'a part of its path is a file, not a folder',
}

/** Why a file cannot be written, as a clause for a message. */
export function whyNotWritten(error: unknown): string {
  const meaning = MEANINGS[codeOf(error)]
  return meaning ? `${meaning} (${codeOf(error)}).` : messageOf(error)
}

/** Runs an action that writes to disk. If it fails, throws "`name` cannot be written", with the reason. */
export function withWriteErrors<T>(name: string, action: () => T): T {
  try {
    return action()
  } catch (error) {
    throw new CannotCheckError(`${name} cannot be written: ${whyNotWritten(error)}`)
  }
}

/**
 * Retries while the file is in use, for about `timeoutMs`. It adds up its own sleeps, because a suite may fake the
 * clock.
 */
export function retryWhileInUse<T>(action: () => T, timeoutMs: number = 3000): T {
  for (let waited = 0, pause = 5; ; waited += pause, pause = Math.min(pause * 2, 200)) {
    try {
      return action()
    } catch (error) {
      if (waited >= timeoutMs || !IN_USE.test(codeOf(error))) throw error
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause)
    }
  }
}
