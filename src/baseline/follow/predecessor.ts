// Decides whether a rule without a baseline is really new, or had one under another path or name: its predecessor. A
// baseline is the predecessor if both of these hold:
//   - It is related to the rule: they share violations, a name, or most of their sentence.
//   - It was left behind: no other rule uses it. In the rule's own test file, each matcher call claims its baseline,
//     which shows this. For another test file, which may not have run, only its source code can show it.
import type { Rule } from '../../language/rules/contracts'
import type { Codebase } from '../../model/codebase'
import type { RuleViolation, FindingKey } from '../../report/finding'
import { remember } from '../../support/collections'
import { CannotCheckError } from '../../support/errors'
import { basename, dirname } from '../../support/paths'
import { listed } from '../../support/text'
import { formatEntry, type BaselineEntry } from '../format'
import { orphansAmong } from '../find'
import { displayPath, testFileOf } from '../store'
import type { Catalogue, BaselineFile } from './catalogue'
import { isSentenceOf } from './lookup'
import { SpecCode } from './spec-code'
import { areSimilar, editsBetween, similarity, rewordEntries, type WordEdit } from './wording'

/** A rule with its baseline's key and path, and its current violations. */
export interface RuleToCompare {
  rule: Rule
  key: string
  path: string
  violations: readonly RuleViolation[]
}

/** Its entries have been reworded to match the rule's current sentence. */
export interface Predecessor extends BaselineFile {
  /** The baseline has the rule's sentence, or has its name and is in the same folder, under a test file that is gone. */
  isSameRule: boolean
  /** How many of its entries are violations of the rule. */
  shared: number
  /** The baseline belongs to the rule's own test file, where a test that has not run yet may claim it. */
  mayBeClaimed: boolean
}

interface PredecessorCandidate extends Predecessor {
  edits: WordEdit[]
  hasKey: boolean
  isOrphan: boolean
  similarity: number
}

/** The baseline that a rule left behind, if any. `isClaimed` tells which baselines other rules use. */
export function predecessorOf(
  checked: RuleToCompare,
  catalogue: Catalogue,
  isClaimed: (path: string) => boolean,
): Predecessor | undefined {
  const search = new PredecessorSearch(checked, catalogue)
  const ranked = catalogue
    .all(search.codebase, checked.key)
    .flatMap((baseline) => (isClaimed(baseline.path) ? [] : (search.related(baseline) ?? [])))
    .sort((a, b) => byLikelihood(a, b) || a.shared - b.shared)
  const best = ranked.find((each) => search.isLeftBehind(each))
  if (!best) return undefined
  throwIfAmbiguous(
    checked.path,
    ranked.filter((each) => each.isOrphan && each.hasKey && byLikelihood(each, best) === 0),
  )
  const mayBeClaimed = best.mayBeClaimed && !(best.shared > 0 && (best.isSameRule || search.isRenamed(best)))
  return { ...best, mayBeClaimed }
}

/**
 * Sorts the likelier predecessor first. Its caller breaks ties by which covers less, so that nothing is accepted by
 * mistake.
 */
function byLikelihood(a: PredecessorCandidate, b: PredecessorCandidate): number {
  const traits = (each: PredecessorCandidate): number[] =>
    [each.isSameRule, each.hasKey, each.isSameRule || each.shared > 0, each.similarity].map(Number)
  const [left, right] = [traits(a), traits(b)]
  return right.map((trait, at) => trait - left[at]!).find(Boolean) ?? 0
}

/** Throws if several orphans fit equally well and have different entries. */
function throwIfAmbiguous(path: string, rivals: readonly PredecessorCandidate[]): void {
  if (new Set(rivals.map(({ stored }) => stored.entries.map(formatEntry).sort().join('\n'))).size < 2) return
  throw new CannotCheckError(
    `${displayPath(path)} does not exist, and could be any of these, whose test files are gone: ${listed(rivals.map((each) => displayPath(each.path)))}. Move the right one there, and delete the rest.`,
  )
}

class PredecessorSearch {
  readonly codebase: Codebase
  readonly #testFile: string
  readonly #findings: FindingKey[]
  readonly #matchKeys: Set<string>
  #subject: Set<string> | undefined

