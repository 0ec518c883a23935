// Reads environment variables, even if a test has replaced or emptied `process.env`, and Vitest's worker state.
import { sharedState } from './collections'
import { attempt } from './errors'
import { realProcess } from './lazy'

type Variables = Record<string, string | undefined>

/** The part of Vitest's state in a worker that the library reads. */
export interface VitestWorker {
  filepath?: string
  /** The running test, suite or file. */
  current?: VitestTask
  config?: {
    name?: string
    env?: Variables
    testTimeout?: number
    hookTimeout?: number
    detectAsyncLeaks?: boolean
    snapshotOptions?: { updateSnapshot?: 'all' | 'new' | 'none' }
  }
}

export interface VitestTask {
  type: string
  name: string
  file: VitestTask
  tasks?: VitestTask[]
  fails?: boolean
  result?: { state: string; errors?: unknown[] }
}

/** Undefined outside Vitest. */
export const vitestWorker = (): VitestWorker | undefined =>
  (globalThis as { __vitest_worker__?: VitestWorker }).__vitest_worker__

/** The variables when the library was first loaded, before any test ran. Deno throws here without `--allow-env`. */
const initial = sharedState('initial env', (): Variables => attempt(() => ({ ...realProcess().env })) ?? {})

/** Falls back to the `env` of Vitest's config, and then to the value at start-up. */
export function envVar(name: string): string | undefined {
  return process.env[name] ?? vitestWorker()?.config?.env?.[name] ?? initial[name]
}

/** The environment to give a child process. */
export function childEnv(): Variables {
  return { ...initial, ...process.env }
}

/** Whether Vitest runs with `detectAsyncLeaks`. */
export const detectsLeaks = (): boolean => vitestWorker()?.config?.detectAsyncLeaks === true
