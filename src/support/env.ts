// The environment's variables, read so that a test which replaces or empties `process.env` loses none.
import { sharedState } from './collections'
import { attempt } from './errors'
import { lazy } from './lazy'

type Variables = Record<string, string | undefined>

// Jest gives the tests a copy of `process`, and Vitest keeps the variables that its config sets.
const host = lazy<NodeJS.Process>('node:process')
const vitest = globalThis as {
  __vitest_worker__?: { config?: { env?: Variables; detectAsyncLeaks?: boolean } }
}

/** As they were when the library was first loaded, which is at set-up. Deno may refuse to tell. */
const initial = sharedState('settings', (): Variables => attempt(() => ({ ...host().env })) ?? {})

export function envVar(name: string): string | undefined {
  return process.env[name] ?? vitest.__vitest_worker__?.config?.env?.[name] ?? initial[name]
}

/** For a child process. */
export function childEnv(): Variables {
  return { ...initial, ...process.env }
}

export const detectsLeaks = (): boolean => vitest.__vitest_worker__?.config?.detectAsyncLeaks === true