  constructor(
    private readonly checked: RuleToCompare,
    private readonly catalogue: Catalogue,
  ) {
    this.codebase = checked.rule.parts.clauses[0]!.codebase
    this.#testFile = testFileOf(checked.path)
    this.#findings = checked.violations.map(({ finding }) => finding)
    // An entry matches by file and target, whichever names are imported. If one of the two has moved, the other and
    // the key must match.
    this.#matchKeys = new Set(
      this.#findings.flatMap(({ file, target, key }) => [
        `${file}\0${target ?? key}`,
        `\0${target}\0${key}`,
        `${file}\0\0${key}`,
      ]),
    )
  }

  /** The baseline as a candidate, or undefined if it is not related to the rule. */
  related({ path, stored, isForeign }: BaselineFile): PredecessorCandidate | undefined {
    const { rule, key } = this.checked
    const edits = editsBetween(stored.sentence, rule.sentence)
    const entries = rewordEntries(stored.entries, edits, this.#findings)
    const shared = entries.filter((entry) => this.#isViolation(entry)).length
    const hasSentence = isSentenceOf(rule, stored.sentence)
    const hasKey = stored.key === key || basename(path) === basename(this.checked.path)
    const score = hasSentence ? 1 : similarity(stored.sentence, rule.sentence)
    if (shared === 0 && !hasKey && !hasSentence && !areSimilar(stored.sentence, rule.sentence))
      return undefined
    // Different packages often have similar rules, so for another package's baseline similar wording is not enough.
    if (isForeign && shared === 0 && !(hasSentence && entries.length === 0)) return undefined

    const testFile = testFileOf(path)
    const isOrphan = orphansAmong([path]).length > 0
    const movedWithTestFile =
      isOrphan && hasKey && (hasSentence || dirname(testFile) === dirname(this.#testFile))
    // A rule that only gained or lost words, such as an exception or an option, may no longer find any of its entries.
    const isVariant = !hasSentence && score === 1
    if (shared === 0 && !movedWithTestFile && !isVariant && this.#isAboutOtherCode(entries)) return undefined
    return {
      path,
      stored: { ...stored, entries },
      isForeign,
      isSameRule: hasSentence || movedWithTestFile,
      shared,
      mayBeClaimed: testFile === this.#testFile,
      edits,
      hasKey,
      isOrphan,
      similarity: score,
    }
  }

  /** Whether no other rule still uses the candidate. */
  isLeftBehind(candidate: PredecessorCandidate): boolean {
    const { path, stored, isOrphan, isSameRule, isForeign, shared, mayBeClaimed } = candidate
    // The other test file may still check the same rule. It then has the same violations, so nothing is lost.
    if (isOrphan || mayBeClaimed || (isSameRule && (shared > 0 || !isForeign))) return true
    if (shared > 0 && candidate.edits.length > 0 && candidate.edits.every((edit) => this.#swapsLayer(edit)))
      return true
    const code = this.#codeOf(testFileOf(path))
    if (!code.usesMatcher) return true
    const name = stored.key === stored.sentence ? undefined : stored.key
    // The rule of a policy is filed under `<name>: <its own name or sentence>`.
    const isNameGone = name !== undefined && ![name, name.split(': ')[0]!].some((each) => code.mentions(each))
    return isNameGone || this.isRenamed(candidate)
  }

  /**
   * Whether a word, such as a layer's name, was replaced: the old test file no longer has the old word, and this one
   * has the new.
   */
  isRenamed({ path, edits }: PredecessorCandidate): boolean {
    const [old, own] = [this.#codeOf(testFileOf(path)), this.#codeOf(this.#testFile)]
    return edits.some(
      ({ from, to }) => /^\S+$/.test(from) && /^\S+$/.test(to) && !old.mentions(from) && own.mentions(to),
    )
  }

  /** Whether the edit replaces one layer's name with another. Paths do not count. */
  #swapsLayer({ from, to }: WordEdit): boolean {
    const isName = (word: string): boolean => /^[\w-]+$/.test(word) && !this.codebase.has(word)
    return isName(from) && isName(to) && this.#codeOf(this.#testFile).mentions(to)
  }

  #isViolation({ file, target, key }: BaselineEntry): boolean {
    const isGone = (path: string): boolean => !this.codebase.has(path)
    return (
      this.#matchKeys.has(`${file}\0${target ?? key}`) ||
      (this.#matchKeys.has(`\0${target}\0${key}`) && isGone(file)) ||
      (target !== undefined && this.#matchKeys.has(`${file}\0\0${key}`) && isGone(target))
    )
  }

  /** Whether every entry is outside the rule's subject, or is an import that still exists and that the rule allows. */
  #isAboutOtherCode(entries: readonly BaselineEntry[]): boolean {
    const subject = (this.#subject ??= new Set(
      this.checked.rule.parts.clauses.flatMap((clause) => Array.from(clause.files(), ({ path }) => path)),
    ))
    const isOther = ({ file, target }: BaselineEntry): boolean => {
      const source = this.codebase.file(file)
      if (!source) return false
      if (!subject.has(file) && !subject.has(target ?? '')) return true
      return (
        target !== undefined &&
        !source.fault &&
        source.dependencies.some((each) => (each.file ?? each.package) === target)
      )
    }
    return entries.length > 0 && entries.every(isOther)
  }

  #codeOf(testFile: string): SpecCode {
    const { codebase } = this
    const folders = (): Set<string> =>
      codebase.memoize(
        'folder names',
        () => new Set(codebase.paths.flatMap((path) => path.split('/').slice(0, -1))),
      )
    return remember(
      this.catalogue.code,
      testFile,
      () => new SpecCode(testFile, (name) => folders().has(name)),
    )
  }
}
