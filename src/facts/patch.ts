// Most saves change no import. Every link then stands, and a scan gives only the edited files' new facts.
import { packFacts, readingOf, requestsOf, type ScannedFile } from './scanned-file'
import { diskPathOf, type FileRecord, type Snapshot } from './snapshot'

/** By absolute path. */
export type Patch = Record<string, ScannedFile>

/** All in a file that decides where imports lead. */
export function linkInputs(file: ScannedFile): string {
  const requests = requestsOf(file).map((each) => [
    each.specifier,
    each.kind,
    each.typeOnly,
    each.computed,
    each.mode,
    each.reach,
    each.asText,
  ])
  return JSON.stringify([requests, file.reading.ambient])
}

export function storedFile({ facts }: Snapshot, record: FileRecord): ScannedFile {
  return { reading: record, facts: facts.subarray(record.start, record.end) }
}

/** The earlier snapshot stays as it is: a project that was loaded from it may still be in use. */
export function applyPatch(earlier: Snapshot, patch: Patch): Snapshot {
  const { index } = earlier
  const patchOf = (record: FileRecord): ScannedFile | undefined => patch[diskPathOf(index.root, record)]
  const files = index.files.map((record) => {
    const edited = patchOf(record)
    return edited ? { ...record, ...readingOf(edited.reading) } : { ...record }
  })
  const facts = packFacts(files, (record) => (patchOf(record) ?? storedFile(earlier, record)).facts)
  return { index: { ...index, files }, facts }
}
