// A Markdown report, for a job summary or a comment on a pull request.
import { plural } from '../../../support/text'
import { markdownBlock, markdownCode, markdownText } from '../../markdown'
import { locationOf } from '../results'
import { headlineOf, type IncompleteCheck, type RuleSummary, type RunSummary } from '../summary'

const MAX_PER_RULE = 25
const MAX_PROBLEM_LINES = 12
/** A comment on GitHub holds 65,536 characters. */
const MAX_CHARACTERS = 60_000

export function toMarkdown(summary: RunSummary, outdated: number): string {
  const { rules, problems } = summary
  const isBroken = ({ violations }: RuleSummary): boolean => violations.some(({ level }) => level === 'error')
  const violated = rules.filter(({ violations }) => violations.length > 0)
  const sections = [
    ...violated.filter(isBroken).map((rule) => describeRule(rule, 'new violation')),
    ...problems.map(describeProblem),
    ...violated.filter((rule) => !isBroken(rule)).map((rule) => describeRule(rule, 'warning')),
  ]
  let length = 0
  const shown = sections.filter((section) => (length += section.length + 2) < MAX_CHARACTERS)
  const passed = rules.filter(
    ({ violations, isIncomplete }) => violations.length === 0 && !isIncomplete,
  ).length
  const frozen = rules.reduce((sum, rule) => sum + rule.frozen, 0)
  const notes = [
    shown.length < sections.length && `${sections.length - shown.length} more are not shown.`,
    passed > 0 && sections.length > 0 && `${plural(passed, 'other rule')} passed.`,
    frozen > 0 && `Baselines hold ${plural(frozen, 'frozen violation')}.`,
    outdated > 0 && `Left out: the results of ${plural(outdated, 'spec')} from an earlier run.`,
  ]
  return [`## Architecture: ${headlineOf(summary)}`, ...shown, notes.filter(Boolean).join(' ')]
    .filter(Boolean)
    .join('\n\n')
}

function describeRule({ rule, reason, violations, toFixFirst }: RuleSummary, noun: string): string {
  const items = toFixFirst.slice(0, MAX_PER_RULE).map((violation, at) => {
    const item = `- ${markdownCode(locationOf(violation))} ${markdownText(violation.message)}`
    // Only the first item shows its details: more would bury the list.
    return at === 0 && violation.details.length > 0
      ? `${item}\n${markdownBlock(violation.details, '  ')}`
      : item
  })
  if (toFixFirst.length > items.length) items.push(`- … and ${toFixFirst.length - items.length} more`)
  const few =
    toFixFirst.length < violations.length
      ? `, with ${plural(toFixFirst.length, 'place')} to change first`
      : ''
  return [
    `### ${markdownText(rule)}`,
    `${plural(violations.length, noun)}${few}.${reason ? ` The rule's reason: ${markdownText(reason)}` : ''}`,
    items.join('\n'),
  ].join('\n\n')
}

function describeProblem({ spec, title, message }: IncompleteCheck): string {
  return [
    `### Not completed: ${markdownText(title)}`,
    ...(title === spec ? [] : [`In ${markdownCode(spec)}:`]),
    markdownBlock(message.split('\n', MAX_PROBLEM_LINES)),
  ].join('\n\n')
}
