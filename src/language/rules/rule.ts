import { filesOfAll } from '../../model/element'
import type { FileModel } from '../../model/file'
import { guardCodelessWorkspaces } from '../../model/blind-spots/codeless-workspaces'
import { assertReadable } from '../../model/readable'
import { runAndRecord, type Recording } from '../../report/ci/recording'
import type { RuleViolation, Finding, Violation } from '../../report/finding'
import { explainFailure } from '../../report/failure-message'
import { compareText } from '../../support/collections'
import { CannotCheckError } from '../../support/errors'
import { print } from '../../support/notices'
import { relativizePatterns } from '../../support/system/spelling'
import { BRAND, brandOf, describeValue, type Brand } from '../arguments/brand'
import { asName, rejectExtra } from '../arguments/checks'
import type {
  RuleClause,
  ConditionOn,
  RuleSubject,
  Rule,
  RuleParts,
  RuleResult,
  Severity,
  Verdict,
} from './contracts'
import { unexcused } from './allow-comments'
import { withEvaluator } from './apply-condition'

/**
 * What `check()` throws when a rule is broken.
 * @example expect(() => rule.check()).toThrow(ViolationError)
 */
export class ViolationError extends Error {
  override name: string = 'ViolationError'
}

class ClauseRule implements Rule {
  readonly description: string
  readonly #parts: RuleParts

  constructor(parts: RuleParts) {
    this.#parts = parts
    this.description = (parts.name ?? this.sentence) + (parts.reason ? `, because ${parts.reason}` : '')
  }

  get [BRAND](): Brand {
    return 'rule'
  }

  get parts(): RuleParts {
    return this.#parts
  }

  get sentence(): string {
    return this.#parts.clauses.map((clause) => clause.sentence).join(', and ')
  }

  because(reason: string): Rule {
    return this.#with({ reason: asName(reason, 'because').replace(/^because /, '') })
  }

  as(name: string): Rule {
    return this.#with({ name: asName(name, 'as') })
  }

  severity(level: Severity): Rule {
    if (level === 'error' || level === 'warn') return this.#with({ severity: level })
    throw new CannotCheckError(`severity takes 'error' or 'warn', and was given ${describeValue(level)}.`)
  }

  and(other: Rule): Rule {
    rejectExtra('and', arguments)
    if (brandOf(other) !== 'rule')
      throw new CannotCheckError(`A rule's and takes another rule, and was given ${describeValue(other)}.`)
    const both = [this.#parts, other.parts]
    return this.#with({
      clauses: both.flatMap(({ clauses, name }) =>
        clauses.map((clause) =>
          name === undefined ? clause : { ...clause, names: [...(clause.names ?? []), name] },
        ),
      ),
      name: undefined,
      reason: [...new Set(both.flatMap(({ reason }) => reason ?? []))].join(' and ') || undefined,
      severity: both.every(({ severity }) => severity === 'warn') ? 'warn' : 'error',
    })
  }

  violations(): RuleViolation[] {
    const order = ({ finding: a }: RuleViolation, { finding: b }: RuleViolation): number =>
      (a.cycleRank ?? 0) - (b.cycleRank ?? 0) ||
      compareText(a.file, b.file) ||
      a.line - b.line ||
      a.column - b.column
    return unexcused(this.#parts.clauses, this.#parts.name).sort(order)
  }

  explain(violations: readonly RuleViolation[]): string {
    return explainFailure(this, violations)
  }

  evaluate(): RuleResult {
    const violations = this.violations().map(({ finding }) => toViolation(finding))
    return { passed: violations.length === 0 || this.#parts.severity === 'warn', violations }
  }

  check(): void {
    const failure = runAndRecord(this.description, (recording) => failuresOf([this], recording)[0])
    if (failure) throw new ViolationError(failure)
  }

  toString(): string {
    return this.description
  }

  #with(changes: Partial<RuleParts>): Rule {
    return new ClauseRule({ ...this.#parts, ...changes })
  }
}

/** The message of each broken rule. One that only warns is printed instead. */
export function failuresOf(rules: readonly Rule[], recording: Recording): string[] {
  recording.rules = rules
  return rules.flatMap((rule) => {
    const violations = rule.violations()
    recording.checked.push({ rule, violations })
    if (violations.length === 0) return []
    if (rule.parts.severity === 'error') return rule.explain(violations)
    print(`expect-arch warning: ${rule.explain(violations)}`)
    return []
  })
}

const sources = new WeakMap<object, Finding>()

/** Worked out on demand: every file of a long chain has a long chain of its own, and a fix takes a search. */
const onDemand = (take: (finding: Finding) => unknown): PropertyDescriptor => ({
  enumerable: true,
  get(this: object) {
    const finding = sources.get(this)
    return finding && take(finding)
  },
})
const CHAIN = onDemand(({ chain }) => chain!())
const FIX = onDemand(({ fix }) => fix!(''))

function toViolation(finding: Finding): Violation {
  const { file, line, column, message, chain, fix } = finding
  const violation = { file, line, column, message }
  if (chain) sources.set(Object.defineProperty(violation, 'chain', CHAIN), finding)
  if (fix) sources.set(Object.defineProperty(violation, 'fix', FIX), finding)
  return violation
}

export function clauseOf(subject: RuleSubject, condition: ConditionOn<never>, negated: boolean): RuleClause {
  const { codebase } = subject
  const files = (): Set<FileModel> => filesOfAll(subject.elements())
  const phrase = negated ? `not ${condition.bracketed}` : condition.description
  const hasAbsolutePath = relativizePatterns(phrase, codebase.root) !== phrase
  // A finding may quote its condition.
  const portable = (finding: Finding): Finding =>
    hasAbsolutePath
      ? {
          ...finding,
          key: relativizePatterns(finding.key, codebase.root),
          message: relativizePatterns(finding.message, codebase.root),
        }
      : finding
  return {
    codebase,
    sentence: relativizePatterns(`${subject.label} should ${phrase}`, codebase.root),
    fingerprint: `${subject.fingerprint} ${negated} ${condition.fingerprint}`,
    files,
    violations() {
      const elements = subject.elements()
      assertReadable(filesOfAll(elements))
      const context = subject.context()
      const refuseIfCodeless = guardCodelessWorkspaces(elements, subject.label, context.peers !== undefined)
      return withEvaluator(context, elements, condition, (judge) => {
        // The verdicts that break nothing are dropped at once: there may be hundreds of thousands.
        const broken: Verdict[] = []
        let isAlwaysMet = true
        for (const element of elements) {
          const verdict = judge(element)
          isAlwaysMet &&= verdict.met
          if (verdict.met === negated || verdict.partly) broken.push(verdict)
        }
        refuseIfCodeless()
        if (negated && condition.collective && !isAlwaysMet) return []
        // The files of one cycle share its findings.
        const lists = new Set(broken.map((each) => (negated && each.partly?.()) || each.findings()))
        const findings = lists.size === 1 ? [...lists][0]! : [...new Set([...lists].flat())]
        return findings.map((finding): RuleViolation => ({
          finding: portable(finding),
          codebase,
          subjectFiles: files,
        }))
      })
    },
  }
}

export function ruleOf(clause: RuleClause): Rule {
  return new ClauseRule({ clauses: [clause], severity: 'error' })
}
