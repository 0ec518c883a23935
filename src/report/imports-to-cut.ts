// A tangle is a group of files or layers that all reach each other through imports (a strongly connected component).
// Every import inside it is a violation, but removing a few usually fixes the rest. This file names those few, the
// imports to cut, and words the advice. The search itself is in `model/cycles/imports-to-cut.ts`.
import { importsToCut, deeperCut } from '../model/cycles/imports-to-cut'
import { describeImportFix } from '../model/cycles/import-fixes'
import { importFixesFor, type ImportEdge } from '../model/cycles/import-edge'
import type { Codebase } from '../model/codebase'
import { groupBy, remember } from '../support/collections'
import { recentChanges, type RecentChange } from '../support/git/recent-lines'
import { plural } from '../support/text'
import type { RuleViolation, Finding } from './finding'
import { formatHop, pathPrefixOf } from './format-violation'

/** A tangle, as the findings on its imports refer to it. */
export interface ReportedTangle {
  /** For example `12 files` or `3 layers`. */
  size: string
  /** The `expect-arch cycles` command that lists every import to cut. Tangles of layers have none. */
  command?: string
  /** True for `by: 'file'`: one finding per file. A new import may then be in a file that the baseline allows. */
  byFile: boolean
  edges: readonly ImportEdge[]
  findingFor(edge: ImportEdge): Finding
}

export interface CycleFinding extends Finding {
  tangle: ReportedTangle
  /** The imports behind this finding: one, or with `byFile` all that its file has in the tangle. */
  edges: readonly ImportEdge[]
}

/** What a failure says about one tangle, instead of listing all its violations. */
export interface TangleAdvice extends Pick<ReportedTangle, 'size' | 'command'> {
  /** The imports to cut. `notes` say when each was added, and how to do without it. */
  cuts: (RuleViolation & { notes: string[] })[]
  violations: number
  /** How many violations are not among `cuts`. */
  unlisted: number
  /** How many of the `unlisted` violations the cuts fix too. */
  fixedByCuts: number
  /** Lines that suggest cutting an older import instead, if that would break more cycles. */
  alternative: string[]
}

const tangleOf = ({ finding }: RuleViolation): ReportedTangle | undefined =>
  (finding as Partial<CycleFinding>).tangle

/** Splits violations into advice for each tangle and all others. It may run git, so call it only on failure. */
export function adviseOnTangles(violations: readonly RuleViolation[]): {
  tangles: TangleAdvice[]
  others: RuleViolation[]
} {
  const groups = groupBy(violations, tangleOf)
  const others = groups.get(undefined) ?? []
  groups.delete(undefined)
  const histories = new Map<Codebase, RecentChange[]>()
  const changesIn = (codebase: Codebase): RecentChange[] =>
    remember(histories, codebase, () => {
      const files = [...groups.keys()].flatMap((tangle) => tangle!.edges.map(({ file }) => file))
      const paths = files.filter((file) => file.codebase === codebase).map(({ path }) => path)
      return codebase.user ? [] : recentChanges(codebase.root, paths)
    })
  const tangles = [...groups].map(([tangle, own]) =>
    adviseOnTangle(tangle!, own, changesIn(own[0]!.codebase)),
  )
  return { tangles: tangles.sort((a, b) => Number(b.isUncommitted) - Number(a.isUncommitted)), others }
}

/** For `by: 'file'`: the imports that lead from a file without a violation to a file with one. */
export function importsInto(violations: readonly RuleViolation[]): RuleViolation[] {
  return [...groupBy(violations, tangleOf)].flatMap(([tangle, own]) => {
    const files = new Set(own.map(({ finding }) => finding.file))
    return (tangle?.byFile ? tangle.edges : [])
      .filter((edge) => !files.has(edge.file.path) && files.has(edge.hop.target))
      .map((edge) => ({ codebase: edge.file.codebase, finding: tangle!.findingFor(edge) }))
  })
}

