// The message of a broken rule, made to fit on one screen. A few violations are shown in full, with their code. Many
// are grouped by cause, one line each.
import { sum } from '../support/collections'
import { indent, plural } from '../support/text'
import { groupByCause, groupByFix, type ViolationGroup } from './group-violations'
import { adviseOnTangles, describeUnlisted, type TangleAdvice } from './imports-to-cut'
import type { RuleViolation } from './finding'
import { formatInFull, formatOneLine, isOutsideCwd, pathPrefixOf } from './format-violation'

const MAX_LINES = 36
const MAX_LISTED = 20
const MAX_TANGLES = 5

/** The part of a rule that a message needs. */
export interface DescribedRule {
  description: string
  sentence: string
  parts: { name?: string }
}

/** The rule's description. A named rule also gets its sentence, on a second line. */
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
      ...(allInFull(tangles, others) ?? grouped(tangles, others)),
      ...[...roots].map((root) => `Paths start from ${root}.`),
    ].join('\n\n'),
  )
}

/** One paragraph for each violation. Returns `undefined` if they would not fit, or if several share one fix. */
function allInFull(tangles: readonly TangleAdvice[], others: readonly RuleViolation[]): string[] | undefined {
  const count = others.length + sum(tangles.map(({ cuts }) => cuts.length))
  if (count > MAX_LISTED) return undefined
  const fixes = others.map((violation) => violation.finding.fix?.(pathPrefixOf(violation), true))
  if (fixes.some((fix, at) => fix !== undefined && fixes.indexOf(fix) < at)) return undefined
  const paragraphs = [
    ...tangles.flatMap((tangle) =>
      tangle.cuts.flatMap((cut) => {
        const isLast = cut === tangle.cuts.at(-1)
        const closing = isLast ? [describeUnlisted(tangle) ?? [], tangle.alternative].flat() : []
        return [formatInFull(cut), [...cut.notes, ...closing]]
      }),
    ),
    ...others.map((violation, at) => [
      ...formatInFull(violation),
      ...(fixes[at] ? [`To fix it: ${violation.finding.fix!(pathPrefixOf(violation))}`] : []),
    ]),
  ].flatMap((lines) => (lines.length > 0 ? lines.join('\n') : []))
  return count === 1 || paragraphs.join('\n\n').split('\n').length <= MAX_LINES ? paragraphs : undefined
}

/** Titled groups with one line for each violation. Only the very first violation is shown in full. */
function grouped(tangles: readonly TangleAdvice[], others: readonly RuleViolation[]): string[] {
  const shownTangles = tangles.slice(0, MAX_TANGLES)
  const withoutFix = others.filter(({ finding }) => !finding.fix)
  const groups: ViolationGroup[] = [
    ...shownTangles.map(({ size, violations, cuts }) => ({
      title: `Cycles among ${size}: ${plural(violations, 'violation')}. Imports to remove first:`,
      violations: cuts,
    })),
    ...groupByFix(others.filter(({ finding }) => finding.fix)),
    ...(withoutFix.length > 0 ? groupByCause(withoutFix) : []),
  ]
  const firstInFull = [
    ...formatInFull(groups[0]!.violations[0]!),
    ...(tangles[0]?.cuts[0]!.notes ?? []),
    ...(tangles[0]?.alternative ?? []),
  ]
  const spareLines = Math.min(MAX_LISTED, MAX_LINES - 4 - groups.length - firstInFull.length)
  const shares = distribute(
    spareLines,
    groups.map(({ violations }) => violations.length),
  )
  const lines = groups.flatMap(({ title, violations }, at) => [
    title,
    ...violations
      .slice(0, shares[at])
      .flatMap((violation, row) => (at + row === 0 ? firstInFull : formatOneLine(violation)))
      .map((line) => indent(line)),
  ])
  const hidden = others.length - sum(shares.slice(shownTangles.length))
  const hiddenTangles = tangles.length - shownTangles.length
  const ending = [
    hiddenTangles > 0 && `… and ${plural(hiddenTangles, 'more group of cycles', 'more groups of cycles')}.`,
    hidden > 0 && `… and ${hidden} more. rule.evaluate() lists them all.`,
    tangles[0]?.command && `To list every import to cut: ${tangles[0].command}`,
  ].filter(Boolean)
  return [lines.join('\n'), ...(ending.length > 0 ? [ending.join(' ')] : [])]
}

/** Deals out lines to groups of these sizes, round-robin, until none is spare. Each group gets at least one. */
function distribute(spareLines: number, sizes: readonly number[]): number[] {
  const shares = sizes.map(() => 1)
  let left = spareLines - sizes.length
  for (let round = 1; left > 0 && sizes.some((size) => size > round); round++) {
    for (const [at, size] of sizes.entries()) if (size > round && left-- > 0) shares[at]!++
  }
  return shares
}
