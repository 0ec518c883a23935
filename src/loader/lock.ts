// A lock file that lets one test worker scan while the others wait for its result. Correctness does not depend on it:
// a worker that cannot use the lock scans anyway, which is safe because the cache is written atomically.
import { readFileSync, rmSync, writeFileSync } from 'node:fs'
import { HEARTBEAT_MS } from '../facts/request'
import { sharedState } from '../support/collections'
import { attempt } from '../support/errors'
import { statOf } from '../support/files'

const POLL_MS = 5
const MAX_SILENCE_MS = 5 * HEARTBEAT_MS

/** The locks that this thread holds. Waiting for one of them would be a deadlock. */
const heldHere = sharedState('locks', () => new Set<string>())

const codeOf = (error: unknown): string | undefined => (error as NodeJS.ErrnoException).code

function hasEnded(pid: number): boolean {
  try {
    process.kill(pid, 0)
    return false
  } catch (error) {
    return codeOf(error) === 'ESRCH'
  }
}

/** The file holds its owner's process id. The scanner touches it as a heartbeat while it works. */
export class Lock {
  #token: string | undefined

  constructor(readonly path: string) {}

  get isHeld(): boolean {
    return this.#token !== undefined
  }

  /**
   * Returns `false` if another worker holds the lock. Any other failure, such as a read-only folder, returns `true`.
   */
  take(): boolean {
    const token = `${process.pid} ${Math.random()}`
    try {
      writeFileSync(this.path, token, { flag: 'wx' })
    } catch (error) {
      return codeOf(error) !== 'EEXIST' || heldHere.has(this.path)
    }
    this.#token = token
    heldHere.add(this.path)
    return true
  }

  release(): void {
    if (this.#token === undefined) return
    this.#remove(this.#token)
    this.#token = undefined
    heldHere.delete(this.path)
  }

  /**
   * Blocks until the owner releases the lock, exits or stops its heartbeat. It adds up its sleeps, because a suite may
   * fake the clock.
   */
  wait(): void {
    const sleeper = new Int32Array(new SharedArrayBuffer(4))
    let touched: number | undefined
    for (let silence = 0; ; silence += POLL_MS) {
      const token = this.#read()
      if (token === undefined) return
      const { mtimeMs } = statOf(this.path) ?? {}
      if (mtimeMs !== touched) [touched, silence] = [mtimeMs, 0]
      const pid = Number.parseInt(token)
      if (silence > MAX_SILENCE_MS || (pid > 0 && hasEnded(pid))) return this.#remove(token)
      Atomics.wait(sleeper, 0, 0, POLL_MS)
    }
  }

  #read(): string | undefined {
    return attempt(() => readFileSync(this.path, 'utf8'))
  }

  #remove(token: string): void {
    if (this.#read() === token) attempt(() => rmSync(this.path))
  }
}
