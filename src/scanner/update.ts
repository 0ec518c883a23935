import { readFileSync } from 'node:fs'
import { linkInputs, storedFile, type Patch } from '../facts/patch'
import type { ScanJob } from '../facts/request'
import type { ScannedFile } from '../facts/scanned-file'
import { checksumOf, decodeSnapshot, diskPathOf, type Snapshot } from '../facts/snapshot'
import { attempt } from '../support/errors'
import type { ParsePool } from './parse/pool'

/** Brings a snapshot up to date, or makes the first one. Only new and edited files are parsed. */
export async function updateSnapshot(
  job: ScanJob,
  input: Buffer,
  pool: ParsePool,
): Promise<{ patch: Patch } | Snapshot> {
  const { edited = {}, layout = true } = job.earlier ?? {}
  const parsed = await pool.parse(job.details ?? (layout ? [] : Object.keys(edited)))
  if (job.details || (!layout && parsed.every(([path, file]) => linkInputs(file) === edited[path])))
    return {
      patch: Object.fromEntries(parsed.map(([path, { reading, facts }]) => [path, { reading, facts }])),
    }

  const known = new Map<string, ScannedFile>(parsed)
  const earlier = readEarlier(job, input)
  for (const record of earlier?.index.files ?? []) {
    const path = diskPathOf(earlier!.index.root, record)
    if (!(path in edited)) known.set(path, storedFile(earlier!, record))
  }
  const { buildSnapshot } = await import('./build')
  return buildSnapshot(job, known, pool)
}

/** If another process has replaced the cache file meanwhile, the job's edits do not describe it. */
function readEarlier({ earlier }: ScanJob, input: Buffer): Snapshot | undefined {
  const stored = earlier?.stored
  if (!stored) return decodeSnapshot(input)
  const bytes = attempt(() => readFileSync(stored.path))
  const snapshot = bytes && decodeSnapshot(bytes)
  return snapshot && checksumOf(bytes) === stored.checksum ? snapshot : undefined
}
