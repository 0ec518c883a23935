// Sorts many violations into a few titled groups, each of which one change may fix.
import { groupBy, sum } from '../support/collections'
import { plural } from '../support/text'
import type { Finding, RuleViolation } from './finding'
import { pathPrefixOf } from './format-violation'

export interface ViolationGroup {
  title: string
  violations: readonly RuleViolation[]
}

const MAX_GROUPS = 5
/** A grouping is good enough if its largest groups hold this share of the violations. */
const MIN_COVERAGE = 2 / 3
/** The start of a key that is about a declaration, such as `class Cart `. */
const DECLARATION_LABEL =
  /^(?:static )?(?:class|interface|function|enum|type|variable|namespace|method|property|parameter|constructor of) \S+ /

const folderOf = (path: string): string => path.replace(/[^/]*$/, '') || './'
const quotedKey = ({ key }: Finding): string => `"${key.replace(DECLARATION_LABEL, '')}"`

type TitleOf = (finding: Finding, prefix: string) => string

/** The ways to group, most specific first: by target or key, by file, by the target's folder, by folder. */
const GROUPINGS: TitleOf[] = [
  (finding) => (finding.target === undefined ? quotedKey(finding) : `Depending on ${finding.target}`),
  ({ file }, prefix) => `In ${prefix}${file}`,
  (finding) =>
    finding.target === undefined ? quotedKey(finding) : `Depending on ${folderOf(finding.target)}`,
  ({ file }, prefix) => `In ${folderOf(prefix + file)}`,
  ({ file }, prefix) => `In ${folderOf(folderOf(prefix + file).slice(0, -1))}`,
]

type TitledList = [title: string, violations: RuleViolation[]]

const largestFirst = (violations: readonly RuleViolation[], titleOf: TitleOf): TitledList[] =>
  [...groupBy(violations, (each) => titleOf(each.finding, pathPrefixOf(each)))].sort(
    ([, a], [, b]) => b.length - a.length,
  )

/** Keeps the first few groups, and joins the rest into one, such as "17 other groups". */
function firstFew(
  groups: TitledList[],
  noun: string,
  toGroup: (...group: TitledList) => ViolationGroup,
): ViolationGroup[] {
  if (groups.length <= MAX_GROUPS + 1) return groups.map((group) => toGroup(...group))
  const rest = groups.slice(MAX_GROUPS)
  const joined = rest.flatMap(([, own]) => own)
  return [
    ...firstFew(groups.slice(0, MAX_GROUPS), noun, toGroup),
    withCount(`${rest.length} other ${noun}`, joined),
  ]
}

/** Groups violations that have a `fix` by that fix. */
export function groupByFix(violations: readonly RuleViolation[]): ViolationGroup[] {
  const groups = largestFirst(violations, ({ fix }, prefix) => fix!(prefix, true))
  return firstFew(groups, 'fixes', (fix, own) => ({
    title: `To fix ${plural(own.length, 'violation')}: ${own.length > 1 ? fix : own[0]!.finding.fix!(pathPrefixOf(own[0]!))}`,
    violations: own,
  }))
}

/** Uses the first of `GROUPINGS` that covers enough of the violations, or else the one that covers most. */
export function groupByCause(violations: readonly RuleViolation[]): ViolationGroup[] {
  const coverageOf = (groups: TitledList[]): number =>
    sum(groups.slice(0, MAX_GROUPS).map(([, own]) => own.length)) / violations.length
  // A single group with a quoted key would only repeat the rule's sentence.
  const candidates = GROUPINGS.map((titleOf) => largestFirst(violations, titleOf)).filter(
    (groups) => groups.length > 1 || !groups[0]![0].startsWith('"'),
  )
  const best =
    candidates.find((each) => coverageOf(each) >= MIN_COVERAGE) ??
    candidates.reduce((a, b) => (coverageOf(b) > coverageOf(a) ? b : a))
  return firstFew(best, 'groups', withCount)
}

function withCount(cause: string, violations: readonly RuleViolation[]): ViolationGroup {
  const files = new Set(violations.map(({ finding }) => finding.file)).size
  const spread = files > 1 && files < violations.length ? ` in ${files} files` : ''
  return { title: `${cause}: ${plural(violations.length, 'violation')}${spread}`, violations }
}
