import { existsSync, readdirSync } from 'node:fs'
import type { Codebase } from '../model/codebase'
import { attempt } from '../support/errors'
import { listFolder } from '../support/files'
import { child, dirname, isWithin, join } from '../support/paths'
import { Checkout } from './checkout'
import { BASELINE_PATH, baselinesIn, folderFor, testFileOf } from './store'

const SKIPPED = /^(?:node_modules|\.git)$/

/** The baselines whose test file is gone: beside this test, and anywhere in the projects that it checks. */
export function orphansNear(testPath: string, codebases: readonly Codebase[]): string[] {
  return orphansAmong([...baselinesBeside(testPath), ...[...new Set(codebases)].flatMap(baselinesInProject)])
}

/** Those of every test file in this one's folder. */
export function baselinesBeside(testPath: string): string[] {
  const top = dirname(folderFor(testPath))
  return (attempt(() => readdirSync(top)) ?? []).flatMap((name) => baselinesIn(child(top, name)))
}

/** Those that were below its root when it was loaded. */
export function baselinesInProject(codebase: Codebase): string[] {
  return codebase.memoize(BASELINE_PATH, () =>
    codebase.snapshot.index.others
      .filter((path) => BASELINE_PATH.test(path))
      .map((path) => join(codebase.root, path)),
  )
}

/** Those whose test file is gone. */
export function orphansAmong(baselines: Iterable<string>): string[] {
  return [...new Set(baselines)]
    .filter((path) => !new Checkout(dirname(path)).has(testFileOf(path)) && existsSync(path))
    .sort()
}

/** Every baseline below a folder, but for those below `except`. Links are not followed. */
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
