// A test "claims" a baseline by using it. Workers record their claims in a folder, one file for each test file, and
// the Vitest plugin reads them after the run to find the baselines that no test uses.
import { appendFileSync, readFileSync, rmSync } from 'node:fs'
import { digestOf } from '../src/facts/stamps'
import { attempt } from '../src/support/errors'
import { child } from '../src/support/paths'
import { envVar } from '../src/support/env'

/** The environment variable by which the plugin tells the workers that folder. */
export const CLAIMS_VARIABLE = 'EXPECT_ARCH_CLAIMS'

/** Recorded when a check throws. It may have been about to claim any baseline, so none of that test file's is obsolete. */
export const UNKNOWN_CLAIM = '?'

const claimsFileFor = (folder: string, testPath: string): string =>
  child(folder, Buffer.from(digestOf(testPath)).toString('hex'))

/** Throws if the claim cannot be recorded. The test then fails, so that no baseline is mistaken for obsolete. */
export function recordClaim(testPath: string, baselinePath: string): void {
  const folder = envVar(CLAIMS_VARIABLE)
  if (folder) appendFileSync(claimsFileFor(folder, testPath), `${JSON.stringify(baselinePath)}\n`)
}

/** Reads a test file's claims and deletes them, so that the next run starts afresh. */
export function takeClaims(folder: string, testPath: string): Set<string> {
  const lines = attempt(() => readFileSync(claimsFileFor(folder, testPath), 'utf8'))?.split('\n') ?? []
  rmSync(claimsFileFor(folder, testPath), { force: true })
  return new Set(lines.filter(Boolean).map((line) => JSON.parse(line) as string))
}
