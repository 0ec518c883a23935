import { CannotCheckError } from '../../support/errors'
import { BRAND, brandOf } from './brand'
import { rejectExtra, wrongArgument } from './checks'

/** An upper or lower limit, made by `atMost` or `atLeast`. @example const few: Bound = atMost(3) */
export interface Bound {
  /** The limit in words. @example atMost(3).description // 'at most 3' */
  readonly description: string
  /** The lowest number allowed. @example atLeast(1).least // 1 */
  readonly least: number
  /** The highest number allowed. @example atMost(3).most // 3 */
  readonly most: number
}

/** An exact number, or a limit such as `atMost(3)`. @example haveParameterCount(atMost(3)) */
export type Count = number | Bound

function bound(words: string, limit: number, least: number, most: number): Bound {
  if (!Number.isFinite(limit)) throw wrongArgument('A count', 'a number, atMost(n) or atLeast(n)', limit)
  return Object.assign({ description: `${words}${limit}`, least, most }, { [BRAND]: 'count' })
}

/**
 * Matches a number up to this limit. A baseline stores each number over the limit, and fails if it grows.
 * @example haveParameterCount(atMost(3))
 */
export function atMost(limit: number): Bound {
  rejectExtra('atMost', arguments)
  return bound('at most ', limit, -Infinity, limit)
}

/** Matches a number from this limit up. @example haveParameterCount(atLeast(1)) */
export function atLeast(limit: number): Bound {
  rejectExtra('atLeast', arguments)
  return bound('at least ', limit, limit, Infinity)
}

export function toBound(count: Count): Bound {
  return brandOf(count) === 'count'
    ? (count as Bound)
    : bound('', count as number, count as number, count as number)
}

/** `toBound` for counting things. Refuses an impossible count such as -1 or 1.5, with which `shouldNot` always passes. */
export function toWholeBound(count: Count, apiName: string): Bound {
  const whole = toBound(count)
  if (Math.max(0, Math.ceil(whole.least)) <= whole.most) return whole
  throw new CannotCheckError(
    `${apiName}() got the count "${whole.description}", which nothing can have. Use a whole number from 0.`,
  )
}
