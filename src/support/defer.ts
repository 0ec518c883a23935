import { lazy } from './lazy'

// Jest gives the tests a copy of `process`, which never exits.
const host = lazy<NodeJS.Process>('node:process')
const pending = new Set<() => void>()

function runPending(): void {
  host().off('exit', runPending)
  const actions = [...pending]
  pending.clear()
  for (const action of actions) action()
}

/** Runs an action once, when the code that is running has ended. A suite's fake timers do not hold a promise up. */
export function defer(action: () => void): void {
  if (pending.size === 0) {
    host().on('exit', runPending)
    void Promise.resolve().then(runPending)
  }
  pending.add(action)
}
