// Shares the parsing among threads. Each takes the next unclaimed file until none is left.
import { writeSync } from 'node:fs'
import type { MessagePort } from 'node:worker_threads'
import type { ScanJob } from '../../facts/request'
import type { ScannedFile } from '../../facts/scanned-file'
import { lazy } from '../../support/lazy'
import { reportParsing } from '../progress'
import { NeedsCareError } from './limits'
import { readSource } from './read-source'
import { useRawTransfer } from './syntax'

// After a save there is one file to parse, and these would take longer to load than it does.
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
const FILES_PER_MESSAGE = 16
const MOST_THREADS = 4
const CAREFUL_STACK_MB = 256

interface Batch {
  paths: string[]
  /** Shared: the index of the next unclaimed path. */
  next: Int32Array
}

/** Files by their index in the batch, or nothing if one needs care. */
type Message = [at: number, file: ScannedFile][] | undefined

const claim = ({ next }: Batch): number => Atomics.add(next, 0, 1)

function read(job: ScanJob, { paths }: Batch, at: number): ScannedFile {
  const maySkim = paths.length >= FILES_TO_SKIM && !job.careful && !job.details && !job.request.texts
  if (job.careful) writeSync(3, `\0${paths[at]}`)
  return readSource(paths[at]!, job, maySkim)
}

export class ParsePool {
  readonly #ports: MessagePort[] = []
  readonly #failures: Promise<never>[] = []

  constructor(
    private readonly job: ScanJob,
    private readonly script: URL,
  ) {}

  /** Hands each file to `take` when it is read. This thread parses only while no other's result waits for that. */
  async parse(paths: string[], take: (path: string, file: ScannedFile) => void): Promise<void> {
    if (paths.length === 0) return
    const { job } = this
    const batch: Batch = { paths, next: new Int32Array(new SharedArrayBuffer(4)) }
    const helpers = this.#helpersFor(paths.length)
    for (const port of helpers) port.postMessage(batch)

    let done = 0
    const receive = (files: Message): void => {
      if (!files) throw new NeedsCareError()
      for (const [at, file] of files) take(paths[at]!, file)
      reportParsing(job.request.root, (done += files.length), paths.length)
    }
    for (let at = job.careful ? Infinity : claim(batch); at < paths.length; at = claim(batch)) {
      receive([[at, read(job, batch, at)]])
      for (const port of helpers)
        for (let got; (got = threading().receiveMessageOnPort(port));) receive(got.message as Message)
    }
    if (done === paths.length) return
    const rest = new Promise<void>((resolve, reject) => {
      const listen = (files: Message): void => {
        try {
          receive(files)
          if (done === paths.length) resolve()
        } catch (error) {
          reject(error)
        }
      }
      for (const port of helpers) port.on('message', listen)
    })
    await Promise.race([rest, ...this.#failures])
    for (const port of helpers) port.removeAllListeners('message')
  }

  #helpersFor(files: number): MessagePort[] {
    const isMany = files >= FEW_FILES
    if (isMany) prepareForMany()
    const threads = isMany
      ? Math.min(os().availableParallelism(), MOST_THREADS, Math.ceil(files / FILES_PER_THREAD))
      : 1
    const count = this.job.careful ? 1 : threads - 1
    while (this.#ports.length < count) this.#start()
    return this.#ports.slice(0, count)
  }

  #start(): void {
    const { port1, port2 } = new (threading().MessageChannel)()
    const worker = new (threading().Worker)(this.script, {
      argv: [THREAD_ARGUMENT],
      // Piping these would make the process's own output non-blocking, which its synchronous writes cannot bear.
      stdout: true,
      stderr: true,
      workerData: { job: this.job, port: port2 },
      transferList: [port2],
      resourceLimits: { stackSizeMb: this.job.careful ? CAREFUL_STACK_MB : undefined, codeRangeSizeMb: 64 },
    })
    const failure = new Promise<never>((_, reject) => worker.on('error', reject))
    // A thread that fails before it has claimed a file costs only time.
    failure.catch(() => {})
    this.#failures.push(failure)
    this.#ports.push(port1)
  }
}

function prepareForMany(): void {
  useRawTransfer()
  // Inlining the deserializer's mutual recursion costs V8's optimizer more time than a scan can win back.
  if (!process.versions.bun) v8().setFlagsFromString('--no-turbo-inlining')
}

/** The body of a parsing thread. */
export function serveParsing(): void {
  const { job, port } = threading().workerData as { job: ScanJob; port: MessagePort }
  useRawTransfer()
  port.on('message', (batch: Batch) => {
    const files: Message = []
    try {
      for (let at = claim(batch); at < batch.paths.length; at = claim(batch))
        if (files.push([at, read(job, batch, at)]) === FILES_PER_MESSAGE) port.postMessage(files.splice(0))
      if (job.careful) writeSync(3, '\0')
      if (files.length > 0) port.postMessage(files)
    } catch (error) {
      if (!(error instanceof NeedsCareError)) throw error
      port.postMessage(undefined)
    }
  })
}
