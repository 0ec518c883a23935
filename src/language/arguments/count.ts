import { CannotCheckError } from '../../support/errors'
import { BRAND, brandOf, describeValue } from './brand'
import { rejectExtra } from './checks'

/**
 * Made by `atMost` and `atLeast`.
 * @example const few: Bound = atMost(3)
 */
export interface Bound {
  readonly description: string
  readonly least: number
  readonly most: number
}

/**
 * An exact number, or a bound.
 * @example haveParameterCount(atMost(3))
 */
export type Count = number | Bound

function bound(words: string, limit: number, least: number, most: number): Bound {
  if (!Number.isFinite(limit))
    throw new CannotCheckError(
      `A count is a number, atMost(n) or atLeast(n), and not ${describeValue(limit)}.`,
    )
  return Object.assign({ description: `${words}${limit}`, least, most }, { [BRAND]: 'count' })
}

/** A baseline stores a count over this limit as a ceiling, which may only fall. @example haveParameterCount(atMost(3)) */
export function atMost(limit: number): Bound {
  rejectExtra('atMost', arguments)
  return bound('at most ', limit, -Infinity, limit)
}

/** @example haveParameterCount(atLeast(1)) */
export function atLeast(limit: number): Bound {
  rejectExtra('atLeast', arguments)
  return bound('at least ', limit, limit, Infinity)
}

export function toBound(count: Count): Bound {
  return brandOf(count) === 'count'
    ? (count as Bound)
    : bound('', count as number, count as number, count as number)
}

/** For a number of things. A count that nothing can have would let `shouldNot` pass whatever the code. */
export function toWholeBound(count: Count, receiver: string): Bound {
  const whole = toBound(count)
  if (Math.max(0, Math.ceil(whole.least)) <= whole.most) return whole
  throw new CannotCheckError(
    `${receiver} was given ${whole.description}, which is a count that nothing can have.`,
  )
}
