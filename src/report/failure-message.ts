// The violations of a rule, in one screen: in full while that fits, else a line each, grouped by cause.
import { indent, plural } from '../support/text'
import { groupByCause, groupByFix, type ViolationGroup } from './group-violations'
import { adviseOnTangles, describeRest, type TangleAdvice } from './imports-to-cut'
import type { RuleViolation } from './finding'
import { formatInFull, formatOneLine, isOutsideCwd, pathPrefixOf } from './format-violation'

const MOST_LINES = 36
const MOST_PLACES = 20
const MOST_TANGLES = 5

/** What a message needs of a rule. */
export interface DescribedRule {
  description: string
  sentence: string
  parts: { name?: string }
}

/** The rule, with its sentence too if it goes by a name. */
export function ruleHeading(rule: DescribedRule): string {
  return rule.parts.name ? `${rule.description}\n(${rule.sentence})` : rule.description
}

export function explainFailure(rule: DescribedRule, violations: readonly RuleViolation[]): string {
  return `${ruleHeading(rule)}\n${plural(violations.length, 'violation')}\n\n${listViolations(violations)}`
}

export function listViolations(violations: readonly RuleViolation[]): string {
  const { tangles, others } = adviseOnTangles(violations)
  const roots = new Set(violations.flatMap(({ codebase }) => (isOutsideCwd(codebase) ? codebase.root : [])))
  return indent(
    [
      ...(everyInFull(tangles, others) ?? grouped(tangles, others)),
      ...[...roots].map((root) => `Paths start from ${root}.`),
    ].join('\n\n'),
  )
}

/** Paragraphs, or nothing if they would not fit. */
function everyInFull(
  tangles: readonly TangleAdvice[],
  others: readonly RuleViolation[],
): string[] | undefined {
  const count = others.length + tangles.reduce((sum, { cuts: culprits }) => sum + culprits.length, 0)
  if (count > MOST_PLACES) return undefined
  const fixes = others.map((violation) => violation.finding.fix?.(pathPrefixOf(violation), true))
  if (fixes.some((fix, at) => fix !== undefined && fixes.indexOf(fix) < at)) return undefined
  const paragraphs = [
    ...tangles.flatMap((tangle) =>
      tangle.cuts.flatMap((culprit) => {
        const isLast = culprit === tangle.cuts.at(-1)
        const closing = isLast ? [describeRest(tangle) ?? [], tangle.alternative].flat() : []
        return [formatInFull(culprit), [...culprit.notes, ...closing]]
      }),
    ),
    ...others.map((violation, at) => [
      ...formatInFull(violation),
      ...(fixes[at] ? [`To fix it: ${violation.finding.fix!(pathPrefixOf(violation))}`] : []),
    ]),
  ].flatMap((lines) => (lines.length > 0 ? lines.join('\n') : []))
  return count === 1 || paragraphs.join('\n\n').split('\n').length <= MOST_LINES ? paragraphs : undefined
}

/** Only the very first is shown in full. */
function grouped(tangles: readonly TangleAdvice[], others: readonly RuleViolation[]): string[] {
  const shownTangles = tangles.slice(0, MOST_TANGLES)
  const unadvised = others.filter(({ finding }) => !finding.fix)
  const groups: ViolationGroup[] = [
    ...shownTangles.map(({ size: extent, violations, cuts: culprits }) => ({
      title: `A tangle of ${extent}: ${plural(violations, 'violation')}. To cut first:`,
      violations: culprits,
    })),
    ...groupByFix(
      others.filter(({ finding }) => finding.fix),
      pathPrefixOf,
    ),
    ...(unadvised.length > 0 ? groupByCause(unadvised, pathPrefixOf) : []),
  ]
  const lead = [
    ...formatInFull(groups[0]!.violations[0]!),
    ...(tangles[0]?.cuts[0]!.notes ?? []),
    ...(tangles[0]?.alternative ?? []),
  ]
  const room = Math.min(MOST_PLACES, MOST_LINES - 4 - groups.length - lead.length)
  const shares = shareOut(
    room,
    groups.map(({ violations }) => violations.length),
  )
  const lines = groups.flatMap(({ title, violations }, at) => [
    title,
    ...violations
      .slice(0, shares[at])
      .flatMap((violation, place) => (at + place === 0 ? lead : formatOneLine(violation)))
      .map((line) => indent(line)),
  ])
  const hidden = others.length - shares.slice(shownTangles.length).reduce((a, b) => a + b, 0)
  const hiddenTangles = tangles.length - shownTangles.length
  const ending = [
    hiddenTangles > 0 && `… and ${plural(hiddenTangles, 'more tangle')}.`,
    hidden > 0 && `… and ${hidden} more. rule.evaluate() lists them all.`,
    tangles[0]?.command && `To see every cut: ${tangles[0].command}`,
  ].filter(Boolean)
  return [lines.join('\n'), ...(ending.length > 0 ? [ending.join(' ')] : [])]
}

/** One for each in turn, until the room is used or all have what they want. Each gets at least one. */
function shareOut(room: number, wants: readonly number[]): number[] {
  const shares = wants.map(() => 1)
  let left = room - wants.length
  for (let round = 1; left > 0 && wants.some((want) => want > round); round++) {
    for (const [at, want] of wants.entries()) if (want > round && left-- > 0) shares[at]!++
  }
  return shares
}
