// `toMatchViolationBaseline`: checks each rule, plans what happens to its baseline (src/baseline), and applies the plans.
import { existsSync } from 'node:fs'
import { locationOf, planFor, type BaselineCheck, type BaselinePlan } from '../src/baseline/follow/plan'
import { describeCopy, describeOrphans, describeOutcome } from '../src/baseline/messages'
import { orphansNear } from '../src/baseline/find'
import { resolveSettings, type BaselineOptions } from '../src/baseline/options'
import type { BaselineOutcome } from '../src/baseline/reconcile'
import { removeBaseline, writeBaseline } from '../src/baseline/store'
import { asName } from '../src/language/arguments/checks'
import type { Rule } from '../src/language/rules/contracts'
import { joinFailures, rulesOf, type Policy } from '../src/language/rules/policy'
import { emptyRecording, type Recording } from '../src/report/ci/recording'
import { CannotCheckError } from '../src/support/errors'
import { dirname, ownFolder } from '../src/support/paths'
import { relativizePatterns } from '../src/support/system/normalize-glob'
import { recordClaim, UNKNOWN_CLAIM } from './claims'
import { runAssertion, TestRun, type MatcherResult, type MatcherState, type SnapshotCounter } from './runner'

const COUNTERS: Record<BaselineOutcome, SnapshotCounter> = {
  created: 'added',
  updated: 'updated',
  matched: 'matched',
  missing: 'unmatched',
  conflicted: 'unmatched',
  broken: 'unmatched',
  outdated: 'unmatched',
}

export function toMatchViolationBaseline(
  this: MatcherState,
  received: unknown,
  first?: string | BaselineOptions,
  second?: BaselineOptions,
): MatcherResult {
  if (this.isNot)
    throw new CannotCheckError(
      '.not.toMatchViolationBaseline() has no meaning. To assert that a rule is broken, use .not.toHold().',
    )
  const run = new TestRun(this)
  try {
    const [name, options] = typeof first === 'object' ? [undefined, first] : [first, second]
    const failure = runAssertion(this, 'toMatchViolationBaseline', (recording) =>
      matchBaselines(run, recording, received as Rule | Policy, name, options ?? {}),
    )
    return { pass: failure === undefined, message: () => failure ?? '' }
  } catch (error) {
    recordClaim(run.testPath, UNKNOWN_CLAIM)
    throw error
  }
}

function matchBaselines(
  run: TestRun,
  recording: Recording,
  subject: Rule | Policy,
  name: string | undefined,
  options: BaselineOptions,
): string | undefined {
  const rules = rulesOf(subject, 'toMatchViolationBaseline')
  recording.rules = rules
  const settings = resolveSettings(options, run.mode)
  if (name !== undefined) asName(name, 'toMatchViolationBaseline')
  // Tools such as mock-fs replace the disk underneath `fs`. Every baseline would then look missing, as on a first run.
  if (!existsSync(ownFolder()))
    throw new CannotCheckError(
      'The file system is mocked, so no baseline can be read. Restore it for this test.',
    )
  const orphans = orphansNear(
    run.testPath,
    rules.map((rule) => rule.parts.clauses[0]!.codebase),
  )

  // Check every rule and read every baseline before writing any, so that nothing is written if a check throws.
  const checks = rules.map((rule): BaselineCheck => {
    const own = rule.parts.name ?? rule.sentence
    const key = name === undefined ? own : 'rules' in subject ? `${name}: ${own}` : name
    const home = locationOf(rule, key, run.folders, (each) => (run.claims.get(each)?.key ?? key) !== key)
    for (const path of new Set([home.path, home.own?.path ?? home.path])) claim(run, path, key, rule)
    // Allow comments refer to an unnamed rule by the name of its baseline.
    const named = key === name && rule.parts.name === undefined ? rule.as(name) : rule
    return { ...home, rule, key, settings, violations: named.violations() }
  })
  const plan = (check: BaselineCheck): BaselinePlan =>
    planFor(check, run.catalogue, (path) => run.hasClaimed(path))
  const plans = checks.map(plan)

  const failures = checks.flatMap((check, at) => {
    const late = (): string | undefined => applyPlan(run, emptyRecording(), check, plan(check))
    if (!plans[at]!.isProvisional || !run.postpone(check.path, late))
      return applyPlan(run, recording, check, plans[at]!) ?? []
    const { rule, key, violations } = check
    recording.checked.push({ rule, violations: [], frozen: { key, count: violations.length } })
    return []
  })

  if (orphans.length > 0) run.notifyOnce(describeOrphans(orphans))
  return joinFailures(subject, failures)
}

/**
 * Writes the baseline, updates the snapshot summary and prints the notices. Returns the failure message, if there is
 * one.
 */
function applyPlan(
  run: TestRun,
  recording: Recording,
  check: BaselineCheck,
  plan: BaselinePlan,
): string | undefined {
  const { rule, key, path, own } = check
  const { stored, reconciliation, predecessor, write } = plan
  if (write) writeBaseline(path, { ...stored, key, sentence: rule.sentence, entries: write })
  const source = (own ?? predecessor)?.path ?? path
  if (write && source !== path) {
    // An old baseline in another folder, such as beside a helper, may serve other test files too, so it is kept.
    const isKept = !own || dirname(source) !== dirname(path)
    if (!isKept) removeBaseline(source)
    run.notifyOnce(describeCopy(source, path, isKept))
  }

  const message = describeOutcome(check, plan, run.updateCommand)
  const { outcome, newViolations, frozen } = reconciliation
  const onlyWarns = rule.parts.severity === 'warn' && outcome === 'broken'
  const counter = onlyWarns ? 'matched' : COUNTERS[outcome]
  run.count(path, predecessor && write && counter === 'matched' ? 'added' : counter)
  const isAccepted = outcome === 'created' || outcome === 'updated'
  recording.checked.push({
    rule,
    violations: outcome === 'broken' || outcome === 'missing' ? newViolations : [],
    frozen: { key, count: frozen + (isAccepted ? newViolations.length : 0) },
    problem: counter === 'unmatched' && outcome !== 'broken' ? message : undefined,
  })
  if (counter === 'unmatched') return message
  if (message) run.notifyOnce(onlyWarns ? `expect-arch warning: ${message}` : message)
  return undefined
}

/** Records that this rule uses the baseline. Throws if a different rule already does. */
function claim(run: TestRun, path: string, key: string, rule: Rule): void {
  const fingerprint = rule.parts.clauses.map((clause) => clause.fingerprint).join('\n')
  const earlier = run.claims.get(path)
  const normalize = (text: string): string => relativizePatterns(text, rule.parts.clauses[0]!.codebase.root)
  if (earlier && normalize(earlier.fingerprint) !== normalize(fingerprint)) {
    throw new CannotCheckError(
      `Two different rules would share the baseline "${key}":\n  ${earlier.sentence}\n  ${rule.sentence}\n` +
        "Give each a name of its own, with .as('…') or toMatchViolationBaseline('…').",
    )
  }
  run.claims.set(path, { key, fingerprint, sentence: rule.sentence })
  recordClaim(run.testPath, path)
}
