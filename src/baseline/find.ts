// Lists baseline files. An orphan is a baseline whose test file no longer exists.
import { existsSync, readdirSync } from 'node:fs'
import type { Codebase } from '../model/codebase'
import { attempt } from '../support/errors'
import { listFolder } from '../support/files'
import { child, dirname, isWithin, join } from '../support/paths'
import { Checkout } from './checkout'
import { BASELINE_PATH, baselinesIn, folderFor, testFileOf } from './store'

const SKIPPED = /^(?:node_modules|\.git)$/

/** The orphans in this test's folder, and anywhere in the projects that it checks. */
export function orphansNear(testPath: string, codebases: readonly Codebase[]): string[] {
  return orphansAmong([...baselinesBeside(testPath), ...[...new Set(codebases)].flatMap(baselinesInProject)])
}

/** The baselines of every test file in this test's folder. */
export function baselinesBeside(testPath: string): string[] {
  const top = dirname(folderFor(testPath))
  return (attempt(() => readdirSync(top)) ?? []).flatMap((name) => baselinesIn(child(top, name)))
}

/** The baselines that were below the project's root when it was loaded. */
export function baselinesInProject(codebase: Codebase): string[] {
  return codebase.memoize(BASELINE_PATH, () =>
    codebase.snapshot.index.others
      .filter((path) => BASELINE_PATH.test(path))
      .map((path) => join(codebase.root, path)),
  )
}

export function orphansAmong(baselines: Iterable<string>): string[] {
  return [...new Set(baselines)]
    .filter((path) => !new Checkout(dirname(path)).has(testFileOf(path)) && existsSync(path))
    .sort()
}

/** Every baseline below a folder, skipping the folder `except`. Symlinks are not followed. */
export function baselinesUnder(root: string, except?: string): string[] {
  const found: string[] = []
  const folders = [root]
  for (const folder of folders) {
    if (except !== undefined && isWithin(except, folder)) continue
    for (const entry of listFolder(folder) ?? []) {
      const path = child(folder, entry.name)
      if (entry.isDirectory() && !SKIPPED.test(entry.name)) folders.push(path)
      else if (BASELINE_PATH.test(path)) found.push(path)
    }
  }
  return found.sort()
}
