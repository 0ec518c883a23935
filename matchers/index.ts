// The module is itself the plain object for `expect.extend`, whether it is imported whole, by default or with `require`.
import { matchers } from './all.generated'

export type { ArchMatchers } from './all.generated'
export * from './named.generated'

/**
 * Every matcher, for `expect.extend`.
 * @example expect.extend(matchers)
 */
export default Object.assign((): never => {
  throw new Error('Pass the matchers to expect.extend.')
}, matchers)
