// Tunes V8 for a short-lived process. Its optimizing compiler runs on other cores, which the parsing threads need, and
// most scans end before the optimized code has paid for itself. Pausing it takes up to a fifth off a cold run.
import { lazy } from '../../support/lazy'

const v8 = lazy<typeof import('node:v8')>('node:v8')

/** A scanner that is still at work after this long has a large project, and gains from optimized code. */
const PAUSE_SECONDS = 0.8

let hasResumed = false

function setFlags(flags: string): void {
  if (!process.versions.bun) v8().setFlagsFromString(flags)
}

/**
 * This holds for all threads. Call it once they have started: after a flag changes, Node compiles its own modules
 * anew. Inlining stays off for good, because the deserializer's mutual recursion makes it very costly.
 */
export function pauseOptimizer(): void {
  setFlags(process.uptime() < PAUSE_SECONDS ? '--no-opt --no-turbo-inlining' : '--no-turbo-inlining')
}

/** A scan never yields to a timer, so its loop calls this. */
export function resumeOptimizerIfDue(): void {
  if (hasResumed || process.uptime() < PAUSE_SECONDS) return
  hasResumed = true
  setFlags('--opt')
}
