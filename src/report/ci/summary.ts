// Merges the results of many specs, so that each rule and each violation appears once.
import { compareText, groupBy } from '../../support/collections'
import { plural } from '../../support/text'
import type { SpecRun } from './read-results'
import type { ReportedViolation, ReportedRule } from './results'

const UNFINISHED =
  'The spec did not finish: it failed to load, it was stopped, or all its tests were skipped.'

export type SummaryViolation = ReportedViolation & Pick<ReportedRule, 'level'>

export interface RuleSummary extends Pick<ReportedRule, 'rule' | 'sentence' | 'reason'> {
  violations: SummaryViolation[]
  /** The same list, with the violations of each tangle replaced by its imports to cut. */
  toFixFirst: SummaryViolation[]
  frozen: number
  /** At least one assertion could not check the rule. */
  isIncomplete: boolean
}

/** A failure other than a violation: a rule that cannot be checked, a missing baseline, or an unfinished spec. */
export interface IncompleteCheck {
  spec: string
  title: string
  message: string
}

export interface RunSummary {
  rules: RuleSummary[]
  problems: IncompleteCheck[]
}

const distinct = <T>(items: readonly T[], keyOf: (item: T) => string): T[] =>
  [...groupBy(items, keyOf).values()].map(([first]) => first!)

/** The summary does not depend on the order in which the specs ran. */
export function summarize(unordered: readonly SpecRun[]): RunSummary {
  const runs = unordered.toSorted((a, b) => compareText(a.spec, b.spec) || compareText(a.project, b.project))
  const results = runs.flatMap(({ spec, results: own }) => own.map((result) => ({ ...result, spec })))
  const problems = [
    ...results.flatMap(({ spec, rule, problem }) =>
      problem === undefined ? [] : { spec, title: rule, message: problem },
    ),
    ...runs.filter(({ running }) => running).map(({ spec }) => ({ spec, title: spec, message: UNFINISHED })),
  ]
  const byRule = groupBy(
    results.filter(({ sentence }) => sentence !== undefined),
    ({ rule }) => rule,
  )
  return {
    rules: [...byRule.values()].map(summarizeRule).sort((a, b) => compareText(a.rule, b.rule)),
    problems: distinct(problems, (problem) => JSON.stringify(problem)),
  }
}

function summarizeRule(results: (ReportedRule & { spec: string })[]): RuleSummary {
  const { rule, sentence, reason } = results[0]!
  // Errors sort first, so that a violation stays an error even if another assertion only warns of it.
  const byLevel = results.toSorted((a, b) => compareText(a.level, b.level))
  const gather = (listOf: (result: ReportedRule) => ReportedViolation[]): SummaryViolation[] =>
    distinct(
      byLevel.flatMap((result) => listOf(result).map((violation) => ({ ...violation, level: result.level }))),
      ({ fingerprint }) => fingerprint,
    ).sort((a, b) => compareText(a.file, b.file) || a.line - b.line || a.column - b.column)
  const baselines = distinct(results, ({ spec, frozen }) => `${spec}\0${frozen?.key}`)
  return {
    rule,
    sentence,
    reason,
    violations: gather((result) => result.offences),
    toFixFirst: gather((result) => result.culprits ?? result.offences),
    frozen: baselines.reduce((sum, { frozen }) => sum + (frozen?.count ?? 0), 0),
    isIncomplete: results.some(({ problem }) => problem !== undefined),
  }
}

export function headlineOf({ rules, problems }: RunSummary): string {
  const violations = rules.flatMap((rule) => rule.violations)
  const warnings = violations.filter(({ level }) => level === 'warning').length
  const errors = violations.length - warnings
  const parts = [
    errors > 0 && plural(errors, 'new violation'),
    problems.length > 0 && `${plural(problems.length, 'check')} not completed`,
    errors + problems.length === 0 && `no new violation of ${plural(rules.length, 'rule')}`,
    warnings > 0 && plural(warnings, 'warning'),
  ]
  return parts.filter(Boolean).join(', ')
}
