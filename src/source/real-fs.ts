// A suite's mock of `fs` must not decide whether a baseline exists. The build leads the library's imports of
// `node:fs` here: see tsdown.config.ts.
import { shared } from './collections'
import { lazy } from './lazy'

type Functions = Record<string, (...args: unknown[]) => unknown>

const fs = lazy<Functions>('node:fs')
const pinned = (): Functions => shared('fs', () => ({}))

/** Called at set-up, before a test can put a spy in a function's place. */
export function pinFileSystem(): void {
  for (const name of Object.keys(fs())) if (name.endsWith('Sync')) pinned()[name] ??= fs()[name]!
}

export function realFunction(name: string): Functions[string] {
  const functions = pinned()
  const original = functions[name] ?? fs()[name]!
  return Object.assign((...args: unknown[]) => (functions[name] ?? fs()[name]!)(...args), original)
}
