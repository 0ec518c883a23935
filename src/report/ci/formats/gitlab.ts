// GitLab's Code Quality report. The format has no incomplete checks, so each becomes an issue in its spec file.
import { groupBy } from '../../../support/collections'
import { fingerprintOf } from '../checked-rule'
import { titleOf } from '../results'
import type { RunSummary } from '../summary'

export function toGitLab({ rules, problems }: RunSummary): object[] {
  // GitLab shows one issue per fingerprint. Messages can differ between runs, so they stay out of the fingerprint.
  const unchecked = [...groupBy(problems, ({ spec, title }) => `${spec}\0${title}`)].map(([key, same]) => ({
    description: `Not completed: ${same[0]!.title}. ${same.map(({ message }) => message).join(' ')}`,
    check_name: same[0]!.title,
    fingerprint: fingerprintOf(key),
    severity: 'critical',
    location: { path: same[0]!.spec, lines: { begin: 1 } },
  }))
  const violations = rules.flatMap((rule) =>
    rule.violations.map(({ level, file, line, message, fingerprint }) => ({
      description: `${message} (${titleOf(rule)})`,
      check_name: rule.rule,
      fingerprint,
      severity: level === 'error' ? 'major' : 'minor',
      location: { path: file, lines: { begin: line } },
    })),
  )
  return [...unchecked, ...violations]
}
