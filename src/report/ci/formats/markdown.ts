// For a job's summary or a pull request's comment.
import { plural } from '../../../support/text'
import { markdownBlock, markdownCode, markdownText } from '../../markdown'
import { locationOf } from '../results'
import { headlineOf, type IncompleteCheck, type RuleSummary, type RunSummary } from '../summary'

const MOST_OF_A_RULE = 25
const MOST_PROBLEM_LINES = 12
/** A comment on GitHub holds 65,536 characters. */
const MOST_CHARACTERS = 60_000

export function toMarkdown(summary: RunSummary, outdated: number): string {
  const { rules, problems } = summary
  const isBroken = ({ violations: offences }: RuleSummary): boolean =>
    offences.some(({ level }) => level === 'error')
  const offended = rules.filter(({ violations: offences }) => offences.length > 0)
  const sections = [
    ...offended.filter(isBroken).map((rule) => describeRule(rule, 'new violation')),
    ...problems.map(describeProblem),
    ...offended.filter((rule) => !isBroken(rule)).map((rule) => describeRule(rule, 'warning')),
  ]
  let length = 0
  const shown = sections.filter((section) => (length += section.length + 2) < MOST_CHARACTERS)
  const passed = rules.filter(
    ({ violations: offences, isIncomplete: isInDoubt }) => offences.length === 0 && !isInDoubt,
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

function describeRule(
  { rule, reason, violations: offences, toFixFirst: culprits }: RuleSummary,
  noun: string,
): string {
  const items = culprits.slice(0, MOST_OF_A_RULE).map((offence, at) => {
    const item = `- ${markdownCode(locationOf(offence))} ${markdownText(offence.message)}`
    // One chain shows the kind of thing, and all of them would bury the list.
    return at === 0 && offence.details.length > 0 ? `${item}\n${markdownBlock(offence.details, '  ')}` : item
  })
  if (culprits.length > items.length) items.push(`- … and ${culprits.length - items.length} more`)
  const few =
    culprits.length < offences.length ? `, with ${plural(culprits.length, 'place')} to change first` : ''
  return [
    `### ${markdownText(rule)}`,
    `${plural(offences.length, noun)}${few}.${reason ? ` The rule's reason: ${markdownText(reason)}` : ''}`,
    items.join('\n'),
  ].join('\n\n')
}

function describeProblem({ spec, title, message }: IncompleteCheck): string {
  return [
    `### Not completed: ${markdownText(title)}`,
    ...(title === spec ? [] : [`In ${markdownCode(spec)}:`]),
    markdownBlock(message.split('\n', MOST_PROBLEM_LINES)),
  ].join('\n\n')
}
