// How the Vitest plugin learns which baselines a run has claimed: each worker leaves a note in a folder.
import { appendFileSync, readFileSync, rmSync } from 'node:fs'
import { digestOf } from '../src/facts/stamps'
import { attempt } from '../src/support/errors'
import { child } from '../src/support/paths'
import { envVar } from '../src/support/env'

export const CLAIMS_VARIABLE = 'EXPECT_ARCH_CLAIMS'

/** Stands for a check that could not be made, after which nothing may be called obsolete. */
export const UNKNOWN_CLAIM = '?'

const noteFor = (folder: string, testPath: string): string =>
  child(folder, Buffer.from(digestOf(testPath)).toString('hex'))

/** Throws if it cannot be noted: the test then fails, and no baseline is taken for obsolete. */
export function recordClaim(testPath: string, baselinePath: string): void {
  const folder = envVar(CLAIMS_VARIABLE)
  if (folder) appendFileSync(noteFor(folder, testPath), `${JSON.stringify(baselinePath)}\n`)
}

/** The claims since this was last asked. */
export function takeClaims(folder: string, testPath: string): Set<string> {
  const lines = attempt(() => readFileSync(noteFor(folder, testPath), 'utf8'))?.split('\n') ?? []
  rmSync(noteFor(folder, testPath), { force: true })
  return new Set(lines.filter(Boolean).map((line) => JSON.parse(line) as string))
}
