// From what a check found to the plain data that outlives its process.
import { digestOf } from '../../facts/stamps'
import type { Codebase } from '../../model/codebase'
import { crypto } from '../../support/lazy'
import { join, relative } from '../../support/paths'
import { withImportsToCut } from '../imports-to-cut'
import type { RuleViolation, Finding } from '../finding'
import type { ResultsLine, ReportedViolation, ReportedRule } from './results'

/** A chain is searched for when it is asked for, and nobody reads more of them than this. */
const MOST_EXPLAINED = 50
const MOST_DETAILS = 30

/** What a report needs of a rule. */
export interface ReportableRule {
  sentence: string
  parts: { name?: string; reason?: string; severity: string; clauses: readonly { codebase: Codebase }[] }
}

export interface CheckedRule extends Pick<ReportedRule, 'frozen' | 'problem'> {
  /** A text stands for a rule that could not even be made. */
  rule: ReportableRule | string
  violations?: readonly RuleViolation[]
}

export function toReportedRule(
  { rule, violations = [], frozen, problem }: CheckedRule,
  top: string,
): ReportedRule {
  if (typeof rule === 'string') return { rule, level: 'error', offences: [], problem }
  const { name, reason, severity } = rule.parts
  const id = name ?? rule.sentence
  const culprits = withImportsToCut(violations)
  return {
    rule: id,
    sentence: rule.sentence,
    reason,
    level: severity === 'warn' ? 'warning' : 'error',
    offences: toOffences(id, violations, top),
    culprits: culprits.length < violations.length ? toOffences(id, culprits, top) : undefined,
    frozen,
    problem,
  }
}

const pathFrom = (top: string, codebase: Codebase, path: string): string =>
  relative(top, codebase.file(path)?.diskPath ?? join(codebase.root, path)) || '.'

function toOffences(rule: string, violations: readonly RuleViolation[], top: string): ReportedViolation[] {
  const repeats = new Map<string, number>()
  return violations.map(({ finding, codebase }, at) => {
    const { line, column, message, target, key } = finding
    const file = pathFrom(top, codebase, finding.file)
    const identity = JSON.stringify([rule, file, target, key])
    repeats.set(identity, (repeats.get(identity) ?? 0) + 1)
    return {
      file,
      line,
      column,
      message,
      details: at < MOST_EXPLAINED ? detailsOf(finding, codebase, top) : [],
      fingerprint: fingerprintOf(`${identity} ${repeats.get(identity)}`),
    }
  })
}

export const fingerprintOf = (text: string): string => crypto().hash('sha256', text, 'hex').slice(0, 32)

function detailsOf(finding: Finding, codebase: Codebase, top: string): string[] {
  const root = relative(top, codebase.root)
  const prefix = root && `${root}/`
  const lines =
    finding.details?.(prefix) ??
    (finding.chain?.() ?? []).map(({ file, line, target }) => `${prefix}${file}:${line} -> ${target}`)
  return lines.length > MOST_DETAILS
    ? [...lines.slice(0, MOST_DETAILS), `… and ${lines.length - MOST_DETAILS} more`]
    : lines
}

/** What tells later whether the code is still the one that was checked. */
export function digestsOf(
  { rule, violations = [] }: CheckedRule,
  top: string,
): Pick<ResultsLine, 'files' | 'code'> {
  const onDisk = typeof rule === 'string' ? [] : rule.parts.clauses.filter(({ codebase }) => !codebase.user)
  const files = violations.flatMap(({ finding, codebase }) => {
    const file = codebase.user ? undefined : codebase.file(finding.file)
    return file ? [[relative(top, file.diskPath), file.record.digest]] : []
  })
  return {
    files: Object.fromEntries(files),
    code: Object.fromEntries(
      onDisk.map(({ codebase }) => codebase.memoize(stateOf, () => stateOf(codebase))),
    ),
  }
}

const stateOf = ({ snapshot, all }: Codebase): [request: string, code: string] => [
  digestOf(snapshot.tables.header.key),
  digestOf(all.map(({ path, record }) => path + record.digest).join()),
]
