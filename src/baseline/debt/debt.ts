// This folder computes what `expect-arch baselines` prints. "Debt" is every violation that is tolerated: the entries
// of baselines (this file), and code that an allow comment excuses (allowed.ts). Nothing here runs a rule.
//
// This file reads all the baselines under a folder, and compares them with those of an earlier commit.
import { existsSync } from 'node:fs'
import { remember } from '../../support/collections'
import { CannotCheckError } from '../../support/errors'
import { ancestors, dirname, join, storedPath } from '../../support/paths'
import type { Checkout } from '../checkout'
import { compare } from '../compare'
import type { StoredBaseline } from '../conflicts'
import { areSimilar, editsBetween, differsOnlyInPaths, rewordEntries } from '../follow/wording'
import type { Baseline, BaselineEntry } from '../format'
import { fileHistoryOf } from '../history'
import { baselinesUnder } from '../find'
import { READ_ONLY, reconcile } from '../reconcile'
import { readBaseline, displayPath, testFileOf } from '../store'

/** One baseline, with its file's absolute path. */
export interface Debt extends Baseline {
  path: string
}

export interface DebtChange {
  key: string
  added: BaselineEntry[]
  removed: BaselineEntry[]
}

export function toDebt(path: string, stored: StoredBaseline): Debt {
  if (stored.conflictAt === undefined) return { ...stored, path }
  throw new CannotCheckError(
    `The baseline ${displayPath(path)} has merge conflict markers, from line ${stored.conflictAt}. Run its test with -u.`,
  )
}

export function debtUnder(folder: string): Debt[] {
  return baselinesUnder(folder).map((path) => toDebt(path, readBaseline(path)!))
}

/**
 * A baseline does not record its project's root, so this takes the nearest folder above it that contains one of its
 * files.
 */
export function rootOfDebt(
  { path, entries }: Debt,
  fallback: string,
  exists: (path: string) => boolean = existsSync,
): string {
  return (
    ancestors(dirname(testFileOf(path))).find((folder) =>
      entries.some(({ file }) => file.includes('/') && exists(join(folder, file))),
    ) ?? fallback
  )
}

/** Compares as a test does: a moved file, a lower count or an import that became type-only is not an addition. */
export function changesSince(
  checkout: Checkout,
  commit: string,
  before: readonly Debt[],
  now: readonly Debt[],
): DebtChange[] {
  const paths = new Set(now.map(({ path }) => path))
  const vanished = before.filter(({ path }) => !paths.has(path))
  const rootOf = (debt: Debt): string => rootOfDebt(debt, checkout.folder, (path) => checkout.has(path))
  const changes = now.map((debt) => {
    const root = rootOf(debt)
    // A baseline that moved with its test file, or followed its rule, is still the same baseline.
    const earlier =
      before.find(({ path }) => path === debt.path) ??
      vanished.find(({ key }) => key === debt.key) ??
      likelyOrigin(
        debt,
        before.filter((each) => rootOf(each) === root),
        vanished,
      )
    if (earlier && vanished.includes(earlier)) vanished.splice(vanished.indexOf(earlier), 1)
    const history = fileHistoryOf(root, debt.path, { since: { commit, checkout } })
    const stored = earlier && { ...earlier, entries: entriesFor(debt, earlier) }
    const { newViolations, fixed } = reconcile(stored, debt.entries, (entry) => entry, READ_ONLY, history)
    const isCopy = earlier !== undefined && earlier.path !== debt.path && paths.has(earlier.path)
    return { key: debt.key, added: newViolations, removed: isCopy ? [] : fixed }
  })
  return [...changes, ...vanished.map(({ key, entries }) => ({ key, added: [], removed: entries }))].filter(
    ({ added, removed }) => added.length + removed.length > 0,
  )
}

/** The entries of an earlier baseline, reworded to match the later one's sentence. */
function entriesFor(debt: Debt, earlier: Debt): BaselineEntry[] {
  const isSameRule =
    earlier.path !== debt.path || differsOnlyInPaths(earlier.sentence, debt.sentence, () => false)
  if (earlier.sentence === debt.sentence || !isSameRule) return earlier.entries
  return rewordEntries(earlier.entries, editsBetween(earlier.sentence, debt.sentence), debt.entries)
}

/** The earlier baseline that shares most entries with a new one. If it still exists, it must be for a similar rule. */
function likelyOrigin(debt: Debt, before: readonly Debt[], vanished: readonly Debt[]): Debt | undefined {
  const [best] = before
    .filter(
      (each) => vanished.includes(each) || each.key === debt.key || areSimilar(each.sentence, debt.sentence),
    )
    .map((each) => ({
      each,
      shared: compare(entriesFor(debt, each), debt.entries, (entry) => entry).frozen.length,
    }))
    .sort((a, b) => b.shared - a.shared)
  return best?.shared ? best.each : undefined
}

/** Returns a function that gives the keys of the baselines that freeze an import. Paths are relative to `root`. */
export function frozenImports(
  debts: readonly Debt[],
  root: string,
): (file: string, target: string) => string[] {
  const frozen = new Map<string, Set<string>>()
  for (const debt of debts) {
    const own = rootOfDebt(debt, root)
    const here = (path: string): string => storedPath(root, join(own, path))
    for (const { file, target } of debt.entries)
      if (target) remember(frozen, `${here(file)}\0${here(target)}`, () => new Set()).add(debt.key)
  }
  return (file, target) => [...(frozen.get(`${file}\0${target}`) ?? [])]
}
