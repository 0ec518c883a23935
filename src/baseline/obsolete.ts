import { existsSync, readdirSync } from 'node:fs'
import { child, dirname } from '../source/paths'
import { attempt } from '../source/stamps'
import { baselinesIn, folderFor, testFileOf } from './store'

/** The baselines of all test files in the same folder as this one. */
export function baselinesBeside(testPath: string): string[] {
  const top = dirname(folderFor(testPath))
  return (attempt(() => readdirSync(top)) ?? []).flatMap((name) => baselinesIn(child(top, name)))
}

/** Those whose test file is gone. */
export function orphansAmong(baselines: Iterable<string>): string[] {
  return [...new Set(baselines)].filter((path) => !existsSync(testFileOf(path)) && existsSync(path)).sort()
}
