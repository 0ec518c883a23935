// Reads environment variables so that a test which replaces or empties `process.env` does not hide them from the
// library.
import { sharedState } from './collections'
import { attempt } from './errors'
import { lazy } from './lazy'

type Variables = Record<string, string | undefined>

// Jest gives the tests a copy of `process`, and Vitest keeps the variables that its config sets.
const realProcess = lazy<NodeJS.Process>('node:process')
const vitest = globalThis as {
  __vitest_worker__?: { config?: { env?: Variables; detectAsyncLeaks?: boolean } }
}

/** The variables when the library was first loaded, before any test ran. Deno throws here without `--allow-env`. */
const initial = sharedState('settings', (): Variables => attempt(() => ({ ...realProcess().env })) ?? {})

export function envVar(name: string): string | undefined {
  return process.env[name] ?? vitest.__vitest_worker__?.config?.env?.[name] ?? initial[name]
}

/** The environment to give a child process. */
export function childEnv(): Variables {
  return { ...initial, ...process.env }
}

/** Whether Vitest runs with `detectAsyncLeaks`. */
export const detectsLeaks = (): boolean => vitest.__vitest_worker__?.config?.detectAsyncLeaks === true
