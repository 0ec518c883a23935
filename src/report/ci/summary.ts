// The results of many specs as one, in which each rule and each violation stands once.
import { compareText, groupBy } from '../../support/collections'
import { plural } from '../../support/text'
import type { SpecRun } from './read-results'
import type { ReportedViolation, ReportedRule } from './results'

const UNFINISHED = 'It did not finish: it failed while loading or was stopped, or all its tests were skipped.'

type Ranked = ReportedViolation & Pick<ReportedRule, 'level'>

export interface RuleSummary extends Pick<ReportedRule, 'rule' | 'sentence' | 'reason'> {
  violations: Ranked[]
  /** The places to change, which are fewer in a tangle. */
  toFixFirst: Ranked[]
  frozen: number
  /** At least one assertion of it has a problem. */
  isIncomplete: boolean
}

/** A failure that is no violation: a rule that cannot be checked, a missing baseline, a spec that did not finish. */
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

/** The same whatever the order in which the specs ran. */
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
  // An error comes first, and so stays where another assertion only warns of the same.
  const byLevel = results.toSorted((a, b) => compareText(a.level, b.level))
  const gather = (listOf: (result: ReportedRule) => ReportedViolation[]): Ranked[] =>
    distinct(
      byLevel.flatMap((result) => listOf(result).map((offence) => ({ ...offence, level: result.level }))),
      ({ fingerprint }) => fingerprint,
    ).sort((a, b) => compareText(a.file, b.file) || a.line - b.line || a.column - b.column)
  const baselines = distinct(results, ({ spec, frozen }) => `${spec}\0${frozen?.key}`)
  return {
    rule,
    sentence,
    reason,
    violations: gather(({ offences }) => offences),
    toFixFirst: gather(({ offences, culprits }) => culprits ?? offences),
    frozen: baselines.reduce((sum, { frozen }) => sum + (frozen?.count ?? 0), 0),
    isIncomplete: results.some(({ problem }) => problem !== undefined),
  }
}

export function headlineOf({ rules, problems }: RunSummary): string {
  const offences = rules.flatMap((rule) => rule.violations)
  const warnings = offences.filter(({ level }) => level === 'warning').length
  const errors = offences.length - warnings
  const parts = [
    errors > 0 && plural(errors, 'new violation'),
    problems.length > 0 && `${plural(problems.length, 'check')} not completed`,
    errors + problems.length === 0 && `no new violation of ${plural(rules.length, 'rule')}`,
    warnings > 0 && plural(warnings, 'warning'),
  ]
  return parts.filter(Boolean).join(', ')
}
