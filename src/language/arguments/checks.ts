// Checks of arguments. Specs are often plain JavaScript, and a wrong argument must not make a rule pass.
import { CannotCheckError } from '../../support/errors'
import { describeValue } from './brand'

/**
 * The error for a wrong argument: "inCase() needs …, but got 3." `apiName` is the function that the user called, or a
 * phrase such as "The option by of loadSafely()".
 */
export function wrongArgument(
  apiName: string,
  expected: string,
  given: unknown,
  hint = '',
): CannotCheckError {
  const who = apiName.includes(' ') ? apiName : `${apiName}()`
  return new CannotCheckError(
    `${who} needs ${expected}, but got ${describeValue(given)}.${hint && ` ${hint}`}`,
  )
}

export function assertOneOf(value: unknown, allowed: readonly string[], apiName: string): void {
  if (!allowed.includes(value as string))
    throw wrongArgument(apiName, `one of ${allowed.map((each) => `'${each}'`).join(', ')}`, value)
}

export function asName(value: unknown, apiName: string): string {
  if (typeof value === 'string' && value.trim() !== '') return value
  throw wrongArgument(apiName, 'a non-empty string', value)
}

/** Throws on more than `max` arguments, which would be ignored. Allows the extras that `array.map(fn)` passes. */
export function rejectExtra(apiName: string, given: ArrayLike<unknown>, max: number = 1): void {
  const [, index, array] = Array.from(given)
  const extra = Array.from(given)
    .slice(max)
    .find((each) => each !== undefined)
  if (extra === undefined || (max > 0 && typeof index === 'number' && Array.isArray(array))) return
  throw new CannotCheckError(
    max === 0
      ? `${apiName}() takes no arguments, but got ${describeValue(extra)}.${typeof extra === 'boolean' ? ' For the opposite of a condition, use not(…), shouldNot or .not.' : ''}`
      : `${apiName}() got one argument too many: ${describeValue(extra)}. Put several targets in an array, and combine conditions with allOf() or anyOf().`,
  )
}
