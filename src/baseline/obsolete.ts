import { existsSync, readdirSync } from 'node:fs'
import { child, dirname } from '../source/paths'
import { attempt, listFolder } from '../source/stamps'
import { BASELINE_PATH, baselinesIn, folderFor, testFileOf } from './store'

const SKIPPED = /^(?:node_modules|\.git)$/

/** The baselines of all test files in the same folder as this one. */
export function baselinesBeside(testPath: string): string[] {
  const top = dirname(folderFor(testPath))
  return (attempt(() => readdirSync(top)) ?? []).flatMap((name) => baselinesIn(child(top, name)))
}

/** Those whose test file is gone. */
export function orphansAmong(baselines: Iterable<string>): string[] {
  return [...new Set(baselines)].filter((path) => !existsSync(testFileOf(path)) && existsSync(path)).sort()
}

/** Every baseline below a folder. Links are not followed. */
export function baselinesUnder(root: string): string[] {
  const found: string[] = []
  const folders = [root]
  for (const folder of folders) {
    for (const entry of listFolder(folder) ?? []) {
      const path = child(folder, entry.name)
      if (entry.isDirectory() && !SKIPPED.test(entry.name)) folders.push(path)
      else if (BASELINE_PATH.test(path)) found.push(path)
    }
  }
  return found.sort()
}
