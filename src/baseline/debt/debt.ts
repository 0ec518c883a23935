// All the baselines under a folder, and how they differ from earlier ones.
import { existsSync } from 'node:fs'
import { remember } from '../../support/collections'
import { CannotCheckError } from '../../support/errors'
import { ancestors, dirname, join, storedPath } from '../../support/paths'
import type { Checkout } from '../checkout'
import type { Stored } from '../conflicts'
import type { Baseline, Entry } from '../format'
import { historyOf } from '../history'
import { baselinesUnder } from '../obsolete'
import { settle } from '../settle'
import { readBaseline, shown, testFileOf } from '../store'

export interface Debt extends Baseline {
  path: string
}

export interface Change {
  key: string
  added: Entry[]
  removed: Entry[]
}

export function toDebt(path: string, stored: Stored): Debt {
  if (stored.conflictAt === undefined) return { ...stored, path }
  throw new CannotCheckError(
    `The baseline ${shown(path)} has merge conflict markers, from line ${stored.conflictAt}. Run its test with -u.`,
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
): Change[] {
  const paths = new Set(now.map(({ path }) => path))
  const vanished = before.filter(({ path }) => !paths.has(path))
  const changes = now.map((debt) => {
    // A baseline that went along with its test file is the same baseline.
    const moved = (): Debt | undefined => {
      const at = vanished.findIndex(({ key }) => key === debt.key)
      return at === -1 ? undefined : vanished.splice(at, 1)[0]
    }
    const earlier = before.find(({ path }) => path === debt.path) ?? moved()
    const root = rootOfDebt(debt, checkout.folder, (path) => checkout.has(path))
    const history = historyOf(root, debt.path, { since: { commit, checkout } })
    const { fresh, fixed } = settle(
      earlier,
      debt.entries,
      (entry) => entry,
      { mode: 'none', mayGrow: true, failOnFixed: false },
      history,
    )
    return { key: debt.key, added: fresh, removed: fixed }
  })
  return [...changes, ...vanished.map(({ key, entries }) => ({ key, added: [], removed: entries }))].filter(
    ({ added, removed }) => added.length + removed.length > 0,
  )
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
