// Does the least work that brings a snapshot up to date:
// 1. If only files were edited and their imports are the same, parse them and return a patch.
// 2. If their imports changed, also resolve those (link/relink.ts).
// 3. If that could affect other files, or there is no earlier snapshot, do a full scan (build.ts).
import { readFileSync } from 'node:fs'
import { unpackColumns } from '../facts/tables/columns'
import { linkInputs, makePatch, storedFile, type Patch, type PatchedFile } from '../facts/tables/patch'
import type { PreviousSnapshot, FileToRead, ScanJob } from '../facts/request'
import type { ScannedFile } from '../facts/scanned-file'
import { digestOf } from '../facts/stamps'
import { diskPathAt, type Tables } from '../facts/tables/tables'
import { attempt } from '../support/errors'
import type { ParsePool } from './parse/pool'

/** `input` holds the previous snapshot, if the worker sent it with the job. */
export async function updateSnapshot(job: ScanJob, input: Buffer, pool: ParsePool): Promise<Patch | Tables> {
  const known = new Map<string, ScannedFile>()
  const read = async (files: FileToRead[]): Promise<PatchedFile[]> => {
    const paths = files.map(({ path }) => path)
    await pool.parse(job, paths, (path, file) => known.set(path, file))
    return files.map(({ at, path }) => ({ ...known.get(path)!, at }))
  }
  const { readInFull, previous } = job
  if (readInFull) return makePatch(readInFull.id, await read(readInFull.files))

  const edited = previous && !previous.layout ? await read(previous.edited) : undefined
  const id = digestOf(
    [previous?.id, ...(edited ?? []).map(({ at, summary }) => `${at} ${summary.digest}`)].join(),
  )
  const withNewImports = edited?.filter(
    (file, place) => linkInputs(file) !== previous!.edited[place]!.linkInputs,
  )
  if (withNewImports?.length === 0) return makePatch(id, edited!)

  const { buildTables, relink } = await import('./build')
  const tables = previous && readPrevious(previous, input)
  const observations = tables && withNewImports && relink(job.request, tables, withNewImports)
  if (observations) return makePatch(id, edited!, observations)
  if (previous?.isPartial) return makePatch(previous.id, [])

  const outdated = new Set(previous?.edited.map(({ at }) => at))
  tables?.paths.forEach((_, at) => {
    if (!outdated.has(at)) known.set(diskPathAt(tables, at), storedFile(tables, at))
  })
  return buildTables(job, known, pool)
}

/**
 * The previous snapshot. `undefined` if another process has replaced the cache file since the worker compared it with
 * the disk.
 */
function readPrevious({ id, stored }: PreviousSnapshot, input: Buffer): Tables | undefined {
  const bytes = stored ? attempt(() => readFileSync(stored)) : input
  const tables = bytes && unpackColumns<Partial<Tables>>(bytes)
  return tables?.header?.id === id ? (tables as Tables) : undefined
}
