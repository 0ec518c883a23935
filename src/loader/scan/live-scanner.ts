// A scanner that stays for further jobs, and is asked synchronously. It ends by itself when it is left idle, or when
// this process ends. Whenever it fails, the job goes to a scanner of its own.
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
 * Windows' pipes and other runtimes have no descriptors to read, and Plug'n'Play's tables would go stale in it.
 * Vitest takes the tick that `spawn` schedules for a leak.
 */
function isPossible(): boolean {
  const { bun, deno, pnp } = process.versions
  return process.platform !== 'win32' && !bun && !deno && !pnp && !detectsLeaks()
}

const SHORTEST_SLEEP_MS = 0.02
const LONGEST_SLEEP_MS = 4
/** A sleep is this part of the wait so far, so a short job is answered soon and a long one costs few wake-ups. */
const SLEEP_SHARE = 1 / 16

/** Node has no public way to read a child's pipe synchronously. A closed pipe has no handle. */
const descriptorOf = (pipe: unknown): number => (pipe as { _handle?: { fd?: number } })?._handle?.fd ?? -1

/** All that a scan takes from its process, and not from its job. */
const surroundings = (): string =>
  JSON.stringify([attempt(() => process.cwd()), envVar('GIT_DIR'), envVar('GIT_WORK_TREE')])

class LiveScanner {
  readonly surroundings: string = surroundings()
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

  /** Nothing if it fails, and then it is ended. */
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

  /** The pipes do not block. It counts its own sleeps, since a suite may fake the clock. */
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

const latest = sharedState('scanner', (): { scanner?: LiveScanner } => ({}))

/** Whether this worker has started one. A small job then costs no start of a process, or seldom. */
export const hasLiveScanner = (): boolean => latest.scanner !== undefined

export function askLiveScanner(job: Frame): Frame | undefined {
  if (!isPossible()) return undefined
  const { scanner } = latest
  if (scanner?.surroundings === surroundings()) {
    const answer = scanner.ask(job)
    if (answer) return answer
  } else scanner?.end()
  const started = attempt(() => new LiveScanner())
  const answer = started?.ask(job)
  latest.scanner = answer && started
  return answer
}
