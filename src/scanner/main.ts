// The scanning process, and its parsing threads. Standard input holds a job on one line, then the earlier
// snapshot if it is not in the cache. Standard output gets what the exit code says. Both are used as streams:
// under a loader, such as that of Yarn's Plug'n'Play, they do not block, and a plain read or write fails with EAGAIN.
import { packColumns } from '../facts/columns'
import { ExitCode, type ScanJob } from '../facts/request'
import { CannotCheckError } from '../support/errors'
import { NeedsCareError } from './parse/limits'
import { ParsePool, serveParsing, THREAD_ARGUMENT } from './parse/pool'
import { startProgress } from './progress'
import { updateSnapshot } from './update'

async function scan(): Promise<void> {
  const input = Buffer.concat(await process.stdin.toArray())
  const end = input.indexOf('\n')
  const job = JSON.parse(input.toString('utf8', 0, end)) as ScanJob
  startProgress(job.lock)
  const result = await updateSnapshot(
    job,
    input.subarray(end + 1),
    new ParsePool(job, new URL(import.meta.url)),
  )
  finish(packColumns(result), 'header' in result ? ExitCode.snapshot : ExitCode.patch)
}

function finish(output: Buffer | string, code: number): void {
  process.stdout.write(output, () => process.exit(code))
}

if (process.argv[2] === THREAD_ARGUMENT) serveParsing()
else {
  scan().catch((error: Error) => {
    if (error instanceof NeedsCareError) finish('', ExitCode.needsCare)
    else if (error instanceof CannotCheckError) finish(error.message, ExitCode.refusal)
    else finish(error.stack ?? String(error), 1)
  })
}
