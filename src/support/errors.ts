/**
 * A check that could not be made: an empty selection, an unreadable file, a subject of the wrong kind.
 * It is thrown with or without `.not`, and no baseline can freeze it.
 * @example expect(() => rule.check()).toThrow(CannotCheckError)
 */
export class CannotCheckError extends Error {
  override name: string = 'CannotCheckError'
}

export function messageOf(error: unknown): string {
  return typeof error === 'object' && error && 'message' in error ? String(error.message) : String(error)
}

/** A refusal with advice on what to write in a spec, which is no advice for a user of the command line. */
export class HintedError extends CannotCheckError {
  constructor(
    readonly reason: string,
    readonly hint: string,
  ) {
    super(`${reason}\n${hint}`)
  }
}

export function attempt<T>(action: () => T): T | undefined {
  try {
    return action()
  } catch {
    return undefined
  }
}
