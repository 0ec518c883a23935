import { existsSync } from 'node:fs'
import { historyOf } from '../src/baseline/history'
import { describeOrphans, describeSettlement } from '../src/baseline/messages'
import { orphanFor, orphansNear } from '../src/baseline/obsolete'
import { termsFor, type BaselineOptions } from '../src/baseline/options'
import { settle, type Outcome } from '../src/baseline/settle'
import { folderFor, locateBaseline, readBaseline, shown, writeBaseline } from '../src/baseline/store'
import { asName } from '../src/language/arguments/checks'
import type { Rule } from '../src/language/rules/contracts'
import { joinFailures, rulesOf, type Policy } from '../src/language/rules/policy'
import type { Recording } from '../src/report/ci/recording'
import { CannotCheckError } from '../src/support/errors'
import { ownFolder } from '../src/support/paths'
import { noteClaim, UNKNOWN_CLAIM } from './claims'
import { asserting, TestRun, type MatcherResult, type MatcherState, type Tally } from './runner'

const TALLIES: Record<Outcome, Tally> = {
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
    const failure = asserting(this, 'toMatchViolationBaseline', (recording) =>
      matchBaselines(run, recording, received as Rule | Policy, name, options ?? {}),
    )
    return { pass: failure === undefined, message: () => failure ?? '' }
  } catch (error) {
    noteClaim(run.testPath, UNKNOWN_CLAIM)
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
  const terms = termsFor(options, run.mode)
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
  const plans = rules.map((rule) => {
    const own = rule.parts.name ?? rule.sentence
    const key = name === undefined ? own : 'rules' in subject ? `${name}: ${own}` : name
    const { path, stored: found } = locateBaseline(
      folderFor(run.testPath),
      key,
      (each) => (run.claims.get(each)?.key ?? key) !== key,
    )
    claim(run, path, key, rule)
    // After a test file is moved, starting afresh would freeze whatever is new since its baseline was written.
    const orphan = found || terms.mode === 'none' ? undefined : orphanFor(path, rule.sentence, orphans)
    const stored = orphan ? readBaseline(orphan) : found
    const { codebase } = rule.parts.clauses[0]!
    const history = historyOf(codebase.root, orphan ?? path, { codebase })
    // A rule without a name goes by its baseline's in the comments that excuse code from it.
    const named = key === name && rule.parts.name === undefined ? rule.as(name) : rule
    const settlement = settle(stored, named.breaches(), (breach) => breach.finding, terms, history)
    return { rule, key, path, stored, settlement, orphan }
  })

  const failures = plans.flatMap(({ rule, key, path, stored, settlement, orphan }) => {
    const reworded = terms.mode === 'all' && stored !== undefined && stored.sentence !== rule.sentence
    const carried = reworded || (orphan && stored?.conflictAt === undefined) ? stored?.entries : undefined
    const entries = settlement.write ?? carried
    if (entries) writeBaseline(path, { ...stored, key, sentence: rule.sentence, entries })
    if (orphan && entries)
      run.say(`expect-arch: copied the baseline ${shown(orphan)} to ${shown(path)}. Commit it.`)

    const message = describeSettlement({
      rule,
      path,
      settlement,
      terms,
      conflictAt: stored?.conflictAt,
      update: run.updateCommand,
    })
    const onlyWarns = rule.parts.severity === 'warn' && settlement.outcome === 'broken'
    const tally = onlyWarns ? 'matched' : TALLIES[settlement.outcome]
    run.count(path, tally)
    const { outcome, fresh, frozen } = settlement
    const isAccepted = outcome === 'created' || outcome === 'updated'
    recording.outcomes.push({
      rule,
      breaches: outcome === 'broken' || outcome === 'missing' ? fresh : [],
      frozen: { key, count: frozen + (isAccepted ? fresh.length : 0) },
      problem: tally === 'unmatched' && outcome !== 'broken' ? message : undefined,
    })
    if (tally === 'unmatched') return message!
    if (message) run.say(onlyWarns ? `expect-arch warning: ${message}` : message)
    return []
  })

  if (orphans.length > 0) run.say(describeOrphans(orphans))
  return joinFailures(subject, failures)
}

function claim(run: TestRun, path: string, key: string, rule: Rule): void {
  const fingerprint = rule.parts.clauses.map((clause) => clause.fingerprint).join('\n')
  const earlier = run.claims.get(path)
  if (earlier && earlier.fingerprint !== fingerprint) {
    throw new CannotCheckError(
      `Two different rules claim the baseline "${key}":\n  ${earlier.sentence}\n  ${rule.sentence}\n` +
        "Give each a name of its own, with .as('…') or toMatchViolationBaseline('…').",
    )
  }
  run.claims.set(path, { key, fingerprint, sentence: rule.sentence })
  noteClaim(run.testPath, path)
}
