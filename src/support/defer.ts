import { realProcess } from './lazy'

const pending = new Set<() => void>()

function runPending(): void {
  realProcess().off('exit', runPending)
  const actions = [...pending]
  pending.clear()
  for (const action of actions) action()
}

/**
 * Runs an action after the current synchronous code, or at exit if that comes first. Deferring the same function
 * twice runs it once. This uses a promise and not a timer, because a suite may have fake timers.
 */
export function defer(action: () => void): void {
  if (pending.size === 0) {
    realProcess().on('exit', runPending)
    void Promise.resolve().then(runPending)
  }
  pending.add(action)
}
