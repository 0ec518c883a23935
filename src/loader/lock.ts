// Lets one of many workers scan while the others wait for its result. It only saves work: whenever it is in doubt,
// a worker scans for itself, and the cache's atomic writes keep that safe.
import { readFileSync, rmSync, writeFileSync } from 'node:fs'
import { SIGN_OF_LIFE_MS } from '../facts/request'
import { sharedState } from '../support/collections'
import { attempt } from '../support/errors'
import { statOf } from '../support/files'

const POLL_MS = 5
const MOST_SILENCE_MS = 5 * SIGN_OF_LIFE_MS

/** Waiting for a lock that this thread holds would keep it from ever letting go. */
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

/** A file that names its holder's process. The scanner touches it as long as it works. */
export class Lock {
  #mark: string | undefined

  constructor(readonly path: string) {}

  get isHeld(): boolean {
    return this.#mark !== undefined
  }

  /** `false` only where there is another holder to wait for. */
  take(): boolean {
    const mark = `${process.pid} ${Math.random()}`
    try {
      writeFileSync(this.path, mark, { flag: 'wx' })
    } catch (error) {
      return codeOf(error) !== 'EEXIST' || heldHere.has(this.path)
    }
    this.#mark = mark
    heldHere.add(this.path)
    return true
  }

  release(): void {
    if (this.#mark === undefined) return
    this.#remove(this.#mark)
    this.#mark = undefined
    heldHere.delete(this.path)
  }

  /** Until the holder lets go, ends or falls silent. It counts its own sleeps, since a suite may fake the clock. */
  wait(): void {
    const sleeper = new Int32Array(new SharedArrayBuffer(4))
    let touched: number | undefined
    for (let silence = 0; ; silence += POLL_MS) {
      const mark = this.#read()
      if (mark === undefined) return
      const { mtimeMs } = statOf(this.path) ?? {}
      if (mtimeMs !== touched) [touched, silence] = [mtimeMs, 0]
      const pid = Number.parseInt(mark)
      if (silence > MOST_SILENCE_MS || (pid > 0 && hasEnded(pid))) return this.#remove(mark)
      Atomics.wait(sleeper, 0, 0, POLL_MS)
    }
  }

  #read(): string | undefined {
    return attempt(() => readFileSync(this.path, 'utf8'))
  }

  #remove(mark: string): void {
    if (this.#read() === mark) attempt(() => rmSync(this.path))
  }
}
