export { loadProject } from './language/load-project'
export { configure, type BaselineOptions, type Configuration } from './baseline/options'
export { CannotCheckError } from './support/errors'
export { ViolationError } from './language/rules/rule'

export { layered, onion, type LayeredOptions, type Level, type OnionLayers } from './conditions/architectures'
export { policy, type Policy, type PolicyResult } from './language/rules/policy'

export { packages, type Packages } from './language/arguments/packages'
export { atLeast, atMost, type Bound, type Count } from './language/arguments/count'
export { containing, endingWith, startingWith, type Text, type TextMatcher } from './language/arguments/text'

export { call, useGlobal } from './conditions/bodies'
export { allOf, anyOf, not } from './conditions/composition'
export { condition, have, type Report } from './conditions/custom'
export { beFreeOfCycles, type CycleOptions } from './conditions/cycles'
export { dependOn, onlyDependOn } from './conditions/dependencies'
export { beExported, haveDefaultExport, haveNamedExport, onlyExport } from './conditions/exports'
export { extend, haveDecorator, implement, type Base } from './conditions/heritage'
export { beIndependent, type IndependenceOptions } from './conditions/independence'
export { haveInitializer, haveMember, haveParameter, haveParameterCount } from './conditions/members'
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
} from './conditions/modifiers'
export { beNamedAfterFile, haveName, resideIn } from './conditions/names'
export { haveResolvableImports } from './conditions/resolvable'
export { beNullable, haveElementType, haveReturnType, haveType, type TypeTest } from './conditions/types'
export { beUsed, onlyBeUsedBy, type UsageOptions } from './conditions/usage'

export type {
  Condition,
  Element,
  Hop,
  Rule,
  RuleResult,
  Severity,
  Violation,
} from './language/rules/contracts'
export type { Declaration } from './model/declaration'
export type { Dependency, ProjectFile } from './model/file'
export type { Layer } from './model/layer'
export type { Project } from './language/subjects/project'
export type { Selection } from './language/subjects/selection'
export type { Place, Target } from './language/subjects/target'
export type { DependencyOptions } from './conditions/search/dependency-search'
export type { DeclarationKind, DependencyKind, Visibility } from './facts/facts'
export type { Aliases, ProjectOptions } from './loader/options'
export type { Pattern } from './support/pattern'
