// SARIF 2.1.0, which GitHub's code scanning and most viewers read.
import { sum } from '../../../support/collections'
import { plural } from '../../../support/text'
import { fingerprintOf } from '../checked-rule'
import { titleOf } from '../results'
import type { RunSummary, SummaryViolation } from '../summary'

/** Code scanning refuses a log with a longer id. */
const MAX_ID_LENGTH = 255

/** Code scanning refuses a run with more results. */
const MAX_RESULTS = 25_000

const idOf = (rule: string): string =>
  rule.length > MAX_ID_LENGTH ? `${[...rule].slice(0, 100).join('')}… ${fingerprintOf(rule)}` : rule

/** Escapes a text for SARIF, in which braces mark a placeholder and `[text](target)` a link. */
const message = (text: string): object => ({
  text: text.replace(/[{}]/g, '$&$&').replace(/\[([^[\]]*)\](?=\()/g, '\\[$1\\]'),
})

const artifact = (path: string): object => ({
  uri: Buffer.from(path).toString().split('/').map(encodeURIComponent).join('/'),
  uriBaseId: '%SRCROOT%',
})

/** Picks the results to keep: errors before warnings, and round-robin over rules, so that no rule crowds out another. */
function withinLimit(rules: RunSummary['rules']): Set<SummaryViolation> {
  const turns = rules.flatMap(({ violations }) => violations.map((violation, turn) => ({ violation, turn })))
  const rank = ({ level }: SummaryViolation): number => Number(level !== 'error')
  turns.sort((a, b) => rank(a.violation) - rank(b.violation) || a.turn - b.turn)
  return new Set(turns.slice(0, MAX_RESULTS).map(({ violation }) => violation))
}

/** Says how many violations a log leaves out, if any. */
export function describeOmitted({ rules }: RunSummary): string | undefined {
  const omitted = sum(rules.map(({ violations }) => violations.length)) - MAX_RESULTS
  return omitted > 0
    ? `Code scanning takes at most ${MAX_RESULTS} results, so the SARIF log leaves out ${plural(omitted, 'violation')}.`
    : undefined
}

export function toSarif(summary: RunSummary, version: string): object {
  const { rules, problems } = summary
  const kept = withinLimit(rules)
  const descriptors = rules.map((rule) => ({
    id: idOf(rule.rule),
    shortDescription: message(rule.rule),
    fullDescription: message(titleOf({ rule: rule.sentence!, reason: rule.reason })),
  }))
  const results = rules.flatMap((rule, ruleIndex) =>
    rule.violations
      .filter((violation) => kept.has(violation))
      .map(({ level, file, line, column, details, fingerprint, message: text }) => ({
        ruleId: idOf(rule.rule),
        ruleIndex,
        level,
        message: message([text, ...details, `Rule: ${titleOf(rule)}`].join('\n')),
        locations: [
          {
            physicalLocation: {
              artifactLocation: artifact(file),
              region: { startLine: line, startColumn: column },
            },
          },
        ],
        partialFingerprints: { 'expectArch/v1': fingerprint },
      })),
  )
  const toolExecutionNotifications: object[] = problems.map(({ spec, title, message: text }) => ({
    level: 'error',
    message: message(`Not completed: ${title}\n${text}`),
    locations: [{ physicalLocation: { artifactLocation: artifact(spec) } }],
  }))
  const omitted = describeOmitted(summary)
  if (omitted) toolExecutionNotifications.push({ level: 'warning', message: message(omitted) })
  return {
    $schema: 'https://json.schemastore.org/sarif-2.1.0.json',
    version: '2.1.0',
    runs: [
      {
        tool: { driver: { name: 'expect-arch', version, rules: descriptors } },
        invocations: [{ executionSuccessful: problems.length === 0, toolExecutionNotifications }],
        columnKind: 'utf16CodeUnits',
        results,
      },
    ],
  }
}
