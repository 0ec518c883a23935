// All the baselines under a folder, and how they differ from earlier ones.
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
import { reconcile } from '../reconcile'
import { readBaseline, displayPath, testFileOf } from '../store'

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

/** A baseline does not name its project's root. It is the nearest folder above it that has one of its files. */
export function rootOfDebt(
  { path, entries }: Debt,
  otherwise: string,
  exists: (path: string) => boolean = existsSync,
): string {
  return (
    ancestors(dirname(testFileOf(path))).find((folder) =>
      entries.some(({ file }) => file.includes('/') && exists(join(folder, file))),
    ) ?? otherwise
  )
}

/** By the same identity as a test: a move, a lower count or an import that became type-only adds nothing. */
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
    // A baseline that went along with its test file, or followed its rule, is the same baseline.
    const earlier =
      before.find(({ path }) => path === debt.path) ??
      vanished.find(({ key }) => key === debt.key) ??
      followed(
        debt,
        before.filter((each) => rootOf(each) === root),
        vanished,
      )
    if (earlier && vanished.includes(earlier)) vanished.splice(vanished.indexOf(earlier), 1)
    const history = fileHistoryOf(root, debt.path, { since: { commit, checkout } })
    const { fresh, fixed } = reconcile(
      earlier && { ...earlier, entries: entriesFor(debt, earlier) },
      debt.entries,
      (entry) => entry,
      { mode: 'none', mayGrow: true, failOnFixed: false },
      history,
    )
    const isCopy = earlier !== undefined && earlier.path !== debt.path && paths.has(earlier.path)
    return { key: debt.key, added: fresh, removed: isCopy ? [] : fixed }
  })
  return [...changes, ...vanished.map(({ key, entries }) => ({ key, added: [], removed: entries }))].filter(
    ({ added, removed }) => added.length + removed.length > 0,
  )
}

/** The entries of an earlier baseline, in the words of a later one. */
function entriesFor(debt: Debt, earlier: Debt): BaselineEntry[] {
  const isSameRule =
    earlier.path !== debt.path || differsOnlyInPaths(earlier.sentence, debt.sentence, () => false)
  if (earlier.sentence === debt.sentence || !isSameRule) return earlier.entries
  return rewordEntries(earlier.entries, editsBetween(earlier.sentence, debt.sentence), debt.entries)
}

/** The baseline that a new one has most of its entries from. One that is still there must be of a like rule. */
function followed(debt: Debt, before: readonly Debt[], vanished: readonly Debt[]): Debt | undefined {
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

/** The baselines that hold an import, by its paths from `root`. */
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
