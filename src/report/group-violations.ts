// Sorts many violations into a few groups, each of which one change may fix.
import { groupBy } from '../support/collections'
import { plural } from '../support/text'
import type { RuleViolation, Finding } from './finding'

export interface ViolationGroup {
  title: string
  violations: readonly RuleViolation[]
}

const MOST_GROUPS = 5
/** A way of grouping explains a failure if its largest groups hold this share of it. */
const ENOUGH = 2 / 3
/** How a key starts that is about a declaration. */
const LABEL =
  /^(?:static )?(?:class|interface|function|enum|type|variable|namespace|method|property|parameter|constructor of) \S+ /

const folderOf = (path: string): string => path.replace(/[^/]*$/, '') || './'
const faultOf = ({ key }: Finding): string => `"${key.replace(LABEL, '')}"`

/** From the most telling to the least. Paths are given `prefix`. */
const WAYS: ((finding: Finding, prefix: string) => string)[] = [
  (finding) => (finding.target === undefined ? faultOf(finding) : `Depending on ${finding.target}`),
  ({ file }, prefix) => `In ${prefix}${file}`,
  (finding) => (finding.target === undefined ? faultOf(finding) : `Depending on ${folderOf(finding.target)}`),
  ({ file }, prefix) => `In ${folderOf(prefix + file)}`,
  ({ file }, prefix) => `In ${folderOf(folderOf(prefix + file).slice(0, -1))}`,
]

/** Of findings that know their fix. The largest group comes first, and those beyond the first few are joined. */
export function groupByFix(
  violations: readonly RuleViolation[],
  prefixOf: (violation: RuleViolation) => string,
): ViolationGroup[] {
  const groups = [
    ...groupBy(violations, (violation) => violation.finding.fix!(prefixOf(violation), true)),
  ].sort(([, a], [, b]) => b.length - a.length)
  const cut = groups.length > MOST_GROUPS + 1 ? MOST_GROUPS : groups.length
  const rest = groups.slice(cut).flatMap(([, own]) => own)
  return [
    ...groups.slice(0, cut).map(([fix, own]) => ({
      title: `To fix ${plural(own.length, 'violation')}: ${own.length > 1 ? fix : own[0]!.finding.fix!(prefixOf(own[0]!))}`,
      violations: own,
    })),
    ...(rest.length > 0 ? [counted(`${groups.length - cut} other fixes`, rest)] : []),
  ]
}

/** The largest group first. Those beyond the first few are joined. */
export function groupByCause(
  violations: readonly RuleViolation[],
  prefixOf: (violation: RuleViolation) => string,
): ViolationGroup[] {
  const ways = WAYS.map((way) =>
    [...groupBy(violations, (violation) => way(violation.finding, prefixOf(violation)))].sort(
      ([, a], [, b]) => b.length - a.length,
    ),
  )
  const shareOf = (groups: [string, RuleViolation[]][]): number =>
    groups.slice(0, MOST_GROUPS).reduce((sum, [, own]) => sum + own.length, 0) / violations.length
  // One fault that all have in common is the rule's own sentence.
  const telling = ways.filter((groups) => groups.length > 1 || !groups[0]![0].startsWith('"'))
  const groups =
    telling.find((each) => shareOf(each) >= ENOUGH) ??
    telling.reduce((a, b) => (shareOf(b) > shareOf(a) ? b : a))
  const cut = groups.length > MOST_GROUPS + 1 ? MOST_GROUPS : groups.length
  const rest = groups.slice(cut).flatMap(([, own]) => own)
  return [
    ...groups.slice(0, cut).map(([cause, own]) => counted(cause, own)),
    ...(rest.length > 0 ? [counted(`${groups.length - cut} other groups`, rest)] : []),
  ]
}

function counted(cause: string, violations: readonly RuleViolation[]): ViolationGroup {
  const files = new Set(violations.map(({ finding }) => finding.file)).size
  const spread = files > 1 && files < violations.length ? ` in ${files} files` : ''
  return { title: `${cause}: ${plural(violations.length, 'violation')}${spread}`, violations }
}
