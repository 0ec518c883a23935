// During a long scan, keeps the lock alive for the waiting workers, and prints progress for the user.
import { utimesSync, writeSync } from 'node:fs'
import { HEARTBEAT_MS } from '../facts/request'
import { attempt } from '../support/errors'

const REPORT_EVERY_MS = 3000

let lock: string | undefined
let lastHeartbeat = 0
let lastReport = 0

export function startProgress(heldLock: string | undefined): void {
  lock = heldLock
  lastHeartbeat = lastReport = Date.now()
}

/** Touches the lock file, at most once in `HEARTBEAT_MS`. A scan never yields to a timer, so its loops call this. */
export function heartbeat(): void {
  const now = Date.now()
  if (!lock || now - lastHeartbeat < HEARTBEAT_MS) return
  lastHeartbeat = now
  attempt(() => utimesSync(lock!, now / 1000, now / 1000))
}

export function reportParsing(root: string, done: number, total: number): void {
  heartbeat()
  if (Date.now() - lastReport < REPORT_EVERY_MS) return
  lastReport = Date.now()
  attempt(() => writeSync(2, `expect-arch: parsing ${root}, file ${done} of ${total}\n`))
}
