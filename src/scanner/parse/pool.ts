// Spreads the parsing of many files over threads, which stay alive for later jobs.
import type { MessagePort } from 'node:worker_threads'
import type { ScanJob } from '../../facts/request'
import type { ScannedFile } from '../../facts/scanned-file'
import { lazy } from '../../support/lazy'
import { reportParsing } from '../progress'
import { StackOverflowError } from './limits'
import { pauseOptimizer, resumeOptimizerIfDue } from './optimizer'
import { useRawTransfer } from './syntax'
import { claim, parseFileAt, THREAD_ARGUMENT, threading, type Batch, type ParsedFiles } from './thread'

const os = lazy<typeof import('node:os')>('node:os')

/** For fewer files than this, threads and the parser's raw transfer cost more to start than they save. */
const MIN_FILES_FOR_SPEEDUPS = 8
/** With fewer files, a thread costs more to start and warm up than it saves. */
const FILES_PER_THREAD = 250
const MAX_THREADS = 4
const SAFE_MODE_STACK_MB = 256

export type OnFile = (path: string, file: ScannedFile) => void

function helperCount({ safeMode }: ScanJob, files: number): number {
  if (safeMode) return 1
  const threads = Math.ceil(files / FILES_PER_THREAD)
  return threads > 1 ? Math.min(os().availableParallelism(), MAX_THREADS, threads) - 1 : 0
}

export class ParsePool {
  readonly #ports: MessagePort[] = []
  readonly #failures: Promise<never>[] = []
  #parsed = 0

  constructor(private readonly script: URL) {}

  /**
   * Parses the files and calls `onFile` for each, in any order. This thread parses too, and between two files handles
   * the others' results.
   */
  async parse(job: ScanJob, paths: string[], onFile: OnFile): Promise<void> {
    if (paths.length === 0) return
    const batch: Batch = { job, paths, next: new Int32Array(new SharedArrayBuffer(4)) }
    const helpers = this.#helpersFor(job, paths.length)
    for (const port of helpers) port.postMessage(batch)

    let done = 0
    const receive = (files: ParsedFiles): void => {
      if (!files) throw new StackOverflowError()
      for (const [at, file] of files) onFile(paths[at]!, file)
      if (paths.length >= MIN_FILES_FOR_SPEEDUPS) resumeOptimizerIfDue()
      reportParsing(job.request.root, (done += files.length), paths.length)
    }
    for (let at = job.safeMode ? Infinity : claim(batch); at < paths.length; at = claim(batch)) {
      receive([[at, parseFileAt(batch, at)]])
      for (const port of helpers)
        for (let got; (got = threading().receiveMessageOnPort(port));) receive(got.message as ParsedFiles)
    }
    if (done === paths.length) return
    const rest = new Promise<void>((resolve, reject) => {
      const listen = (files: ParsedFiles): void => {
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

  /** Starts the threads that this many files will need. It is called early, while files are still being listed. */
  expect(job: ScanJob, files: number): void {
    const count = helperCount(job, files)
    while (this.#ports.length < count) this.#start(job.safeMode)
  }

  #helpersFor(job: ScanJob, files: number): MessagePort[] {
    this.expect(job, files)
    if (this.#parsed < MIN_FILES_FOR_SPEEDUPS && (this.#parsed += files) >= MIN_FILES_FOR_SPEEDUPS) {
      useRawTransfer()
      if (this.#ports.length === 0) pauseOptimizer()
    }
    return job.safeMode || files >= MIN_FILES_FOR_SPEEDUPS ? this.#ports : []
  }

  #start(safeMode: boolean): void {
    const { port1, port2 } = new (threading().MessageChannel)()
    const worker = new (threading().Worker)(this.script, {
      argv: [THREAD_ARGUMENT],
      // Do not pipe the thread's output: that would make this process's output non-blocking, and break its synchronous
      // writes.
      stdout: true,
      stderr: true,
      workerData: port2,
      transferList: [port2],
      resourceLimits: { stackSizeMb: safeMode ? SAFE_MODE_STACK_MB : undefined, codeRangeSizeMb: 64 },
    })
    const failure = new Promise<never>((_, reject) => worker.on('error', reject))
    // A thread that fails before it has claimed a file costs only time.
    failure.catch(() => {})
    this.#failures.push(failure)
    this.#ports.push(port1)
  }
}
