// The real `node:fs`, even where a suite has mocked it: a mock must not decide whether a baseline exists. The build
// redirects the library's imports of `node:fs` to this module (see tsdown.config.ts).
import { sharedState } from './collections'
import { lazy } from './lazy'

type Functions = Record<string, (...args: unknown[]) => unknown>

const fs = lazy<Functions>('node:fs')
const pinned = sharedState('fs', (): Functions => ({}))

export const realFs = {
  /** Saves Node's synchronous functions. The set-up files call this before any test can replace one with a spy. */
  pin(): void {
    for (const name of Object.keys(fs())) if (name.endsWith('Sync')) pinned[name] ??= fs()[name]!
  },

  /** A wrapper that calls the saved function of this name, or Node's current one if none was saved. */
  wrapperFor(name: string): Functions[string] {
    const current = (): Functions[string] => pinned[name] ?? fs()[name]!
    return Object.assign((...args: unknown[]) => current()(...args), current())
  },
}
