// Checks a rule against its baseline without knowing its test file, and writes nothing. The ESLint plugin uses this.
import type { Rule } from '../../language/rules/contracts'
import type { RuleViolation } from '../../report/finding'
import type { StoredBaseline } from '../conflicts'
import { fileHistoryOf } from '../history'
import { orphansAmong } from '../find'
import { READ_ONLY, reconcile } from '../reconcile'
import { Catalogue, type BaselineFile } from './catalogue'
import { editsBetween, differsOnlyInPaths, rewordEntries } from './wording'

export interface LookupResult {
  /** The absolute path of the rule's baseline. It is looked for only if the rule has violations. */
  baseline?: string
  /** The rule's name in allow comments: its own, or else the name that a spec gave its baseline. */
  name?: string
  violations: RuleViolation[]
}

/**
 * Returns the rule's violations that its baseline does not cover, or all of them if it has no baseline. The baseline
 * is found by its key, anywhere in the project. Rules that are checked together can share a catalogue.
 */
export function findNewViolations(rule: Rule, catalogue: Catalogue = new Catalogue()): LookupResult {
  const { codebase } = rule.parts.clauses[0]!
  const violations = rule.violations()
  const withoutBaseline = { name: rule.parts.name, violations }
  if (violations.length === 0) return withoutBaseline
  const key = rule.parts.name ?? rule.sentence
  const inside = bestMatchesFor(rule, catalogue.inside(codebase, key))
  const candidates = inside.length > 0 ? inside : bestMatchesFor(rule, catalogue.outside(codebase, key))
  if (candidates.length === 0) return withoutBaseline

  const hasComments = codebase.all.some(({ record }) => record.allows)
  const results = candidates.map(({ path, stored }) => {
    const isNamedBySpec = stored.key !== stored.sentence && !stored.key.endsWith(`: ${stored.sentence}`)
    const name = rule.parts.name ?? (isNamedBySpec ? stored.key : undefined)
    const all = name !== rule.parts.name && hasComments ? rule.as(name!).violations() : violations
    const history = fileHistoryOf(codebase.root, path, { codebase })
    const { newViolations } = reconcile(
      withCurrentPaths(stored, rule, all),
      all,
      ({ finding }) => finding,
      READ_ONLY,
      history,
    )
    return { baseline: path, name, violations: newViolations }
  })
  // A moved rule may have left an older baseline behind. Take the strictest, so that the old one excuses nothing extra.
  return results.reduce((best, each) => (each.violations.length > best.violations.length ? each : best))
}

/** Whether a stored sentence is this rule's, allowing for paths that are spelt differently. */
export function isSentenceOf(rule: Rule, sentence: string): boolean {
  const { codebase } = rule.parts.clauses[0]!
  return (
    sentence === rule.sentence || differsOnlyInPaths(sentence, rule.sentence, (path) => codebase.has(path))
  )
}

/** Rewrites the entries' keys to spell the rule's paths as the rule does now. */
export function withCurrentPaths(
  stored: StoredBaseline,
  rule: Rule,
  violations: readonly RuleViolation[],
): StoredBaseline {
  if (stored.sentence === rule.sentence || !isSentenceOf(rule, stored.sentence)) return stored
  const found = violations.map(({ finding }) => finding)
  return {
    ...stored,
    entries: rewordEntries(stored.entries, editsBetween(stored.sentence, rule.sentence), found),
  }
}

/**
 * The baselines that match the rule best. A spec may have given the baseline a name that the rule does not have, so
 * the sentence counts as well as the key. One whose test file exists beats an orphan.
 */
function bestMatchesFor(rule: Rule, all: readonly BaselineFile[]): BaselineFile[] {
  const key = rule.parts.name ?? rule.sentence
  const ranks = all.map(({ path, stored, isForeign }) => {
    if (isForeign) return 0
    const hasKey = stored.key === key || stored.key.endsWith(`: ${key}`)
    const rank = Number(hasKey) + 2 * Number(isSentenceOf(rule, stored.sentence))
    return rank > 0 && orphansAmong([path]).length === 0 ? rank + 0.5 : rank
  })
  const best = Math.max(1, ...ranks)
  return all.filter((_, at) => ranks[at] === best)
}
