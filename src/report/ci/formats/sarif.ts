// SARIF 2.1.0, which GitHub's code scanning and most viewers read.
import { sum } from '../../../support/collections'
import { plural } from '../../../support/text'
import { fingerprintOf } from '../checked-rule'
import { titleOf } from '../results'
import type { RunSummary } from '../summary'

type RankedViolation = RunSummary['rules'][number]['violations'][number]

/** Code scanning refuses a log with a longer id. */
const LONGEST_ID = 255

/** Code scanning refuses a run with more results. */
const MOST_RESULTS = 25_000

const idOf = (rule: string): string =>
  rule.length > LONGEST_ID ? `${[...rule].slice(0, 100).join('')}… ${fingerprintOf(rule)}` : rule

/** In a message, braces mark a placeholder and `[text](target)` a link. */
const message = (text: string): object => ({
  text: text.replace(/[{}]/g, '$&$&').replace(/\[([^[\]]*)\](?=\()/g, '\\[$1\\]'),
})

const artifact = (path: string): object => ({
  uri: Buffer.from(path).toString().split('/').map(encodeURIComponent).join('/'),
  uriBaseId: '%SRCROOT%',
})

/** Errors come before warnings, and each rule has its turn, so that one with many violations hides no other. */
function withinLimit(rules: RunSummary['rules']): Set<RankedViolation> {
  const turns = rules.flatMap(({ violations: offences }) =>
    offences.map((offence, turn) => ({ offence, turn })),
  )
  const rank = ({ level }: RankedViolation): number => Number(level !== 'error')
  turns.sort((a, b) => rank(a.offence) - rank(b.offence) || a.turn - b.turn)
  return new Set(turns.slice(0, MOST_RESULTS).map(({ offence }) => offence))
}

/** Says how many violations a log leaves out, if any. */
export function describeOmitted({ rules }: RunSummary): string | undefined {
  const surplus = sum(rules.map(({ violations: offences }) => offences.length)) - MOST_RESULTS
  return surplus > 0
    ? `Code scanning takes at most ${MOST_RESULTS} results, so the SARIF log leaves out ${plural(surplus, 'violation')}.`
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
      .filter((offence) => kept.has(offence))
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
  const surplus = describeOmitted(summary)
  if (surplus) toolExecutionNotifications.push({ level: 'warning', message: message(surplus) })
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
