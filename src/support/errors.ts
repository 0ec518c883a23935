// src/support holds the helpers that every other folder may use: errors, paths, patterns, text, git and the file
// system. They know nothing of rules or of the code under test. Much of it runs inside a user's test worker, where
// `fs`, timers, `process.env` and `console` may be mocked, so several files exist only to get past those mocks.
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

/** An error with a hint on what to write in a spec. The command line has no spec, so it prints only `reason`. */
export class HintedError extends CannotCheckError {
  constructor(
    readonly reason: string,
    readonly hint: string,
  ) {
    super(`${reason}\n${hint}`)
  }
}

/** The action's result, or undefined if it throws. */
export function attempt<T>(action: () => T): T | undefined {
  try {
    return action()
  } catch {
    return undefined
  }
}
