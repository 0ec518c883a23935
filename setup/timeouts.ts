// A rule that needs the type checker can take longer than the runners' default of five seconds, but only while the
// cache is cold. Such a spec would pass locally and fail in CI, so specs get a longer default. A timeout that the
// project has configured is left alone.
import { currentSpec } from '../src/report/ci/environment'
import { whenProjectLoads } from '../src/report/ci/results-writer'
import { fileMentionsLibrary } from './specs'

export const TIMEOUT_MS = 120_000

/**
 * Calls `raise` if the test file is a spec: at once if it mentions this library, or else when a helper that it imports
 * loads a project. Both come before the file declares its tests, which is when Vitest reads the timeouts.
 */
export function raiseTimeoutsInSpec(raise: () => void): void {
  whenProjectLoads(raise)
  if (fileMentionsLibrary(currentSpec().path)) raise()
}
