// Every import in a tangle is a violation, and few of them are to blame. This finds those few.
import { importsToCut, deeperCut } from '../model/cycles/imports-to-cut'
import { describeCure } from '../model/cycles/cures'
import { curesFor, type ImportArc } from '../model/cycles/import-arc'
import type { Codebase } from '../model/codebase'
import { groupBy, remember } from '../support/collections'
import { recentChanges, type RecentChange } from '../support/git/recent-lines'
import { plural } from '../support/text'
import type { RuleViolation, Finding } from './finding'
import { pathPrefixOf } from './format-violation'

/** Files or layers that all reach each other. */
export interface ReportedTangle {
  /** `12 files` */
  size: string
  /** The command that lists all its cuts, where there is one. */
  command?: string
  /** Its findings are files, so the import that is new may be written in one that is frozen. */
  byFile: boolean
  arcs: readonly ImportArc[]
  findingFor(arc: ImportArc): Finding
}

export interface CycleFinding extends Finding {
  tangle: ReportedTangle
  /** The imports that it stands for. */
  arcs: readonly ImportArc[]
}

/** What one tangle's violations come down to. */
export interface TangleAdvice extends Pick<ReportedTangle, 'size' | 'command'> {
  cuts: (RuleViolation & { notes: string[] })[]
  violations: number
  /** The violations that stand elsewhere than at a culprit, and how many of those go with the culprits. */
  unlisted: number
  fixedByCuts: number
  /** Lines about an older import whose cut would do more. */
  alternative: string[]
}

const tangleOf = ({ finding }: RuleViolation): ReportedTangle | undefined =>
  (finding as Partial<CycleFinding>).tangle

/** The violations of each tangle, and the others. It may ask git, so it is for failures only. */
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
      const files = [...groups.keys()].flatMap((tangle) => tangle!.arcs.map(({ file }) => file))
      const paths = files.filter((file) => file.codebase === codebase).map(({ path }) => path)
      return codebase.user ? [] : recentChanges(codebase.root, paths)
    })
  const tangles = [...groups].map(([tangle, own]) =>
    adviseOnTangle(tangle!, own, changesIn(own[0]!.codebase)),
  )
  const isRecent = ({ isNew }: (typeof tangles)[number]): number => Number(isNew)
  return { tangles: tangles.sort((a, b) => isRecent(b) - isRecent(a)), others }
}

/** Where a tangle's violations are files: the imports that lead to one of them from a file that is not among them. */
export function importsInto(violations: readonly RuleViolation[]): RuleViolation[] {
  return [...groupBy(violations, tangleOf)].flatMap(([tangle, own]) => {
    const files = new Set(own.map(({ finding }) => finding.file))
    return (tangle?.byFile ? tangle.arcs : [])
      .filter((arc) => !files.has(arc.file.path) && files.has(arc.hop.target))
      .map((arc) => ({ codebase: arc.file.codebase, finding: tangle!.findingFor(arc) }))
  })
}

/** With the violations of each tangle replaced by the few imports to change. */
export function withImportsToCut(violations: readonly RuleViolation[]): RuleViolation[] {
  const { tangles, others } = adviseOnTangles(violations)
  return [...tangles.flatMap(({ cuts: culprits }) => culprits), ...others]
}

function adviseOnTangle(
  tangle: ReportedTangle,
  violations: RuleViolation[],
  changes: RecentChange[],
): TangleAdvice & { isNew: boolean } {
  const { codebase, subjectFiles: judged } = violations[0]!
  // Of equal cuts the earlier is taken, and the subject's own import is the one that its reader expects.
  const own = judged?.() ?? new Set()
  const ownFirst = tangle.arcs.toSorted((a, b) => Number(own.has(b.file)) - Number(own.has(a.file)))
  const findings = violations.map(({ finding }) => finding as CycleFinding)
  const unwanted = new Set(findings.flatMap(({ arcs }) => arcs))
  const found = importsToCut(ownFirst, unwanted, tangle.byFile ? new Set(tangle.arcs) : unwanted, changes)
  const cuts = found.map(({ arc }) => arc)
  const cures = curesFor(cuts, tangle.arcs)
  const cleared = new Set(found.flatMap(({ clears }) => clears))
  const rest = findings.filter(({ arcs }) => !arcs.some((arc) => cuts.includes(arc)))
  return {
    size: tangle.size,
    command: tangle.command,
    isNew: found.some(({ change }) => change && !change.commit),
    cuts: found.map(({ arc, change }) => ({
      codebase,
      finding: tangle.findingFor(arc),
      notes: [
        ...(change ? [describeChange(change)] : []),
        ...(cures.has(arc) ? [describeCure(cures.get(arc)!)] : []),
      ],
    })),
    alternative: describeDeeperCut(tangle, deeperCut(ownFirst, unwanted, cuts), pathPrefixOf(violations[0]!)),
    violations: findings.length,
    unlisted: rest.length,
    fixedByCuts: rest.filter(({ arcs }) => arcs.every((arc) => cleared.has(arc))).length,
  }
}

function describeDeeperCut(
  { arcs }: ReportedTangle,
  cut: ReturnType<typeof deeperCut>,
  prefix: string,
): string[] {
  if (!cut) return []
  const { file, line, column, target } = cut.arc.hop
  const cure = curesFor([cut.arc], arcs).get(cut.arc)
  return [
    `Part of the tangle is older. This cut would do as well, and free ${plural(cut.frees, `more ${cut.arc.crossing ? 'layer' : 'file'}`)}:`,
    `  ${prefix}${file}:${line}:${column} -> ${target}`,
    ...(cure ? [`  ${describeCure(cure)}`] : []),
  ]
}

function describeChange({ commit }: RecentChange): string {
  return commit ? `This import came with commit ${commit.slice(0, 9)}.` : 'This import is not committed yet.'
}

/** The count of the violations that are not shown, if there are any. */
export function describeRest({
  size: extent,
  command,
  cuts: culprits,
  violations,
  unlisted: rest,
  fixedByCuts: mended,
}: TangleAdvice): string | undefined {
  if (rest === 0) return undefined
  const those = culprits.length === 1 ? 'that import' : `those ${culprits.length} imports`
  // A culprit is no violation itself where it is written in a frozen file.
  const count =
    rest < violations
      ? `… and ${plural(rest, 'more violation')}`
      : `There ${rest === 1 ? 'is' : 'are'} ${plural(rest, 'violation')}`
  const others = `${count} in this tangle of ${extent}`
  if (mended === rest) return `${others}, which ${rest === 1 ? 'goes' : 'all go'} with ${those}.`
  const share = mended === 0 ? '' : `, of which ${mended} ${mended === 1 ? 'goes' : 'go'} with ${those}`
  return `${others}${share}.${command ? ` To see every cut: ${command}` : ''}`
}
