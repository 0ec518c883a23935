// A patch updates a snapshot whose set of files is unchanged, as after most saves. It holds the new facts of the edited
// files, and their new links if an import has changed.
import { requestsOf, type ScannedFile } from '../scanned-file'
import type { FileSummary } from '../snapshot'
import type { Observation } from '../stamps'
import { joinFacts, TableWriter } from './table-writer'
import { factsAt, summaryAt, traitsAt, type SnapshotHeader, type FileLinks, type Tables } from './tables'

export interface PatchedFile extends ScannedFile {
  /** The file's index. */
  at: number
  linked?: FileLinks
}

export interface Patch {
  id: string
  /** The queries of the disk that resolving the new imports added. */
  observations: Observation[]
  files: { at: number; summary: FileSummary; linked?: FileLinks; end: number }[]
  facts: Uint8Array
}

/**
 * Everything in a file that decides how its imports resolve, as a string. If an edit leaves it equal, the links stay.
 */
export function linkInputs(file: ScannedFile): string {
  const requests = requestsOf(file).map((each) => [
    each.specifier,
    each.kind,
    each.typeOnly,
    each.computed,
    each.mode,
    each.filePattern,
    each.asText,
    each.names?.map(({ name, typeOnly, usedNames }) => [name, typeOnly, usedNames]),
  ])
  return JSON.stringify([requests, file.summary.ambient])
}

export function storedFile(tables: Tables, at: number): ScannedFile {
  return { summary: summaryAt(tables, at), facts: factsAt(tables, at) }
}

export function makePatch(id: string, patched: PatchedFile[], observations: Observation[] = []): Patch {
  let end = 0
  const files = patched.map(({ at, summary, linked, facts }) => ({
    at,
    summary,
    linked,
    end: (end += Buffer.byteLength(facts)),
  }))
  const facts = patched.map((file) => file.facts)
  return { id, observations, files, facts: joinFacts(facts, end) }
}

export function filesIn(patch: Patch): PatchedFile[] {
  const bytes = Buffer.from(patch.facts.buffer, patch.facts.byteOffset, patch.facts.length)
  return patch.files.map(({ at, summary, linked, end }, place, all) => {
    return { at, summary, linked, facts: bytes.subarray(all[place - 1]?.end ?? 0, end) }
  })
}

/**
 * Returns new tables with these files replaced. The old ones are not changed, since a loaded project may still use
 * them.
 */
export function withFiles(
  previous: Tables,
  files: PatchedFile[],
  header: SnapshotHeader = previous.header,
): Tables {
  const writer = new TableWriter(previous.paths, previous)
  for (const file of files.toSorted((a, b) => a.at - b.at)) {
    writer.keepUntil(file.at)
    writer.add(file, traitsAt(previous, file.at), file.linked)
  }
  writer.keepUntil(previous.paths.length)
  return writer.finish(header)
}

export function applyPatch(previous: Tables, patch: Patch): Tables {
  const observations = [...previous.header.observations, ...patch.observations]
  return withFiles(previous, filesIn(patch), { ...previous.header, id: patch.id, observations })
}
