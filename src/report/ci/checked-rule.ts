// Converts a checked rule, with its live findings, to the plain data of a results file.
import { digestOf } from '../../facts/stamps'
import type { Codebase } from '../../model/codebase'
import { crypto } from '../../support/lazy'
import { join, relative } from '../../support/paths'
import { withImportsToCut } from '../imports-to-cut'
import type { RuleViolation, Finding } from '../finding'
import type { ResultsLine, ReportedViolation, ReportedRule } from './results'

/** Only this many violations get details: each chain costs a search, and nobody reads more. */
const MAX_WITH_DETAILS = 50
const MAX_DETAIL_LINES = 30

/** The part of a rule that a report needs. */
export interface ReportableRule {
  sentence: string
  parts: { name?: string; reason?: string; severity: string; clauses: readonly { codebase: Codebase }[] }
}

export interface CheckedRule extends Pick<ReportedRule, 'frozen' | 'problem'> {
  /** If the assertion threw before it had a rule, this is a title to report instead. */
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
  const toFixFirst = withImportsToCut(violations)
  return {
    rule: id,
    sentence: rule.sentence,
    reason,
    level: severity === 'warn' ? 'warning' : 'error',
    offences: toReportedViolations(id, violations, top),
    culprits: toFixFirst.length < violations.length ? toReportedViolations(id, toFixFirst, top) : undefined,
    frozen,
    problem,
  }
}

const pathFrom = (top: string, codebase: Codebase, path: string): string =>
  relative(top, codebase.file(path)?.diskPath ?? join(codebase.root, path)) || '.'

function toReportedViolations(
  rule: string,
  violations: readonly RuleViolation[],
  top: string,
): ReportedViolation[] {
  const repeats = new Map<string, number>()
  return violations.map(({ finding, codebase }, at) => {
    const { line, column, message, target, key } = finding
    const file = pathFrom(top, codebase, finding.file)
    const fullKey = JSON.stringify([rule, file, target, key])
    repeats.set(fullKey, (repeats.get(fullKey) ?? 0) + 1)
    return {
      file,
      line,
      column,
      message,
      details: at < MAX_WITH_DETAILS ? detailsOf(finding, codebase, top) : [],
      fingerprint: fingerprintOf(`${fullKey} ${repeats.get(fullKey)}`),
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
  return lines.length > MAX_DETAIL_LINES
    ? [...lines.slice(0, MAX_DETAIL_LINES), `… and ${lines.length - MAX_DETAIL_LINES} more`]
    : lines
}

/** The digests by which `expect-arch report` can tell whether the code has changed since this check. */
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
      onDisk.map(({ codebase }) => codebase.memoize(digestProject, () => digestProject(codebase))),
    ),
  }
}

const digestProject = ({ snapshot, all }: Codebase): [request: string, code: string] => [
  digestOf(snapshot.tables.header.key),
  digestOf(all.map(({ path, record }) => path + record.digest).join()),
]
