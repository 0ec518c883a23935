// Checks that must wait until every test of a file has run.
import { currentSpec } from '../src/report/ci/environment'
import { sharedState } from '../src/support/collections'
import { messageOf } from '../src/support/errors'
import { lazy } from '../src/support/lazy'
import { print } from '../src/support/notices'

/** Gives its failure's message. */
export type LateCheck = () => string | undefined

const host = lazy<NodeJS.Process>('node:process')

/** By test file, from its set-up to its end. */
const waiting = (): Map<string, LateCheck[]> => sharedState('late checks', () => new Map())

function finish(path: string): string | undefined {
  const checks = waiting().get(path) ?? []
  waiting().delete(path)
  const failures = checks.flatMap((check) => {
    try {
      return check() ?? []
    } catch (error) {
      return messageOf(error)
    }
  })
  return failures.join('\n\n') || undefined
}

/** For the set-up of Vitest and Jest. A failure is then one of the test file. */
export function watchFileEnd(afterAll: (hook: () => void) => void): void {
  const { path } = currentSpec()
  if (waiting().has(path)) return
  waiting().set(path, [])
  afterAll(() => {
    const failure = finish(path)
    if (failure) throw Object.assign(new Error(failure), { stack: `Error: ${failure}` })
  })
}

/** For a test file that is the script of its process, as under `node --test`. A failure then sets the exit code. */
export function watchProcessEnd(path: string): void {
  if (waiting().has(path)) return
  waiting().set(path, [])
  const end = (): void => {
    const failure = finish(path)
    if (!failure) return
    print(failure)
    host().exitCode ||= 1
  }
  host().once('beforeExit', end).prependOnceListener('exit', end)
}

/** False if nothing will tell of that file's end. */
export function atFileEnd(path: string, check: LateCheck): boolean {
  return waiting().get(path)?.push(check) !== undefined
}
