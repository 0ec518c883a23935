// SARIF 2.1.0, which GitHub's code scanning and most viewers read.
import { fingerprintOf } from '../outcome'
import { titleOf } from '../results'
import type { Summary } from '../summary'

/** Code scanning refuses a log with a longer id. */
const LONGEST_ID = 255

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

export function toSarif({ rules, problems }: Summary, version: string): object {
  const descriptors = rules.map((rule) => ({
    id: idOf(rule.rule),
    shortDescription: message(rule.rule),
    fullDescription: message(titleOf({ rule: rule.sentence!, reason: rule.reason })),
  }))
  const results = rules.flatMap((rule, ruleIndex) =>
    rule.offences.map(({ level, file, line, column, details, fingerprint, message: text }) => ({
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
  const toolExecutionNotifications = problems.map(({ spec, title, message: text }) => ({
    level: 'error',
    message: message(`Not completed: ${title}\n${text}`),
    locations: [{ physicalLocation: { artifactLocation: artifact(spec) } }],
  }))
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
