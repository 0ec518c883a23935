import { CannotCheckError } from '../../support/errors'
import { describeValue } from './brand'

export function asName(value: unknown, receiver: string): string {
  if (typeof value === 'string' && value.trim() !== '') return value
  throw new CannotCheckError(
    `${receiver} takes a text that is not empty, and was given ${describeValue(value)}.`,
  )
}

/** An argument too many would be dropped unchecked. The index and the array that `map` passes are none. */
export function rejectExtra(receiver: string, given: ArrayLike<unknown>, most: number = 1): void {
  const [, index, array] = Array.from(given)
  const extra = Array.from(given)
    .slice(most)
    .find((each) => each !== undefined)
  if (extra === undefined || (most > 0 && typeof index === 'number' && Array.isArray(array))) return
  throw new CannotCheckError(
    most === 0
      ? `${receiver} takes no argument, and was given ${describeValue(extra)}.${typeof extra === 'boolean' ? ' For the opposite of a condition, use not(…), shouldNot or .not.' : ''}`
      : `${receiver} was given an argument too many, ${describeValue(extra)}. Put several places in an array, and join conditions with allOf or anyOf.`,
  )
}
