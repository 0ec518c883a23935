// The scanning process, and its parsing threads. Standard input holds a job on one line, then the earlier
// snapshot if there is one. Standard output gets the new snapshot, or the reason why there is none.
import { isMainThread } from 'node:worker_threads'
import { CannotCheckError } from '../errors'
import { NeedsCareError } from '../parse/limits'
import { ParsePool, serveParsing } from '../parse/pool'
import { ExitCode, type ScanJob } from '../request'
import { decodeSnapshot, encodeSnapshot } from '../snapshot'
import { updateSnapshot } from './update'

async function scan(): Promise<Buffer> {
  const chunks: Buffer[] = []
  for await (const chunk of process.stdin) chunks.push(chunk as Buffer)
  const input = Buffer.concat(chunks)
  const end = input.indexOf('\n')
  const job = JSON.parse(input.toString('utf8', 0, end)) as ScanJob
  const pool = new ParsePool(job, new URL(import.meta.url))
  return encodeSnapshot(await updateSnapshot(job, decodeSnapshot(input.subarray(end + 1)), pool))
}

function finish(output: Buffer | string, code: number): void {
  process.stdout.write(output, () => process.exit(code))
}

if (isMainThread) {
  scan().then(
    (snapshot) => finish(snapshot, 0),
    (error: Error) => {
      if (error instanceof NeedsCareError) finish('', ExitCode.needsCare)
      else if (error instanceof CannotCheckError) finish(error.message, ExitCode.refusal)
      else finish(error.stack ?? String(error), 1)
    },
  )
} else {
  serveParsing()
}
