// The scanner's main loop, which replies to one job after another. The parsing threads start from this module too.
import { packColumns } from '../facts/tables/columns'
import { FrameKind, type Frame } from '../facts/frames'
import type { ScanJob } from '../facts/request'
import { CannotCheckError } from '../support/errors'
import { jobs, send } from './channel'
import { StackOverflowError } from './parse/limits'
import { ParsePool } from './parse/pool'
import { serveParsing, THREAD_ARGUMENT } from './parse/thread'
import { startProgress } from './progress'
import { updateSnapshot } from './update'

/** After this long without a job the scanner exits. The rules of a spec that has just loaded a project ask sooner. */
const MAX_IDLE_MS = 3000
/** A scanner that uses more memory than this exits after its job. */
const MAX_IDLE_BYTES = 300 * 2 ** 20

async function answer(job: ScanJob, previous: Buffer, pool: ParsePool): Promise<Frame> {
  try {
    startProgress(job.lock)
    const result = await updateSnapshot(job, previous, pool)
    return { kind: 'header' in result ? FrameKind.snapshot : FrameKind.patch, body: packColumns(result) }
  } catch (error) {
    if (error instanceof StackOverflowError) return { kind: FrameKind.needsSafeMode, body: Buffer.alloc(0) }
    if (error instanceof CannotCheckError)
      return { kind: FrameKind.refusal, body: Buffer.from(error.message) }
    return { kind: FrameKind.failure, body: Buffer.from((error as Error).stack ?? String(error)) }
  }
}

async function serve(): Promise<never> {
  const pool = new ParsePool(new URL(import.meta.url))
  const leave = (): never => process.exit(0)
  // The worker is gone.
  process.stdout.on('error', leave)
  let idle: NodeJS.Timeout | undefined
  let keepAlive = false
  for await (const { body } of jobs()) {
    clearTimeout(idle)
    const end = body.indexOf('\n')
    const job = JSON.parse(body.toString('utf8', 0, end)) as ScanJob
    const frame = await answer(job, body.subarray(end + 1), pool)
    await send(frame)
    // After a failed job the threads may still be working on it, so the process cannot be reused.
    const hasFailed = frame.kind !== FrameKind.snapshot && frame.kind !== FrameKind.patch
    const mayHaveGrown = job.readInFull?.files.length !== 1
    if (hasFailed || (mayHaveGrown && process.memoryUsage.rss() > MAX_IDLE_BYTES)) break
    keepAlive ||= job.keepAlive === true
    if (!keepAlive) idle = setTimeout(leave, MAX_IDLE_MS)
  }
  return leave()
}

if (process.argv[2] === THREAD_ARGUMENT) serveParsing()
else void serve()
