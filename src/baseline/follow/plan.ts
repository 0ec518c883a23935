// This folder finds the baseline that belongs to a rule. Usually it is the file named after the rule. But if a rule
// is moved to another test file, named or reworded, that file does not exist yet, and a first run would freeze every
// new violation unseen. So the baseline "follows" the rule: its old file, the predecessor, is found and used.
//
// This file decides, for one run of the matcher, which baseline to compare with and what to write. It only reads.
import type { Rule } from '../../language/rules/contracts'
import type { RuleViolation } from '../../report/finding'
import { attempt } from '../../support/errors'
import type { StoredBaseline } from '../conflicts'
import type { BaselineEntry } from '../format'
import { fileHistoryOf, type FileHistory } from '../history'
import { reconcile, type Reconciliation, type BaselineSettings } from '../reconcile'
import { baselinesIn, locateBaseline, readBaseline } from '../store'
import type { Catalogue, BaselineFile } from './catalogue'
import { isSentenceOf, withCurrentPaths } from './lookup'
import { predecessorOf, type RuleToCompare } from './predecessor'

/** Where a rule's baseline belongs, and the file that it has now. */
export interface BaselineLocation {
  path: string
  /** The file at `path`, or one that an earlier release wrote for this rule under another name or folder. */
  own?: BaselineFile
}

export interface BaselineCheck extends RuleToCompare, BaselineLocation {
  settings: BaselineSettings
}

export interface BaselinePlan {
  stored?: StoredBaseline
  history: FileHistory
  reconciliation: Reconciliation<RuleViolation>
  /** The baseline that the rule had before it was moved or reworded. It is used if the rule has none of its own. */
  predecessor?: BaselineFile
  /** A later test in this file may still claim the predecessor, which would make this a first run after all. */
  isProvisional: boolean
  /** The entries to store at the rule's path. */
  write?: BaselineEntry[]
}

/** `folders` starts with the test file's baseline folder, followed by any that an earlier release used for it. */
export function locationOf(
  rule: Rule,
  key: string,
  folders: readonly string[],
  isTaken: (path: string) => boolean,
): BaselineLocation {
  const { path, stored } = locateBaseline(folders[0]!, key, isTaken)
  if (stored) return { path, own: { path, stored } }
  // Look for the same rule with its paths spelt differently. That changes the key only if the key contains the sentence.
  const prefix = key.endsWith(rule.sentence) ? key.slice(0, -rule.sentence.length) : undefined
  const earlier = folders
    .flatMap(baselinesIn)
    .flatMap((each) => {
      const old = isTaken(each) ? undefined : attempt(() => readBaseline(each))
      const isOwn =
        old?.key === (prefix === undefined ? key : prefix + old?.sentence) && isSentenceOf(rule, old.sentence)
      return isOwn ? { path: each, stored: old } : []
    })
    // Checkouts that spelt the paths differently have each written a baseline. Take the one that allows least.
    .sort((a, b) => a.stored.entries.length - b.stored.entries.length)
  return { path, own: earlier[0] }
}

export function planFor(
  check: BaselineCheck,
  catalogue: Catalogue,
  isClaimed: (path: string) => boolean,
): BaselinePlan {
  const { rule, path, own, violations, settings } = check
  const { codebase } = rule.parts.clauses[0]!
  const planAgainst = (stored: StoredBaseline | undefined, at: string): BaselinePlan => {
    const history = fileHistoryOf(codebase.root, at, { codebase })
    const reconciliation = reconcile(stored, violations, ({ finding }) => finding, settings, history)
    return { stored, history, reconciliation, isProvisional: false, write: reconciliation.write }
  }
  if (own) {
    const stored = withCurrentPaths(own.stored, rule, violations)
    const plan = planAgainst(stored, own.path)
    const isOutdated = settings.mode === 'all' && (own.path !== path || stored.sentence !== rule.sentence)
    return isOutdated ? { ...plan, write: plan.write ?? stored.entries } : plan
  }

  const firstRun = planAgainst(undefined, path)
  if (settings.mode === 'none') {
    // CI writes nothing, so there the predecessor is only named in the failure message.
    const likely = attempt(() => predecessorOf(check, catalogue, isClaimed))
    return likely && (likely.shared > 0 || !likely.mayBeClaimed)
      ? { ...firstRun, predecessor: likely }
      : firstRun
  }
  const predecessor = predecessorOf(check, catalogue, isClaimed)
  if (!predecessor) return firstRun
  const { stored, isSameRule, shared, mayBeClaimed } = predecessor
  // If only their wording relates the two, use the predecessor only to keep a first run from freezing violations.
  const wouldAccept = settings.mode === 'new' && violations.length > 0
  if (!isSameRule && shared === 0 && !wouldAccept) return firstRun

  const plan = planAgainst(stored, predecessor.path)
  const { outcome, write } = plan.reconciliation
  const isCovered = outcome === 'matched' || outcome === 'outdated'
  // Copying the predecessor makes the guess permanent, so copy only if it is safe. Otherwise the next run guesses again.
  const isCopied = outcome !== 'conflicted' && (isCovered || (isSameRule && !mayBeClaimed))
  return {
    ...plan,
    predecessor,
    isProvisional: mayBeClaimed && firstRun.write !== undefined && settings.mode === 'new',
    write: write ?? (isCopied ? stored.entries : undefined),
  }
}
