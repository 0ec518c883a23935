// Whether a rule without a baseline is really new. One that was moved, named or reworded has left a baseline behind,
// and a first run in its place would freeze whatever is new since. Two things must hold of such a baseline:
//   - It is related to the rule, by its entries or by its words.
//   - No other rule has it. In the rule's own test file the claims tell that. Of another file, only the code can.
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

/** A rule that has no baseline at its own path. */
export interface CheckedRule {
  rule: Rule
  key: string
  path: string
  violations: readonly RuleViolation[]
}

/** Its entries are in the rule's words of today. */
export interface Predecessor extends BaselineFile {
  /** It has the rule's sentence, or lies under its name beside a test file that is gone. */
  isSameRule: boolean
  /** How many of its entries are violations of the rule. */
  shared: number
  /** It is in the rule's own test file, where a test that has not run yet may claim it. */
  mayBeClaimed: boolean
}

interface PredecessorCandidate extends Predecessor {
  edits: WordEdit[]
  hasKey: boolean
  isOrphan: boolean
  likeness: number
}

/** The baseline that a rule left behind, if any. `isClaimed` tells of those that other rules have. */
export function predecessorOf(
  newcomer: CheckedRule,
  catalogue: Catalogue,
  isClaimed: (path: string) => boolean,
): Predecessor | undefined {
  const search = new PredecessorSearch(newcomer, catalogue)
  const ranked = catalogue
    .all(search.codebase, newcomer.key)
    .flatMap((filed) => (isClaimed(filed.path) ? [] : (search.related(filed) ?? [])))
    .sort((a, b) => better(a, b) || a.shared - b.shared)
  const best = ranked.find((each) => search.isLeftBehind(each))
  if (!best) return undefined
  refuseRivals(
    newcomer.path,
    ranked.filter((each) => each.isOrphan && each.hasKey && better(each, best) === 0),
  )
  const mayBeClaimed = best.mayBeClaimed && !(best.shared > 0 && (best.isSameRule || search.isRenamed(best)))
  return { ...best, mayBeClaimed }
}

/** Negative if the first is the likelier. Among equals, the one that covers less accepts nothing by mistake. */
function better(a: PredecessorCandidate, b: PredecessorCandidate): number {
  const traits = (each: PredecessorCandidate): number[] =>
    [each.isSameRule, each.hasKey, each.isSameRule || each.shared > 0, each.likeness].map(Number)
  const [left, right] = [traits(a), traits(b)]
  return right.map((trait, at) => trait - left[at]!).find(Boolean) ?? 0
}

function refuseRivals(path: string, rivals: readonly PredecessorCandidate[]): void {
  if (new Set(rivals.map(({ stored }) => stored.entries.map(formatEntry).sort().join('\n'))).size < 2) return
  throw new CannotCheckError(
    `${displayPath(path)} does not exist, and could be any of these, whose test files are gone: ${listed(rivals.map((each) => displayPath(each.path)))}. Move the right one there, and delete the rest.`,
  )
}

class PredecessorSearch {
  readonly codebase: Codebase
  readonly #testFile: string
  readonly #found: FindingKey[]
  readonly #places: Set<string>
  #subject: Set<string> | undefined

  constructor(
    private readonly newcomer: CheckedRule,
    private readonly catalogue: Catalogue,
  ) {
    this.codebase = newcomer.rule.parts.clauses[0]!.codebase
    this.#testFile = testFileOf(newcomer.path)
    this.#found = newcomer.violations.map(({ finding }) => finding)
    // An import is the same one whichever names it takes. Where a file has moved, the rest must agree.
    this.#places = new Set(
      this.#found.flatMap(({ file, target, key }) => [
        `${file}\0${target ?? key}`,
        `\0${target}\0${key}`,
        `${file}\0\0${key}`,
      ]),
    )
  }

  related({ path, stored, isForeign }: BaselineFile): PredecessorCandidate | undefined {
    const { rule, key } = this.newcomer
    const edits = editsBetween(stored.sentence, rule.sentence)
    const entries = rewordEntries(stored.entries, edits, this.#found)
    const shared = entries.filter((entry) => this.#isViolation(entry)).length
    const hasSentence = isSentenceOf(rule, stored.sentence)
    const hasKey = stored.key === key || basename(path) === basename(this.newcomer.path)
    const alike = hasSentence ? 1 : similarity(stored.sentence, rule.sentence)
    if (shared === 0 && !hasKey && !hasSentence && !areSimilar(stored.sentence, rule.sentence))
      return undefined
    // Packages have like rules as a matter of course.
    if (isForeign && shared === 0 && !(hasSentence && entries.length === 0)) return undefined

    const testFile = testFileOf(path)
    const isOrphan = orphansAmong([path]).length > 0
    const wentAlong = isOrphan && hasKey && (hasSentence || dirname(testFile) === dirname(this.#testFile))
    // A rule that only gained or lost words, such as an exception or an option, may no longer find any of its entries.
    const isVariant = !hasSentence && alike === 1
    if (shared === 0 && !wentAlong && !isVariant && this.#isAboutOtherCode(entries)) return undefined
    return {
      path,
      stored: { ...stored, entries },
      isForeign,
      isSameRule: hasSentence || wentAlong,
      shared,
      mayBeClaimed: testFile === this.#testFile,
      edits,
      hasKey,
      isOrphan,
      likeness: alike,
    }
  }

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

  /** A word of the old sentence is gone from its test file, and the word that took its place is in the rule's. */
  isRenamed({ path, edits }: PredecessorCandidate): boolean {
    const [old, own] = [this.#codeOf(testFileOf(path)), this.#codeOf(this.#testFile)]
    return edits.some(
      ({ from, to }) => /^\S+$/.test(from) && /^\S+$/.test(to) && !old.mentions(from) && own.mentions(to),
    )
  }

  /** One name for another, where neither is a path. */
  #swapsLayer({ from, to }: WordEdit): boolean {
    const isName = (word: string): boolean => /^[\w-]+$/.test(word) && !this.codebase.has(word)
    return isName(from) && isName(to) && this.#codeOf(this.#testFile).mentions(to)
  }

  #isViolation({ file, target, key }: BaselineEntry): boolean {
    const isGone = (path: string): boolean => !this.codebase.has(path)
    return (
      this.#places.has(`${file}\0${target ?? key}`) ||
      (this.#places.has(`\0${target}\0${key}`) && isGone(file)) ||
      (target !== undefined && this.#places.has(`${file}\0\0${key}`) && isGone(target))
    )
  }

  /** Each entry lies outside the rule's subject, or is an import that is still there and that the rule allows. */
  #isAboutOtherCode(entries: readonly BaselineEntry[]): boolean {
    const subject = (this.#subject ??= new Set(
      this.newcomer.rule.parts.clauses.flatMap((clause) => Array.from(clause.files(), ({ path }) => path)),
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
