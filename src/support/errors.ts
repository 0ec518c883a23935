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
