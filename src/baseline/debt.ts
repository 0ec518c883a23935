// All the baselines under a folder, now and at a git ref.
import { existsSync } from 'node:fs'
import { CannotCheckError } from '../source/errors'
import { git, gitFields } from '../source/git'
import { ancestors, dirname, join } from '../source/paths'
import { readBaselineText, type Stored } from './conflicts'
import type { Baseline, Entry } from './format'
import { historyOf } from './history'
import { baselinesUnder } from './obsolete'
import { settle } from './settle'
import { BASELINE_PATH, readBaseline, shown, testFileOf } from './store'

export interface Debt extends Baseline {
  path: string
}

export interface Change {
  key: string
  added: Entry[]
  removed: Entry[]
}

function toDebt(path: string, stored: Stored): Debt {
  if (stored.conflictAt === undefined) return { ...stored, path }
  throw new CannotCheckError(
    `The baseline ${shown(path)} has merge conflict markers, from line ${stored.conflictAt}. Run its test with -u.`,
  )
}

export function debtUnder(folder: string): Debt[] {
  return baselinesUnder(folder).map((path) => toDebt(path, readBaseline(path)!))
}

/** A baseline does not name its project's root. It is the nearest folder above it that has one of its files. */
export function rootOfDebt({ path, entries }: Debt, otherwise: string): string {
  return (
    ancestors(dirname(testFileOf(path))).find((folder) =>
      entries.some(({ file }) => file.includes('/') && existsSync(join(folder, file))),
    ) ?? otherwise
  )
}

export function debtAt(folder: string, ref: string): { commit: string; debts: Debt[] } {
  const commit = git(folder, ['rev-parse', '--verify', '--end-of-options', `${ref}^{commit}`])?.trim()
  if (!commit)
    throw new CannotCheckError(`Git knows no commit ${ref} here. In a shallow clone, fetch it first.`)
  const paths = gitFields(folder, ['ls-tree', '-r', '--name-only', '-z', commit]).filter((path) =>
    BASELINE_PATH.test(path),
  )
  const read = (path: string): Stored =>
    readBaselineText(git(folder, ['cat-file', 'blob', `${commit}:./${path}`]) ?? '', `${path} at ${ref}`)
  return { commit, debts: paths.map((path) => ({ ...read(path), path: join(folder, path) })) }
}

/** By the same identity as a test: a move, a lower count or an import that became type-only adds nothing. */
export function changesSince(
  folder: string,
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
    const history = historyOf(rootOfDebt(debt, folder), debt.path, { since: commit })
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
