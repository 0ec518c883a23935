// Shares the parsing among threads. Each takes the next unclaimed file until none is left.
import { writeSync } from 'node:fs'
import type { Worker } from 'node:worker_threads'
import type { ScanJob } from '../../facts/request'
import type { ScannedFile } from '../../facts/scanned-file'
import { attempt } from '../../support/errors'
import { lazy } from '../../support/lazy'
import { NeedsCareError } from './limits'
import { readSource } from './read-source'
import { useRawTransfer } from './syntax'

// After a save there is one file to parse, and these would take longer to load than it does.
const events = lazy<typeof import('node:events')>('node:events')
const os = lazy<typeof import('node:os')>('node:os')
const threading = lazy<typeof import('node:worker_threads')>('node:worker_threads')
const v8 = lazy<typeof import('node:v8')>('node:v8')

export const THREAD_ARGUMENT = 'thread'

/** With fewer files, nothing that speeds up parsing wins back its start. */
const FEW_FILES = 8
/** With fewer files, a thread costs more to start and warm up than it saves. */
const FILES_PER_THREAD = 2500
/** With fewer files, skimming saves less than the second scan costs that it may need. */
const FILES_TO_SKIM = 300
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
    const isMany = paths.length >= FEW_FILES
    if (isMany) prepareForMany()
    const threads = isMany
      ? Math.min(os().availableParallelism(), MOST_THREADS, Math.ceil(paths.length / FILES_PER_THREAD))
      : 1
    const helping = Array.from({ length: careful ? 1 : threads - 1 }, (_, at) => this.#delegate(at, batch))
    const own = careful ? [] : parseBatch(this.job, batch, true)
    return own.concat(...(await Promise.all(helping)))
  }

  async #delegate(at: number, batch: Batch): Promise<Parsed> {
    const worker = (this.#workers[at] ??= new (threading().Worker)(this.script, {
      argv: [THREAD_ARGUMENT],
      // Piping these would make the process's own output non-blocking, which its synchronous writes cannot bear.
      stdout: true,
      stderr: true,
      workerData: this.job,
      resourceLimits: { stackSizeMb: this.job.careful ? CAREFUL_STACK_MB : undefined, codeRangeSizeMb: 64 },
    }))
    worker.postMessage(batch)
    const [parsed] = (await events().once(worker, 'message')) as [Parsed | undefined]
    if (!parsed) throw new NeedsCareError()
    return parsed
  }
}

function prepareForMany(): void {
  useRawTransfer()
  // Inlining the deserializer's mutual recursion costs V8's optimizer more time than a scan can win back.
  if (!process.versions.bun) v8().setFlagsFromString('--no-turbo-inlining')
}

/** The body of a parsing thread. */
export function serveParsing(): void {
  const { parentPort, workerData } = threading()
  const job = workerData as ScanJob
  useRawTransfer()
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
  const maySkim = paths.length >= FILES_TO_SKIM && !job.careful && !job.details && !job.request.texts
  for (let at = Atomics.add(next, 0, 1); at < paths.length; at = Atomics.add(next, 0, 1)) {
    const path = paths[at]!
    if (job.careful) writeSync(3, `\0${path}`)
    parsed.push([path, readSource(path, job, maySkim)])
    if (reportsProgress && performance.now() - lastReport > QUIET_MS) {
      lastReport = performance.now()
      attempt(() =>
        writeSync(2, `expect-arch: parsing ${job.request.root}, file ${at + 1} of ${paths.length}\n`),
      )
    }
  }
  if (job.careful) writeSync(3, '\0')
  return parsed
}
