// Keeps the scanner process running between jobs, and talks to it synchronously over its pipes. A further job then
// costs about a millisecond instead of a start of Node. The scanner exits when it is idle or when this process ends.
// If anything here fails, scan.ts starts a process for that one job.
import type { ChildProcess } from 'node:child_process'
import { readSync, writeSync } from 'node:fs'
import type { Socket } from 'node:net'
import { HEAD_BYTES, headOf, kindIn, lengthIn, type Frame } from '../../facts/frames'
import { sharedState } from '../../support/collections'
import { attempt } from '../../support/errors'
import { childProcess } from '../../support/lazy'
import { detectsLeaks, envVar } from '../../support/env'
import { scannerArguments, scannerEnvironment, TIME_LIMIT_MS } from './command'

/**
 * Windows, Bun and Deno give no file descriptor for a pipe. Under Plug'n'Play a long-lived process would keep outdated
 * resolution tables. Vitest's leak detection reports the tick that `spawn` schedules.
 */
function isPossible(): boolean {
  const { bun, deno, pnp } = process.versions
  return process.platform !== 'win32' && !bun && !deno && !pnp && !detectsLeaks()
}

const SHORTEST_SLEEP_MS = 0.02
const LONGEST_SLEEP_MS = 4
/**
 * Each sleep lasts this share of the time waited so far, so a short job returns soon and a long one needs few wake-ups.
 */
const SLEEP_SHARE = 1 / 16

/** Node has no public way to read a child's pipe synchronously. A closed pipe has no handle. */
const descriptorOf = (pipe: unknown): number => (pipe as { _handle?: { fd?: number } })?._handle?.fd ?? -1

/** The state that the scanner inherits when it starts. If that changes, a new scanner is needed. */
const inheritedState = (): string =>
  JSON.stringify([attempt(() => process.cwd()), envVar('GIT_DIR'), envVar('GIT_WORK_TREE')])

class LiveScanner {
  readonly inheritedState: string = inheritedState()
  readonly #process: ChildProcess
  readonly #sleeper = new Int32Array(new SharedArrayBuffer(4))

  constructor() {
    const started = (this.#process = childProcess().spawn(process.execPath, scannerArguments(), {
      stdio: ['pipe', 'pipe', 'inherit'],
      env: scannerEnvironment(),
    }))
    if (started.pid === undefined) started.on('error', () => {})
    for (const handle of [started, started.stdin, started.stdout]) (handle as Socket | null)?.unref()
  }

  /** Sends a job and waits for the reply. On any failure it kills the process and returns `undefined`. */
  ask(job: Frame): Frame | undefined {
    const { stdin, stdout } = this.#process
    const receive = (length: number): Buffer =>
      this.#transfer(readSync, stdout, Buffer.allocUnsafeSlow(length))
    try {
      this.#transfer(writeSync, stdin, Buffer.concat([headOf(job), job.body]))
      const head = receive(HEAD_BYTES)
      return { kind: kindIn(head), body: receive(lengthIn(head)) }
    } catch {
      this.end()
      return undefined
    }
  }

  end(): void {
    if (this.#process.pid !== undefined) this.#process.kill('SIGKILL')
  }

  /**
   * Reads or writes all of `bytes`, polling the non-blocking pipe. It adds up its sleeps, because a suite may fake the
   * clock.
   */
  #transfer(move: (descriptor: number, bytes: Buffer) => number, pipe: unknown, bytes: Buffer): Buffer {
    for (let done = 0, waited = 0; done < bytes.length;) {
      try {
        const count = move(descriptorOf(pipe), bytes.subarray(done))
        if (count === 0) throw new Error('The scanner has ended.')
        done += count
        waited = 0
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code !== 'EAGAIN' || waited > TIME_LIMIT_MS) throw error
        const sleep = Math.min(SHORTEST_SLEEP_MS + waited * SLEEP_SHARE, LONGEST_SLEEP_MS)
        Atomics.wait(this.#sleeper, 0, 0, sleep)
        waited += sleep
      }
    }
    return bytes
  }
}

const current = sharedState('scanner', (): { scanner?: LiveScanner } => ({}))

/** Whether this worker has started a scanner, so that a small job is probably cheap. */
export const hasLiveScanner = (): boolean => current.scanner !== undefined

/** Sends a job to the running scanner, or to a new one. `undefined` means that the caller must run the job itself. */
export function askLiveScanner(job: Frame): Frame | undefined {
  if (!isPossible()) return undefined
  const { scanner } = current
  if (scanner?.inheritedState === inheritedState()) {
    const answer = scanner.ask(job)
    if (answer) return answer
  } else scanner?.end()
  const started = attempt(() => new LiveScanner())
  const answer = started?.ask(job)
  current.scanner = answer && started
  return answer
}
