// What rules, subjects and conditions know of each other.
import type { Codebase } from '../../model/codebase'
import type { DeclarationModel } from '../../model/declaration'
import type { ElementModel } from '../../model/element'
import type { FileModel } from '../../model/file'
import type { ElementKind } from '../../model/kinds'
import type { RuleViolation, Finding, Violation } from '../../report/finding'

export interface Verdict {
  met: boolean
  /** Why: at least one finding, for a condition that is met as well as for one that is not. */
  findings(): readonly Finding[]
  /** It is not met, but is by a part such as one overload, with these findings. So its negation is not met either. */
  partly?(): readonly Finding[]
}

export type Evaluator<E = ElementModel> = (element: E) => Verdict

/** What a condition is being applied to. */
export interface ConditionContext {
  codebase: Codebase
  /** For messages. */
  label: string
  /** The kinds that the elements could be of. */
  kinds: readonly ElementKind[]
  /** The elements, if they are a selection. */
  peers?: readonly ElementModel[]
  /** The type that they are judged as members of, which fills in its bases' type parameters. */
  heir?: DeclarationModel
}

/** What a subject needs of a `Condition`. */
export interface ConditionOn<E> {
  /** A verb phrase that follows "should". */
  readonly description: string
  /** Never present. It lets the compiler refuse a condition on the wrong kind of subject. */
  judges?(element: E): void
  /** @internal The phrase after "classes that". */
  readonly filterPhrase: string
  /** @internal Its description, in brackets if it would otherwise run into the words around it. */
  readonly bracketed: string
  /** @internal Tells apart two conditions with one description. */
  readonly fingerprint: string
  /** @internal It says something of a selection as a whole, so its negation needs only one element. */
  readonly collective?: boolean
  /** @internal */
  prepare(context: ConditionContext): Evaluator
}

/**
 * What `rule.evaluate()` gives.
 * @example const { passed, violations } = rule.evaluate()
 */
export interface RuleResult {
  /** True of a `warn` rule even when it has violations. */
  passed: boolean
  violations: Violation[]
}

/**
 * A broken `warn` rule prints its violations and passes.
 * @example rule.severity('warn')
 */
export type Severity = 'error' | 'warn'

/**
 * An immutable statement about a project.
 * @example const rule = ui.shouldNot(dependOn(data)).because('queries belong in services')
 */
export interface Rule {
  /** Its name or sentence, and its reason. */
  readonly description: string
  /** @example rule.because('the domain must run without a database') */
  because(reason: string): Rule
  /** Names the rule, and with that its baseline. @example rule.as('pure domain') */
  as(name: string): Rule
  /** Both must hold. @example noUi.and(noData).because('the domain is the core') */
  and(other: Rule): Rule
  /** @example rule.severity('warn') */
  severity(level: Severity): Rule
  /** Throws if it is broken. @example test('layers', () => rule.check()) */
  check(): void
  /** The result as plain data. @example rule.evaluate().violations.length */
  evaluate(): RuleResult
  /** @internal */
  readonly parts: RuleParts
  /** @internal */
  readonly sentence: string
  /** @internal */
  violations(): RuleViolation[]
  /** @internal */
  explain(violations: readonly RuleViolation[]): string
}

export interface RuleClause {
  codebase: Codebase
  sentence: string
  fingerprint: string
  violations(): RuleViolation[]
  /** The names that its rule had before `and` joined it to another. Comments may still use them. */
  names?: readonly string[]
  /** The files that it is about, in which a comment that excuses nothing is a violation. */
  files(): Iterable<FileModel>
}

export interface RuleParts {
  clauses: readonly RuleClause[]
  name?: string
  reason?: string
  severity: Severity
}

/** What a rule is about. */
export interface RuleSubject {
  codebase: Codebase
  label: string
  fingerprint: string
  elements(): readonly ElementModel[]
  context(): ConditionContext
}