/** Replaces the violations of each tangle by its imports to cut. */
export function withImportsToCut(violations: readonly RuleViolation[]): RuleViolation[] {
  const { tangles, others } = adviseOnTangles(violations)
  return [...tangles.flatMap(({ cuts }) => cuts), ...others]
}

function adviseOnTangle(
  tangle: ReportedTangle,
  violations: RuleViolation[],
  changes: RecentChange[],
): TangleAdvice & { isUncommitted: boolean } {
  const { codebase, subjectFiles } = violations[0]!
  // Ties go to the earlier import. The reader expects one in the rule's own subject, so those come first.
  const own = subjectFiles?.() ?? new Set()
  const ownFirst = tangle.edges.toSorted((a, b) => Number(own.has(b.file)) - Number(own.has(a.file)))
  const findings = violations.map(({ finding }) => finding as CycleFinding)
  const unwanted = new Set(findings.flatMap(({ edges }) => edges))
  const found = importsToCut(ownFirst, unwanted, tangle.byFile ? new Set(tangle.edges) : unwanted, changes)
  const cuts = found.map(({ edge }) => edge)
  const fixes = importFixesFor(cuts, tangle.edges)
  const cleared = new Set(found.flatMap(({ clears }) => clears))
  const rest = findings.filter(({ edges }) => !edges.some((edge) => cuts.includes(edge)))
  return {
    size: tangle.size,
    command: tangle.command,
    isUncommitted: found.some(({ change }) => change && !change.commit),
    cuts: found.map(({ edge, change }) => ({
      codebase,
      finding: tangle.findingFor(edge),
      notes: [
        ...(change ? [describeChange(change)] : []),
        ...(fixes.has(edge) ? [describeImportFix(fixes.get(edge)!)] : []),
      ],
    })),
    alternative: describeDeeperCut(tangle, deeperCut(ownFirst, unwanted, cuts), pathPrefixOf(violations[0]!)),
    violations: findings.length,
    unlisted: rest.length,
    fixedByCuts: rest.filter(({ edges }) => edges.every((edge) => cleared.has(edge))).length,
  }
}

function describeDeeperCut(
  { edges }: ReportedTangle,
  cut: ReturnType<typeof deeperCut>,
  prefix: string,
): string[] {
  if (!cut) return []
  const fix = importFixesFor([cut.edge], edges).get(cut.edge)
  return [
    `Some of these cycles are older. Removing this import instead also works, and frees ${plural(cut.frees, `more ${cut.edge.crossing ? 'layer' : 'file'}`)} from cycles:`,
    formatHop(cut.edge.hop, prefix),
    ...(fix ? [`  ${describeImportFix(fix)}`] : []),
  ]
}

function describeChange({ commit }: RecentChange): string {
  return commit ? `This import came with commit ${commit.slice(0, 9)}.` : 'This import is not committed yet.'
}

/** Says how many of a tangle's violations are not listed, and how many of those the cuts fix. */
export function describeUnlisted(advice: TangleAdvice): string | undefined {
  const { size, command, cuts, violations, unlisted, fixedByCuts } = advice
  if (unlisted === 0) return undefined
  // An import to cut is not itself a violation if the baseline allows its file.
  const count =
    unlisted < violations
      ? `… and ${plural(unlisted, 'more violation')}`
      : `There ${unlisted === 1 ? 'is' : 'are'} ${plural(unlisted, 'violation')}`
  const others = `${count} in the cycles among these ${size}.`
  const removing = `Removing ${cuts.length === 1 ? 'the import' : `the ${cuts.length} imports`} marked with >`
  if (fixedByCuts === unlisted)
    return `${others} ${removing} fixes ${unlisted === 1 ? 'it too' : 'them all'}.`
  const some = fixedByCuts === 0 ? '' : ` ${removing} fixes ${fixedByCuts} of them.`
  return `${others}${some}${command ? ` To list every import to cut: ${command}` : ''}`
}
