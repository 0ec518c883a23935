// The messages about baselines: failures, and notices of what was written or is obsolete.
import { diffOf } from '../report/diff'
import type { RuleViolation } from '../report/finding'
import { ruleHeading, listViolations } from '../report/failure-message'
import { indent, plural } from '../support/text'
import type { BaselineFile } from './follow/catalogue'
import type { BaselineCheck, BaselinePlan } from './follow/plan'
import { formatEntry, type BaselineEntry } from './format'
import type { FileHistory } from './history'
import type { Reconciliation } from './reconcile'
import { displayPath } from './store'

const MAX_RELATED_ENTRIES = 3

const them = (count: number): string => (count === 1 ? 'it' : 'them')

/** The command that updates this test file's baselines. With `accepts`, it also overrides `shrinkOnly`. */
export type UpdateCommand = (accepts: boolean) => string

/** A diff of the entries that an update removes and adds. */
function difference({ before, after }: Reconciliation<RuleViolation>): string {
  return indent(diffOf(before.map(formatEntry), after().map(formatEntry)).join('\n'))
}

function asRemovedLines(entries: readonly BaselineEntry[]): string[] {
  const lines = entries.map(formatEntry).sort()
  const hidden = lines.length - MAX_RELATED_ENTRIES
  if (hidden > 1) lines.splice(MAX_RELATED_ENTRIES, hidden, `… and ${hidden} more`)
  return lines.map((line) => `- ${line}`)
}

/** The entries that help to explain the new violations: those that were exceeded, and those that are no longer found. */
function relatedEntries({ exceeded, fixed }: Reconciliation<RuleViolation>): string | false {
  const section = (title: string, entries: readonly BaselineEntry[]): string[] =>
    entries.length > 0 ? [title, ...asRemovedLines(entries)] : []
  const lines = [
    ...section('Worse than before. The baseline allows only:', exceeded),
    ...section('In the baseline, and no longer found:', fixed),
  ]
  return lines.length > 0 && indent(lines.join('\n'))
}

/** The failure's message, or for a pass the notice that goes with it, if there is one. */
export function describeOutcome(
  { rule, path, own, settings }: BaselineCheck,
  { reconciliation, stored, history, predecessor, write }: BaselinePlan,
  command: UpdateCommand,
): string | undefined {
  const { outcome, frozen, newViolations, fixed, movedOrReduced } = reconciliation
  const file = displayPath(write ? path : ((own ?? predecessor)?.path ?? path))
  const conflictAt = stored?.conflictAt
  const update = command(false)
  const accept = command(!settings.mayGrow)
  const paragraphs = (...parts: (string | false)[]): string => parts.filter(Boolean).join('\n\n')

  const kept =
    settings.mode === 'all' &&
    reconciliation.unverifiable > 0 &&
    `expect-arch: kept ${plural(reconciliation.unverifiable, 'entry', 'entries')} of ${file} that cannot be checked here: files are not checked out, or imports are unresolved.`

  switch (outcome) {
    case 'created':
      return [
        `expect-arch: wrote the baseline ${file}, with ${plural(newViolations.length, 'violation')} frozen. Commit it.`,
        difference(reconciliation),
      ]
        .join('\n')
        .trimEnd()
    case 'updated':
      return paragraphs(
        `expect-arch: updated the baseline ${file}: ${newViolations.length} added, ${fixed.length} removed${conflictAt ? ', merge conflict resolved' : ''}.`,
        newViolations.length + fixed.length + movedOrReduced > 0 && difference(reconciliation),
        kept,
      )
    case 'matched':
      if (fixed.length + movedOrReduced === 0) return kept || undefined
      return `expect-arch: ${rule.description}\n${[
        fixed.length > 0 && `${plural(fixed.length, 'frozen violation')} fixed`,
        movedOrReduced > 0 && `${plural(movedOrReduced, 'frozen violation')} moved or reduced`,
      ]
        .filter(Boolean)
        .join(', ')}. To lock this in, update the baseline: ${update}`
    case 'missing':
      if (predecessor) {
        return paragraphs(
          `${ruleHeading(rule)}\nThis rule has no baseline at ${displayPath(path)}, and baselines are not written in CI. It seems to have been moved or renamed, and its old baseline is ${file}.`,
          'To carry that baseline over, run the test outside CI, without -u, and commit the file that it writes.',
        )
      }
      return paragraphs(
        `${ruleHeading(rule)}\nThis rule has no baseline at ${file}, and ${settings.mayGrow ? 'baselines are not written in CI' : 'the option shrinkOnly forbids creating one'}. It has ${plural(newViolations.length, 'violation')}.`,
        newViolations.length > 0 && listViolations(newViolations),
        `To write it, run this locally and commit the file: ${accept}`,
      )
    case 'conflicted':
      return `${ruleHeading(rule)}\nThe baseline ${file} has merge conflict markers, from line ${conflictAt}.\n\nTo resolve them: ${update}`
    case 'outdated':
      return paragraphs(
        `${ruleHeading(rule)}\n${plural(fixed.length, 'fixed violation')} still in the baseline (${frozen} frozen)`,
        difference(reconciliation),
        `To remove ${them(fixed.length)}: ${update}`,
      )
    case 'broken':
      return paragraphs(
        `${ruleHeading(rule)}\n${plural(newViolations.length, 'new violation')} (${frozen} frozen${fixed.length > 0 ? `, ${fixed.length} fixed` : ''})`,
        listViolations(newViolations),
        relatedEntries(reconciliation),
        reconciliation.mayBeRenamed && adviceOnRenames(history),
        predecessor !== undefined && !write && describePredecessor(predecessor),
        `${settings.mayGrow ? '' : 'This baseline may only shrink (shrinkOnly). '}To accept ${them(newViolations.length)}: ${accept}`,
      )
  }
}

