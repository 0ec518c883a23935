// The interfaces between rules, subjects and conditions, kept here so that those need not import each other.
import type { Codebase } from '../../model/codebase'
import type { DeclarationModel } from '../../model/declaration'
import type { ElementModel } from '../../model/element'
import type { FileModel } from '../../model/file'
import type { ElementKind } from '../../model/kinds'
import type { RuleViolation, Finding, Violation } from '../../report/finding'

/** A condition's answer for one element. */
export interface Verdict {
  met: boolean
  /** The evidence: at least one finding. A met condition needs it too, because `shouldNot` reports it. */
  findings(): readonly Finding[]
  /** Set if only a part meets the condition, such as one overload. Then its negation fails too, with these findings. */
  partly?(): readonly Finding[]
}

export type Evaluator<E = ElementModel> = (element: E) => Verdict

/** What a condition knows about the subject that it is applied to. */
export interface ConditionContext {
  codebase: Codebase
  /** The subject's name in messages, such as "classes in src/domain". */
  label: string
  /** The kinds of element that the subject can hold. */
  kinds: readonly ElementKind[]
  /** All the subject's elements, if it is a selection. */
  peers?: readonly ElementModel[]
  /** For inherited members: the subtype being checked. In `class A extends Base<User>`, it makes `T` mean `User`. */
  heir?: DeclarationModel
}

/** A `Condition` without `and` and `or`, as subjects accept it. */
export interface ConditionOn<E> {
  /** A verb phrase that follows "should". @example beExported().description // 'be exported' */
  readonly description: string
  /** Exists only as a type, so that the compiler rejects a condition on the wrong kind of subject. */
  judges?(element: E): void
  /** @internal The description as it follows "classes that": "are exported". */
  readonly filterPhrase: string
  /** @internal The description, in brackets if it contains `and` or `or`. */
  readonly bracketed: string
  /** @internal Distinguishes two conditions that have the same description. */
  readonly fingerprint: string
  /**
   * @internal The condition is about a selection as a whole, as "be free of cycles" is. Its negation holds as soon as
   * one element fails it, where other negations need every element to.
   */
  readonly collective?: boolean
  /** @internal */
  prepare(context: ConditionContext): Evaluator
}

/** The result of `rule.evaluate()`. @example const { passed, violations } = rule.evaluate() */
export interface RuleResult {
  /** Whether the rule holds. Always true for a `warn` rule. @example if (!result.passed) process.exitCode = 1 */
  passed: boolean
  /** Every violation, including those that a baseline allows. @example result.violations.map(({ file }) => file) */
  violations: Violation[]
}

/**
 * What a broken rule does: with `error` it fails, and with `warn` it prints its violations and passes.
 * @example rule.severity('warn')
 */
export type Severity = 'error' | 'warn'

/**
 * A statement about a project, which can be checked. Rules are immutable: `because`, `as` and the like return a new
 * one.
 * @example const rule = ui.shouldNot(dependOn(data)).because('queries belong in services')
 */
export interface Rule {
  /** The rule's name or sentence, and its reason. @example test(rule.description, () => rule.check()) */
  readonly description: string
  /** Adds a reason, which failures show. @example rule.because('the domain must run without a database') */
  because(reason: string): Rule
  /** Names the rule. Its baseline and `expect-arch-allow` comments then use that name. @example rule.as('pure domain') */
  as(name: string): Rule
  /** Combines two rules into one, which holds if both do. @example noUi.and(noData).because('the domain is the core') */
  and(other: Rule): Rule
  /** With `'warn'`, a broken rule prints its violations and passes. @example rule.severity('warn') */
  severity(level: Severity): Rule
  /** Throws a `ViolationError` if the rule is broken. @example test('layers', () => rule.check()) */
  check(): void
  /** Checks the rule and returns the result as plain data. @example rule.evaluate().violations.length */
  evaluate(): RuleResult
  /** @internal */
  readonly parts: RuleParts
  /** @internal For example "ui should not depend on data". It identifies the baseline of a rule without a name. */
  readonly sentence: string
  /** @internal */
  violations(): RuleViolation[]
}

/** One subject with one condition. A rule has one clause, or several after `and`. */
export interface RuleClause {
  codebase: Codebase
  sentence: string
  fingerprint: string
  violations(): RuleViolation[]
  /** The names of the rules that `and` combined, which `expect-arch-allow` comments may still use. */
  names?: readonly string[]
  /** The subject's files. In these, an `expect-arch-allow` comment that suppresses nothing is a violation. */
  files(): Iterable<FileModel>
}

export interface RuleParts {
  clauses: readonly RuleClause[]
  name?: string
  reason?: string
  severity: Severity
}

/** The part of a `Subject` that a rule needs. */
export interface RuleSubject {
  codebase: Codebase
  label: string
  fingerprint: string
  elements(): readonly ElementModel[]
  context(): ConditionContext
}
