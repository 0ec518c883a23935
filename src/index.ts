export { loadProject } from './load-project'
export { configure, type BaselineOptions, type Configuration } from './baseline/options'
export { CannotCheckError } from './source/errors'
export { ViolationError } from './rules/rule'

export { layered, onion, type LayeredOptions, type Level, type OnionLayers } from './rules/architectures'
export { policy, type Policy, type PolicyResult } from './rules/policy'

export { packages, type Packages } from './model/packages'
export { atLeast, atMost, type Bound, type Count } from './rules/count'
export { containing, endingWith, startingWith, type Text, type TextMatcher } from './rules/text'

export { call, useGlobal } from './rules/conditions/bodies'
export { allOf, anyOf, not } from './rules/conditions/composition'
export { condition, have, type Report } from './rules/conditions/custom'
export { beFreeOfCycles, type CycleOptions } from './rules/conditions/cycles'
export { dependOn, onlyDependOn } from './rules/conditions/dependencies'
export { beExported, haveDefaultExport, haveNamedExport, onlyExport } from './rules/conditions/exports'
export { extend, haveDecorator, implement, type Base } from './rules/conditions/heritage'
export { beIndependent, type IndependenceOptions } from './rules/conditions/independence'
export { haveInitializer, haveMember, haveParameter, haveParameterCount } from './rules/conditions/members'
export {
  beAbstract,
  beAsync,
  beFinal,
  beGeneric,
  beKind,
  beNested,
  beOptional,
  beReadonly,
  beStatic,
  haveVisibility,
} from './rules/conditions/modifiers'
export { beNamedAfterFile, haveName, resideIn } from './rules/conditions/names'
export { haveResolvableImports } from './rules/conditions/resolvable'
export {
  beNullable,
  haveElementType,
  haveReturnType,
  haveType,
  type TypeTest,
} from './rules/conditions/types'
export { beUsed, onlyBeUsedBy, type UsageOptions } from './rules/conditions/usage'

export type { Condition, Element, Hop, Rule, RuleResult, Severity, Violation } from './model/contracts'
export type { Declaration } from './model/declaration'
export type { Dependency, ProjectFile } from './model/file'
export type { Layer } from './model/layer'
export type { Project } from './model/project'
export type { Selection } from './model/selection'
export type { Place, Target } from './model/target'
export type { DependencyOptions } from './rules/dependency-search'
export type { DeclarationKind, DependencyKind, Visibility } from './source/facts'
export type { Aliases, ProjectOptions } from './source/options'
export type { Pattern } from './source/pattern'
