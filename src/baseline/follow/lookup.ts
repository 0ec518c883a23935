// A rule against its baseline, for a caller that has no test file and writes nothing.
import type { Rule } from '../../language/rules/contracts'
import type { RuleViolation } from '../../report/finding'
import type { StoredBaseline } from '../conflicts'
import { fileHistoryOf } from '../history'
import { orphansAmong } from '../find'
import { reconcile, type BaselineSettings } from '../reconcile'
import { Catalogue, type BaselineFile } from './catalogue'
import { editsBetween, differsOnlyInPaths, rewordEntries } from './wording'

export interface LookupResult {
  /** The absolute path of the rule's baseline, if it has one and is broken. */
  baseline?: string
  /** The name that an allow comment knows the rule by: its own, or the one that a spec gave its baseline. */
  name?: string
  violations: RuleViolation[]
}

const READ_ONLY: BaselineSettings = { mode: 'none', mayGrow: true, failOnFixed: false }

/**
 * Checks a rule, and gives the violations that its baseline does not cover: all of them, if it has none. The baseline
 * is found by its key, wherever in the project it lies. Rules that are checked together can share a catalogue.
 */
export function findNewViolations(rule: Rule, catalogue: Catalogue = new Catalogue()): LookupResult {
  const { codebase } = rule.parts.clauses[0]!
  const violations = rule.violations()
  const whole = { name: rule.parts.name, violations }
  if (violations.length === 0) return whole
  const key = rule.parts.name ?? rule.sentence
  const inside = bestFor(rule, catalogue.inside(codebase, key))
  const candidates = inside.length > 0 ? inside : bestFor(rule, catalogue.outside(codebase, key))
  if (candidates.length === 0) return whole

  const hasComments = codebase.all.some(({ record }) => record.allows)
  const results = candidates.map(({ path, stored }) => {
    const isNamedBySpec = stored.key !== stored.sentence && !stored.key.endsWith(`: ${stored.sentence}`)
    const name = rule.parts.name ?? (isNamedBySpec ? stored.key : undefined)
    const all = name !== rule.parts.name && hasComments ? rule.as(name!).violations() : violations
    const history = fileHistoryOf(codebase.root, path, { codebase })
    const { fresh } = reconcile(
      withCurrentPaths(stored, rule, all),
      all,
      ({ finding }) => finding,
      READ_ONLY,
      history,
    )
    return { baseline: path, name, violations: fresh }
  })
  // A rule that moved may have left an older copy behind, which must not excuse what its test no longer does.
  return results.reduce((best, each) => (each.violations.length > best.violations.length ? each : best))
}

/** Whether a sentence is the rule's, as it is written today or with its paths spelt otherwise. */
export function isSentenceOf(rule: Rule, sentence: string): boolean {
  const { codebase } = rule.parts.clauses[0]!
  return (
    sentence === rule.sentence || differsOnlyInPaths(sentence, rule.sentence, (path) => codebase.has(path))
  )
}

/** The baseline with today's spelling of the rule's paths in its entries. */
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

/** A spec may have given the baseline a name that the rule does not know, so its sentence counts as well as its key. */
function bestFor(rule: Rule, all: readonly BaselineFile[]): BaselineFile[] {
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
