// A rule is one or more clauses, each a subject with a condition. Checking a clause evaluates the condition for each
// element of the subject. The findings for each element that fails become the rule's violations.
import { filesOfAll } from '../../model/element'
import type { FileModel } from '../../model/file'
import { guardCodelessWorkspaces } from '../../model/blind-spots/codeless-workspaces'
import { assertReadable } from '../../model/readable'
import { runAndRecord, type Recording } from '../../report/ci/recording'
import type { RuleViolation, Finding, Violation } from '../../report/finding'
import { explainFailure } from '../../report/failure-message'
import { compareText } from '../../support/collections'
import { print } from '../../support/notices'
import { relativizePatterns } from '../../support/system/normalize-glob'
import { BRAND, brandOf, type Brand } from '../arguments/brand'
import { asName, assertOneOf, rejectExtra, wrongArgument } from '../arguments/checks'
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
import { unsuppressedViolations } from './allow-comments'
import { withEvaluator } from './apply-condition'

/** The error that `check()` throws when a rule is broken. @example expect(() => rule.check()).toThrow(ViolationError) */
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
    assertOneOf(level, ['error', 'warn'], 'severity')
    return this.#with({ severity: level })
  }

  and(other: Rule): Rule {
    rejectExtra('and', arguments)
    if (brandOf(other) !== 'rule') throw wrongArgument("A rule's and()", 'another rule', other)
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
    return unsuppressedViolations(this.#parts.clauses, this.#parts.name).sort(order)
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

/** Checks the rules, and returns a message for each broken one. The message of a `warn` rule is printed instead. */
export function failuresOf(rules: readonly Rule[], recording: Recording): string[] {
  recording.rules = rules
  return rules.flatMap((rule) => {
    const violations = rule.violations()
    recording.checked.push({ rule, violations })
    if (violations.length === 0) return []
    if (rule.parts.severity === 'error') return explainFailure(rule, violations)
    print(`expect-arch warning: ${explainFailure(rule, violations)}`)
    return []
  })
}

const findingOfViolation = new WeakMap<object, Finding>()

/** `chain` and `fix` are getters, because computing them for every violation would be slow: each takes a search. */
const lazyProperty = (take: (finding: Finding) => unknown): PropertyDescriptor => ({
  enumerable: true,
  get(this: object) {
    const finding = findingOfViolation.get(this)
    return finding && take(finding)
  },
})
const CHAIN = lazyProperty(({ chain }) => chain!())
/** The empty prefix leaves each path relative to the project's root. */
const FIX = lazyProperty(({ fix }) => fix!(''))

function toViolation(finding: Finding): Violation {
  const { file, line, column, message, chain, fix } = finding
  const violation = { file, line, column, message }
  if (chain) findingOfViolation.set(Object.defineProperty(violation, 'chain', CHAIN), finding)
  if (fix) findingOfViolation.set(Object.defineProperty(violation, 'fix', FIX), finding)
  return violation
}

/** Makes the clause "subject should condition", or with `negated` "subject should not condition". */
export function clauseOf(subject: RuleSubject, condition: ConditionOn<never>, negated: boolean): RuleClause {
  const { codebase } = subject
  const files = (): Set<FileModel> => filesOfAll(subject.elements())
  const phrase = negated ? `not ${condition.bracketed}` : condition.description
  const hasAbsolutePath = relativizePatterns(phrase, codebase.root) !== phrase
  // A finding may quote the condition, and a baseline must not hold a path of one machine.
  const withRelativePaths = (finding: Finding): Finding =>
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
      return withEvaluator(context, elements, condition, (evaluate) => {
        // Only the verdicts that break the rule are kept: there may be hundreds of thousands of others.
        const broken: Verdict[] = []
        let isAlwaysMet = true
        for (const element of elements) {
          const verdict = evaluate(element)
          isAlwaysMet &&= verdict.met
          // A condition that is met only in part, as by one overload of two, breaks both `should` and `shouldNot`.
          const breaksRule = verdict.met === negated || verdict.partly !== undefined
          if (breaksRule) broken.push(verdict)
        }
        refuseIfCodeless()
        // A collective condition, such as `beFreeOfCycles`, is negated for the subject as a whole: one miss is enough.
        if (negated && condition.collective && !isAlwaysMet) return []
        // Elements can share findings, as the files of one cycle do. Each is reported once.
        const lists = new Set(broken.map((each) => (negated && each.partly?.()) || each.findings()))
        const findings = lists.size === 1 ? [...lists][0]! : [...new Set([...lists].flat())]
        return findings.map((finding): RuleViolation => ({
          finding: withRelativePaths(finding),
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
