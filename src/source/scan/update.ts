import type { ParsePool } from '../parse/pool'
import type { ScanJob } from '../request'
import { diskPathOf, type Snapshot } from '../snapshot'
import { packFacts, readingOf, requestsOf, type ScannedFile } from './scanned-file'

/** Brings a snapshot up to date, or makes the first one. Only new and edited files are parsed. */
export async function updateSnapshot(
  job: ScanJob,
  earlier: Snapshot | undefined,
  pool: ParsePool,
): Promise<Snapshot> {
  const known = new Map<string, ScannedFile>()
  if (earlier && job.changes) {
    const { index, facts } = earlier
    for (const record of index.files) {
      known.set(diskPathOf(index.root, record), {
        reading: record,
        facts: facts.subarray(record.start, record.end),
      })
    }
    let relink = job.changes.layout
    for (const path of relink ? job.changes.edited : []) known.delete(path)
    for (const [path, file] of await pool.parse(relink ? [] : job.changes.edited)) {
      relink ||= linkInputs(known.get(path)!) !== linkInputs(file)
      known.set(path, file)
    }
    // Most saves change no import, and then every link stands.
    if (!relink) {
      for (const record of index.files)
        Object.assign(record, readingOf(known.get(diskPathOf(index.root, record))!.reading))
      return {
        index,
        facts: packFacts(index.files, (record) => known.get(diskPathOf(index.root, record))!.facts),
      }
    }
  }
  const { buildSnapshot } = await import('./build')
  return buildSnapshot(job, known, pool)
}

function linkInputs(file: ScannedFile): string {
  const requests = requestsOf(file).map((each) => [each.specifier, each.kind, each.typeOnly, each.computed])
  return JSON.stringify([requests, file.reading.ambient])
}
