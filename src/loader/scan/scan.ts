// Runs a job in the scanner process. If the scanner crashes or overflows its stack, the job runs again in safe mode,
// where the scanner names each file before it parses it. A file that still crashes it is reported as unreadable.
import type { SpawnSyncReturns } from 'node:child_process'
import { unpackColumns } from '../../facts/tables/columns'
import { frameIn, headOf, FrameKind, type Frame } from '../../facts/frames'
import type { ScanJob, ScanTask } from '../../facts/request'
import type { Patch } from '../../facts/tables/patch'
import type { Tables } from '../../facts/tables/tables'
import { CannotCheckError } from '../../support/errors'
import { childProcess } from '../../support/lazy'
import { scannerArguments, scannerEnvironment, TIME_LIMIT_MS } from './command'
import { askLiveScanner } from './live-scanner'

const MAX_CRASHES = 20

export type ScanResult = { tables: Tables; bytes: Buffer } | { patch: Patch }

export function scanInChild(task: ScanTask, previous?: Buffer): ScanResult {
  const job: ScanJob = { ...task, safeMode: false, crashingFiles: {} }
  const failure = (reason: unknown): Error =>
    new CannotCheckError(`Could not read ${job.request.location}: the scanning process failed (${reason}).`)

  let answer = askLiveScanner(frameOf(job, previous))
  // A live scanner may outlive an upgrade of this package, whose files it then cannot load.
  if (answer?.kind === FrameKind.failure) answer = undefined
  for (let crashes = 0; !answer || answer.kind === FrameKind.needsSafeMode; crashes++) {
    job.safeMode ||= answer !== undefined
    const { stdout, output, error, signal, status } = runOnce(frameOf(job, previous))
    // Deno gives neither output nor an error where it may not start a process.
    if (!error && !stdout) throw failure('it could not be started')
    answer = error ? undefined : frameIn(stdout)
    if (answer && answer.kind !== FrameKind.needsSafeMode) break
    const lastFile = output?.[3]?.toString().split('\0').at(-1)
    const crashed = !error && signal !== 'SIGKILL' && status !== 1
    if (!crashed || crashes > MAX_CRASHES || (job.safeMode && !lastFile))
      throw failure(error?.message ?? signal ?? status)
    if (lastFile) job.crashingFiles[lastFile] = 'is too deeply nested for the parser'
    job.safeMode = true
  }

  const { kind, body } = answer
  if (kind === FrameKind.refusal) throw new CannotCheckError(body.toString())
  if (kind === FrameKind.failure) throw failure(body)
  const result = unpackColumns(body)
  if (!result) throw failure('its result is damaged')
  return kind === FrameKind.patch ? { patch: result as Patch } : { tables: result as Tables, bytes: body }
}

function frameOf(job: ScanJob, previous: Buffer | undefined): Frame {
  const line = Buffer.from(`${JSON.stringify(job)}\n`)
  return { kind: FrameKind.job, body: previous ? Buffer.concat([line, previous]) : line }
}

function runOnce(job: Frame): SpawnSyncReturns<Buffer> {
  return childProcess().spawnSync(process.execPath, scannerArguments(), {
    input: Buffer.concat([headOf(job), job.body]),
    stdio: ['pipe', 'pipe', 'inherit', 'pipe'],
    env: scannerEnvironment(),
    maxBuffer: Infinity,
    timeout: TIME_LIMIT_MS,
    windowsHide: true,
  })
}
