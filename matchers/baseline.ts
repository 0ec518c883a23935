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
import { relativizePatterns } from '../src/support/system/spelling'
import { recordClaim, UNKNOWN_CLAIM } from './claims'
import { runAssertion, TestRun, type MatcherResult, type MatcherState, type SnapshotCounter } from './runner'

const TALLIES: Record<BaselineOutcome, SnapshotCounter> = {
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
  const terms = resolveSettings(options, run.mode)
  if (name !== undefined) asName(name, 'toMatchViolationBaseline')
  // Tools such as mock-fs replace the disk below `fs`. Every baseline would then seem to be a first run.
  if (!existsSync(ownFolder()))
    throw new CannotCheckError(
      'The file system is mocked, so no baseline can be read. Restore it for this test.',
    )
  const orphans = orphansNear(
    run.testPath,
    rules.map((rule) => rule.parts.clauses[0]!.codebase),
  )

  // Every rule is checked, and every file read, before any is written: a check that cannot be made writes nothing.
  const checks = rules.map((rule): BaselineCheck => {
    const own = rule.parts.name ?? rule.sentence
    const key = name === undefined ? own : 'rules' in subject ? `${name}: ${own}` : name
    const home = locationOf(rule, key, run.folders, (each) => (run.claims.get(each)?.key ?? key) !== key)
    for (const path of new Set([home.path, home.own?.path ?? home.path])) claim(run, path, key, rule)
    // A rule without a name goes by its baseline's in the comments that excuse code from it.
    const named = key === name && rule.parts.name === undefined ? rule.as(name) : rule
    return { ...home, rule, key, terms, violations: named.violations() }
  })
  const plan = (check: BaselineCheck): BaselinePlan =>
    planFor(check, run.catalogue, (path) => run.hasClaimed(path))
  const plans = checks.map(plan)

  const failures = checks.flatMap((check, at) => {
    const late = (): string | undefined => carryOut(run, emptyRecording(), check, plan(check))
    if (!plans[at]!.isProvisional || !run.postpone(check.path, late))
      return carryOut(run, recording, check, plans[at]!) ?? []
    const { rule, key, violations } = check
    recording.checked.push({ rule, violations: [], frozen: { key, count: violations.length } })
    return []
  })

  if (orphans.length > 0) run.notifyOnce(describeOrphans(orphans))
  return joinFailures(subject, failures)
}

/** Writes, counts and says what is planned. Gives the failure's message. */
function carryOut(
  run: TestRun,
  recording: Recording,
  check: BaselineCheck,
  plan: BaselinePlan,
): string | undefined {
  const { rule, key, path, own } = check
  const { stored, settlement, predecessor, write } = plan
  if (write) writeBaseline(path, { ...stored, key, sentence: rule.sentence, entries: write })
  const source = (own ?? predecessor)?.path ?? path
  if (write && source !== path) {
    // One that lies beside a helper may serve other test files too.
    const isKept = !own || dirname(source) !== dirname(path)
    if (!isKept) removeBaseline(source)
    run.notifyOnce(describeCopy(source, path, isKept))
  }

  const message = describeOutcome(check, plan, run.updateCommand)
  const { outcome, fresh, frozen } = settlement
  const onlyWarns = rule.parts.severity === 'warn' && outcome === 'broken'
  const tally = onlyWarns ? 'matched' : TALLIES[outcome]
  run.count(path, predecessor && write && tally === 'matched' ? 'added' : tally)
  const isAccepted = outcome === 'created' || outcome === 'updated'
  recording.checked.push({
    rule,
    violations: outcome === 'broken' || outcome === 'missing' ? fresh : [],
    frozen: { key, count: frozen + (isAccepted ? fresh.length : 0) },
    problem: tally === 'unmatched' && outcome !== 'broken' ? message : undefined,
  })
  if (tally === 'unmatched') return message
  if (message) run.notifyOnce(onlyWarns ? `expect-arch warning: ${message}` : message)
  return undefined
}

function claim(run: TestRun, path: string, key: string, rule: Rule): void {
  const fingerprint = rule.parts.clauses.map((clause) => clause.fingerprint).join('\n')
  const earlier = run.claims.get(path)
  const tidy = (text: string): string => relativizePatterns(text, rule.parts.clauses[0]!.codebase.root)
  if (earlier && tidy(earlier.fingerprint) !== tidy(fingerprint)) {
    throw new CannotCheckError(
      `Two different rules would share the baseline "${key}":\n  ${earlier.sentence}\n  ${rule.sentence}\n` +
        "Give each a name of its own, with .as('…') or toMatchViolationBaseline('…').",
    )
  }
  run.claims.set(path, { key, fingerprint, sentence: rule.sentence })
  recordClaim(run.testPath, path)
}
