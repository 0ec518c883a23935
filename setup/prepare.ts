import { realFs } from '../src/support/real-fs'
import { warnOfUnsupportedNode } from './versions'

/** Runs in each runner's set-up file, before any test can mock anything. */
export function prepareWorker(): void {
  warnOfUnsupportedNode()
  realFs.pin()
}
