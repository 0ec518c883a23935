import * as arch from '../src/index'
import { rejectExtra } from '../src/language/subjects/subject'
import { toMatchViolationBaseline } from './baseline'
import { matcherFor, toHold, type Matcher } from './conditions'
import type { ArchMatchers } from './types'

const CONDITIONS = {
  toDependOn: arch.dependOn,
  toOnlyDependOn: arch.onlyDependOn,
  toOnlyBeUsedBy: arch.onlyBeUsedBy,
  toBeUsed: arch.beUsed,
  toBeFreeOfCycles: arch.beFreeOfCycles,
  toBeIndependent: arch.beIndependent,
  toHaveResolvableImports: arch.haveResolvableImports,
  toHaveNamedExport: arch.haveNamedExport,
  toHaveDefaultExport: arch.haveDefaultExport,
  toOnlyExport: arch.onlyExport,
  toBeExported: arch.beExported,
  toHaveName: arch.haveName,
  toResideIn: arch.resideIn,
  toBeNamedAfterFile: arch.beNamedAfterFile,
  toBeKind: arch.beKind,
  toBeAbstract: arch.beAbstract,
  toBeStatic: arch.beStatic,
  toBeAsync: arch.beAsync,
  toBeGeneric: arch.beGeneric,
  toBeOptional: arch.beOptional,
  toBeNested: arch.beNested,
  toBeReadonly: arch.beReadonly,
  toBeFinal: arch.beFinal,
  toHaveVisibility: arch.haveVisibility,
  toExtend: arch.extend,
  toImplement: arch.implement,
  toHaveDecorator: arch.haveDecorator,
  toHaveMember: arch.haveMember,
  toHaveInitializer: arch.haveInitializer,
  toHaveParameterCount: arch.haveParameterCount,
  toHaveParameter: arch.haveParameter,
  toHaveType: arch.haveType,
  toHaveReturnType: arch.haveReturnType,
  toHaveElementType: arch.haveElementType,
  toHaveNullableType: arch.beNullable,
  toCall: arch.call,
  toUseGlobal: arch.useGlobal,
  toMeet(condition: arch.Condition<never>): arch.Condition<never> {
    rejectExtra('toMeet', arguments)
    return condition
  },
} satisfies Record<Exclude<keyof ArchMatchers, 'toHold' | 'toMatchViolationBaseline'>, unknown>

// oxlint-disable-next-line no-explicit-any -- what `expect.extend` asks for
type AnyMatcher = Matcher<any[]>

const fromConditions = Object.entries(CONDITIONS).map(([name, make]) => [
  name,
  matcherFor<never[]>(name, make),
])

/**
 * Every matcher, for `expect.extend`.
 * @example expect.extend(matchers)
 */
export const matchers: Record<keyof ArchMatchers, AnyMatcher> = {
  ...Object.fromEntries(fromConditions),
  toHold,
  toMatchViolationBaseline,
}