function adviceOnRenames(history: FileHistory): string {
  const reason = history.whyNoGit()
  return reason
    ? `If a file was renamed, that cannot be detected here: ${reason}. Update the baseline where git works, and commit it.`
    : 'If a file was renamed, stage the rename with git add, so that its violations stay frozen. In a shallow clone, fetch the history.'
}

function describePredecessor({ path, stored }: BaselineFile): string {
  return [
    'This rule has no baseline yet. It seems to have been moved, renamed or reworded, so it was compared with this older baseline:',
    indent(`${stored.key}\n${displayPath(path)}`),
    'If it is really a new rule, accept its violations once.',
  ].join('\n')
}

export function describeCopy(from: string, to: string, isKept: boolean): string {
  return isKept
    ? `expect-arch: wrote the baseline ${displayPath(to)}, starting from ${displayPath(from)}. Commit it, and delete the old one if no test uses it any more.`
    : `expect-arch: renamed the baseline ${displayPath(from)} to ${displayPath(to)}. Commit it.`
}

const withPaths = (heading: string, paths: readonly string[]): string =>
  [`expect-arch: ${heading}:`, ...paths.map((path) => `  ${displayPath(path)}`)].join('\n')

export function describeOrphans(paths: readonly string[]): string {
  const advice = `Delete ${paths.length === 1 ? 'it' : 'each'}, or if its test was renamed, move it to __baselines__/<new test file name>/`
  return withPaths(
    `${plural(paths.length, 'baseline')} obsolete, because the test file is gone. ${advice}`,
    paths,
  )
}

export function describeUnclaimed(paths: readonly string[], removed: boolean): string {
  const unused = `${plural(paths.length, 'obsolete baseline')}, which no test uses`
  const advice = `To remove ${them(paths.length)}, run the tests with -u`
  return withPaths(removed ? `removed ${unused}` : `${unused}. ${advice}`, paths)
}

export function describePossiblyObsolete(paths: readonly string[]): string {
  const kept = `kept ${plural(paths.length, 'baseline')} that no test used in this run`
  const reason = `a conditional or moved test may still need ${them(paths.length)}`
  return withPaths(`${kept}, because ${reason}. Delete any that is obsolete by hand`, paths)
}
