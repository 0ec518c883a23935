import { realFs } from '../src/support/real-fs'
import { warnOfUnsupportedNode } from './versions'

/** What every runner's set-up does, while no test has replaced anything yet. */
export function prepareWorker(): void {
  warnOfUnsupportedNode()
  realFs.pin()
}
