// What subjects need to know about conditions and rules. Both are implemented in `rules`, above this layer.
import type { DeclarationKind } from '../../facts/facts'
import type { Position } from '../../support/text'
import type { Codebase } from '../../model/codebase'
import type { Declaration } from '../../model/declaration'
import type { ProjectFile } from '../../model/file'
import type { Layer } from '../../model/layer'
import type { Subject } from '../subjects/subject'

/**
 * One thing that a condition can judge.
 * @example condition<Element>('have a short name', (element) => element.name.length < 30)
 */
export type Element = ProjectFile | Layer | Declaration

export type ElementKind = 'file' | 'layer' | DeclarationKind

/**
 * One import along a chain or a cycle.
 * @example violation.chain?.map((hop) => `${hop.file} -> ${hop.target}`)
 */
export interface Hop extends Position {
  file: string
  target: string
}

/**
 * One place where a rule is broken. `file` is relative to the project's root.
 * @example rule.evaluate().violations.map(({ file, line }) => `${file}:${line}`)
 */
export interface Violation extends Position {
  file: string
  message: string
  /** The imports of an indirect dependency, or of the shortest cycle through this one. */
  chain?: Hop[]
}

/** What a baseline knows a finding by. It holds no line, and no path outside `file` and `target`. */
export interface Identity {
  file: string
  key: string
  /** Keys that a released version gave the same finding. An entry with one of them still covers it. */
  formerKeys?: string[]
  target?: string
  typeOnly?: boolean
  /** A number that is over its limit, and may only fall. */
  count?: number
}

export interface Finding extends Identity, Position {
  message: string
  /** It concerns a whole file or folder, so there is no code to show. */
  whole?: boolean
  chain?(): Hop[]
  /** Its chain is a cycle. Those on a component's shortest cycle have a lower rank, and come first. */
  cycleRank?: number
}

export interface Verdict {
  met: boolean
  /** Why: at least one finding, for a condition that is met as well as for one that is not. */
  findings(): readonly Finding[]
}

export type Judge<E = Element> = (element: E) => Verdict

/** What a condition is being applied to. */
export interface Context {
  codebase: Codebase
  /** For messages. */
  label: string
  /** The kinds that the elements could be of. */
  kinds: readonly ElementKind[]
  /** The elements, if they are a selection. */
  peers?: readonly Element[]
}

/** What two conditions can both judge. If that is nothing, `never` would fit every subject, and this fits none. */
export type Both<A, B> = [A & B] extends [never] ? 'no subject fits both conditions' : A & B

/**
 * Something that can be true of an element. It serves as a filter, in a rule, and through `toMeet`.
 * @example const isEntity = extend('Entity').and(beExported())
 */
export interface Condition<E = Element> {
  /** A verb phrase that follows "should". */
  readonly description: string
  /** @example beExported().and(beAbstract()) */
  and<Other>(other: Condition<Other>): Condition<Both<E, Other>>
  /** @example extend('Entity').or(beAbstract()) */
  or<Other>(other: Condition<Other>): Condition<Both<E, Other>>
  /** Never present. It lets the compiler refuse a condition on the wrong kind of subject. */
  judges?(element: E): void
  /** @internal The phrase after "classes that". */
  readonly clause: string
  /** @internal Tells apart two conditions with one description. */
  readonly fingerprint: string
  /** @internal It says something of a selection as a whole, so its negation needs only one element. */
  readonly collective?: boolean
  /** @internal */
  prepare(context: Context): Judge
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

/** A finding, with the project that its paths belong to. */
export interface Breach {
  finding: Finding
  codebase: Codebase
}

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
  breaches(): Breach[]
  /** @internal */
  explain(breaches: readonly Breach[]): string
}

export interface Clause {
  codebase: Codebase
  sentence: string
  fingerprint: string
  breaches(): Breach[]
}

export interface RuleParts {
  clauses: readonly Clause[]
  name?: string
  reason?: string
  severity: Severity
}

/** How a project makes rules, handed down from the entry point. */
export interface RuleMaker {
  should(subject: Subject, condition: Condition, negated: boolean): Rule
  of(clause: Clause): Rule
}
