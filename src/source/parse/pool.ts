// Shares the parsing among threads. Each takes the next unclaimed file until none is left.
import { once } from 'node:events'
import { writeSync } from 'node:fs'
import { availableParallelism } from 'node:os'
import { parentPort, Worker, workerData } from 'node:worker_threads'
import type { ScanJob } from '../request'
import type { ScannedFile } from '../scan/scanned-file'
import { NeedsCareError } from './limits'
import { readSource } from './read-source'

/** With fewer files, a thread costs more to start and warm up than it saves. */
const FILES_PER_THREAD = 2500
const MOST_THREADS = 4
const CAREFUL_STACK_MB = 256
const QUIET_MS = 3000

interface Batch {
  paths: string[]
  /** Shared: the index of the next unclaimed path. */
  next: Int32Array
}

type Parsed = [path: string, file: ScannedFile][]

export class ParsePool {
  readonly #workers: Worker[] = []

  constructor(
    private readonly job: ScanJob,
    private readonly script: URL,
  ) {}

  async parse(paths: string[]): Promise<Parsed> {
    if (paths.length === 0) return []
    const { careful } = this.job
    const batch: Batch = { paths, next: new Int32Array(new SharedArrayBuffer(4)) }
    const threads = Math.min(availableParallelism(), MOST_THREADS, Math.ceil(paths.length / FILES_PER_THREAD))
    const helping = Array.from({ length: careful ? 1 : threads - 1 }, (_, at) => this.#delegate(at, batch))
    const own = careful ? [] : parseBatch(this.job, batch, true)
    return own.concat(...(await Promise.all(helping)))
  }

  async #delegate(at: number, batch: Batch): Promise<Parsed> {
    const worker = (this.#workers[at] ??= new Worker(this.script, {
      workerData: this.job,
      resourceLimits: { stackSizeMb: this.job.careful ? CAREFUL_STACK_MB : undefined, codeRangeSizeMb: 64 },
    }))
    worker.postMessage(batch)
    const [parsed] = (await once(worker, 'message')) as [Parsed | undefined]
    if (!parsed) throw new NeedsCareError()
    return parsed
  }
}

/** The body of a parsing thread. */
export function serveParsing(): void {
  const job = workerData as ScanJob
  parentPort!.on('message', (batch: Batch) => {
    try {
      parentPort!.postMessage(parseBatch(job, batch, job.careful))
    } catch (error) {
      if (!(error instanceof NeedsCareError)) throw error
      parentPort!.postMessage(undefined)
    }
  })
}

let lastReport = 0

function parseBatch(job: ScanJob, { paths, next }: Batch, reportsProgress: boolean): Parsed {
  const parsed: Parsed = []
  for (let at = Atomics.add(next, 0, 1); at < paths.length; at = Atomics.add(next, 0, 1)) {
    const path = paths[at]!
    if (job.careful) writeSync(3, `\0${path}`)
    parsed.push([path, readSource(path, job)])
    if (reportsProgress && performance.now() - lastReport > QUIET_MS) {
      lastReport = performance.now()
      writeSync(2, `expect-arch: parsing ${job.request.root}, file ${at + 1} of ${paths.length}\n`)
    }
  }
  if (job.careful) writeSync(3, '\0')
  return parsed
}
