// The module is itself the plain object for `expect.extend`, whether it is imported whole, by default or with `require`.
import { matchers } from './all'

export type { ArchMatchers } from './types'

export const {
  toHold,
  toMeet,
  toMatchViolationBaseline,
  toDependOn,
  toOnlyDependOn,
  toOnlyBeUsedBy,
  toBeUsed,
  toBeFreeOfCycles,
  toBeIndependent,
  toHaveResolvableImports,
  toHaveNamedExport,
  toHaveDefaultExport,
  toOnlyExport,
  toBeExported,
  toHaveName,
  toResideIn,
  toBeNamedAfterFile,
  toBeKind,
  toBeAbstract,
  toBeStatic,
  toBeAsync,
  toBeGeneric,
  toBeOptional,
  toBeNested,
  toBeReadonly,
  toBeFinal,
  toHaveVisibility,
  toExtend,
  toImplement,
  toHaveDecorator,
  toHaveMember,
  toHaveInitializer,
  toHaveParameterCount,
  toHaveParameter,
  toHaveType,
  toHaveReturnType,
  toHaveElementType,
  toHaveNullableType,
  toCall,
  toUseGlobal,
} = matchers

/**
 * Every matcher, for `expect.extend`.
 * @example expect.extend(matchers)
 */
export default Object.assign((): never => {
  throw new Error('Pass the matchers to expect.extend.')
}, matchers)
