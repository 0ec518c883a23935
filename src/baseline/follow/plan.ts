// Which baseline a rule is held against in one run, and what is to be written. It only reads.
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
import { predecessorOf, type CheckedRule } from './predecessor'

/** Where a rule's baseline belongs, and the file that it has today. */
export interface BaselineLocation {
  path: string
  /** The file at `path`, or else one that an earlier release named or placed otherwise. */
  own?: BaselineFile
}

export interface BaselineCheck extends CheckedRule, BaselineLocation {
  terms: BaselineSettings
}

export interface BaselinePlan {
  stored?: StoredBaseline
  history: FileHistory
  settlement: Reconciliation<RuleViolation>
  /** The baseline that the rule left behind, and starts from. */
  predecessor?: BaselineFile
  /** A later test of this file may show that the predecessor is another rule's, and that this is a first run after all. */
  isProvisional: boolean
  /** The entries to store at the rule's path. */
  write?: BaselineEntry[]
}

/** `folders` are the test file's folder of baselines, and then any that an earlier release took for it. */
export function locationOf(
  rule: Rule,
  key: string,
  folders: readonly string[],
  isTaken: (path: string) => boolean,
): BaselineLocation {
  const { path, stored } = locateBaseline(folders[0]!, key, isTaken)
  if (stored) return { path, own: { path, stored } }
  // Only a key that holds the sentence can have been spelt otherwise.
  const prefix = key.endsWith(rule.sentence) ? key.slice(0, -rule.sentence.length) : undefined
  const former = folders
    .flatMap(baselinesIn)
    .flatMap((each) => {
      const old = isTaken(each) ? undefined : attempt(() => readBaseline(each))
      const isOwn =
        old?.key === (prefix === undefined ? key : prefix + old?.sentence) && isSentenceOf(rule, old.sentence)
      return isOwn ? { path: each, stored: old } : []
    })
    // Each checkout that spelt the paths its own way has frozen afresh. The smallest has accepted least.
    .sort((a, b) => a.stored.entries.length - b.stored.entries.length)
  return { path, own: former[0] }
}

export function planFor(
  check: BaselineCheck,
  catalogue: Catalogue,
  isClaimed: (path: string) => boolean,
): BaselinePlan {
  const { rule, path, own, violations, terms } = check
  const { codebase } = rule.parts.clauses[0]!
  const against = (stored: StoredBaseline | undefined, at: string): BaselinePlan => {
    const history = fileHistoryOf(codebase.root, at, { codebase })
    const settlement = reconcile(stored, violations, ({ finding }) => finding, terms, history)
    return { stored, history, settlement, isProvisional: false, write: settlement.write }
  }
  if (own) {
    const stored = withCurrentPaths(own.stored, rule, violations)
    const plan = against(stored, own.path)
    const isOutdated = terms.mode === 'all' && (own.path !== path || stored.sentence !== rule.sentence)
    return isOutdated ? { ...plan, write: plan.write ?? stored.entries } : plan
  }

  const firstRun = against(undefined, path)
  if (terms.mode === 'none') {
    // CI writes nothing, so there it only serves for advice.
    const left = attempt(() => predecessorOf(check, catalogue, isClaimed))
    return left && (left.shared > 0 || !left.mayBeClaimed) ? { ...firstRun, predecessor: left } : firstRun
  }
  const predecessor = predecessorOf(check, catalogue, isClaimed)
  if (!predecessor) return firstRun
  const { stored, isSameRule, shared, mayBeClaimed } = predecessor
  // Its words alone relate the two, so it only serves to keep a first run from accepting anything.
  const wouldAccept = terms.mode === 'new' && violations.length > 0
  if (!isSameRule && shared === 0 && !wouldAccept) return firstRun

  const plan = against(stored, predecessor.path)
  const { outcome, write } = plan.settlement
  const isCovered = outcome === 'matched' || outcome === 'outdated'
  // A copy would make a guess final. Without one, the next run asks again.
  const isCopied = outcome !== 'conflicted' && (isCovered || (isSameRule && !mayBeClaimed))
  return {
    ...plan,
    predecessor,
    isProvisional: mayBeClaimed && firstRun.write !== undefined && terms.mode === 'new',
    write: write ?? (isCopied ? stored.entries : undefined),
  }
}
