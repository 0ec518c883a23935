// Tells the workers that wait for this scan that it is still going, and a person why it takes long.
import { utimesSync, writeSync } from 'node:fs'
import { SIGN_OF_LIFE_MS } from '../facts/request'
import { attempt } from '../support/errors'

const QUIET_MS = 3000

let lock: string | undefined
let lastSign = 0
let lastReport = 0

export function startProgress(heldLock: string | undefined): void {
  lock = heldLock
  lastSign = lastReport = Date.now()
}

/** Called often. A scan never yields, so no timer could do it. */
export function showLife(): void {
  const now = Date.now()
  if (!lock || now - lastSign < SIGN_OF_LIFE_MS) return
  lastSign = now
  attempt(() => utimesSync(lock!, now / 1000, now / 1000))
}

export function reportParsing(root: string, done: number, total: number): void {
  showLife()
  if (Date.now() - lastReport < QUIET_MS) return
  lastReport = Date.now()
  attempt(() => writeSync(2, `expect-arch: parsing ${root}, file ${done} of ${total}\n`))
}
