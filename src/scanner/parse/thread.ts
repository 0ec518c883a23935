// The work of each parsing thread: claim the next file of a batch and parse it, until none is left.
import { writeSync } from 'node:fs'
import type { MessagePort } from 'node:worker_threads'
import type { ScanJob } from '../../facts/request'
import type { ScannedFile } from '../../facts/scanned-file'
import { crypto, lazy } from '../../support/lazy'
import { StackOverflowError } from './limits'
import { pauseOptimizer } from './optimizer'
import { readSource } from './read-source'
import { useRawTransfer } from './syntax'

/** Loaded on demand, because loading it takes longer than parsing the one file of a typical job. */
export const threading = lazy<typeof import('node:worker_threads')>('node:worker_threads')

export const THREAD_ARGUMENT = 'thread'

/** With fewer files, skimming saves less than it costs to read some of them again. */
const FILES_TO_SKIM = 50
const FILES_PER_MESSAGE = 16

export interface Batch {
  job: ScanJob
  paths: string[]
  /** The index of the next unclaimed path, in memory that all threads share. */
  next: Int32Array
}

/** Parsed files, each with its index in the batch. `undefined` means that one overflowed the stack. */
export type ParsedFiles = [at: number, file: ScannedFile][] | undefined

export const claim = ({ next }: Batch): number => Atomics.add(next, 0, 1)

export function parseFileAt({ job, paths }: Batch, at: number): ScannedFile {
  const mayDefer =
    paths.length >= FILES_TO_SKIM && !job.safeMode && !job.readInFull && job.request.from !== 'texts'
  if (job.safeMode) writeSync(3, `\0${paths[at]}`)
  return readSource(paths[at]!, job, mayDefer)
}

export function serveParsing(): void {
  const port = threading().workerData as MessagePort
  useRawTransfer()
  crypto()
  pauseOptimizer()
  port.on('message', (batch: Batch) => {
    const files: ParsedFiles = []
    try {
      for (let at = claim(batch); at < batch.paths.length; at = claim(batch))
        if (files.push([at, parseFileAt(batch, at)]) === FILES_PER_MESSAGE) port.postMessage(files.splice(0))
      if (batch.job.safeMode) writeSync(3, '\0')
      if (files.length > 0) port.postMessage(files)
    } catch (error) {
      if (!(error instanceof StackOverflowError)) throw error
      port.postMessage(undefined)
    }
  })
}
