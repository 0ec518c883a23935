// Checks that must wait until every test of a file has run.
import { currentSpec } from '../src/report/ci/environment'
import { sharedState } from '../src/support/collections'
import { messageOf } from '../src/support/errors'
import { realProcess } from '../src/support/lazy'
import { print } from '../src/support/notices'

/** Returns a failure message, or undefined if it passes. */
export type LateCheck = () => string | undefined

/** The postponed checks of each test file that is running. */
const postponed = (): Map<string, LateCheck[]> => sharedState('late checks', () => new Map())

function runPostponed(path: string): string | undefined {
  const checks = postponed().get(path) ?? []
  postponed().delete(path)
  const failures = checks.flatMap((check) => {
    try {
      return check() ?? []
    } catch (error) {
      return messageOf(error)
    }
  })
  return failures.join('\n\n') || undefined
}

/** Runs the postponed checks in an `afterAll` of Vitest or Jest. A failure is reported for the test file as a whole. */
export function watchFileEnd(afterAll: (hook: () => void) => void): void {
  const { path } = currentSpec()
  if (postponed().has(path)) return
  postponed().set(path, [])
  afterAll(() => {
    const failure = runPostponed(path)
    if (failure) throw Object.assign(new Error(failure), { stack: `Error: ${failure}` })
  })
}

/** Runs the postponed checks when the process ends, as under `node --test`. A failure sets the exit code. */
export function watchProcessEnd(path: string): void {
  if (postponed().has(path)) return
  postponed().set(path, [])
  const end = (): void => {
    const failure = runPostponed(path)
    if (!failure) return
    print(failure)
    realProcess().exitCode ||= 1
  }
  realProcess().once('beforeExit', end).prependOnceListener('exit', end)
}

/** Postpones a check to the end of a test file. Returns false if nothing is watching for that end. */
export function atFileEnd(path: string, check: LateCheck): boolean {
  return postponed().get(path)?.push(check) !== undefined
}
