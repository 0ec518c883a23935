// A suite's mock of `fs` must not decide whether a baseline exists. The build leads the library's imports of
// `node:fs` here: see tsdown.config.ts.
import { sharedState } from './collections'
import { lazy } from './lazy'

type Functions = Record<string, (...args: unknown[]) => unknown>

const fs = lazy<Functions>('node:fs')
const pinned = sharedState('fs', (): Functions => ({}))

export const realFs = {
  /** Called at set-up, before a test can put a spy in a function's place. */
  pin(): void {
    for (const name of Object.keys(fs())) if (name.endsWith('Sync')) pinned[name] ??= fs()[name]!
  },

  /** Stands for the function that was pinned, or else for Node's. */
  standIn(name: string): Functions[string] {
    const current = (): Functions[string] => pinned[name] ?? fs()[name]!
    return Object.assign((...args: unknown[]) => current()(...args), current())
  },
}
