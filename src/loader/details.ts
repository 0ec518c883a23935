// A large project's files are first only skimmed for their imports. A rule that needs more has them read in full.
import { decodeFacts } from '../facts/fact-codec'
import { applyPatch, type Patch, type PatchedFile } from '../facts/tables/patch'
import type { LoadRequest } from '../facts/request'
import { digestAt, diskPathAt, factsAt, traitsAt, type Tables } from '../facts/tables/tables'
import { scanInChild } from './scan-process'
import type { SnapshotFile } from './snapshot-file'

/** A file that has changed since the load stays skimmed: its new facts belong to no snapshot yet. */
export function withDetails(
  request: LoadRequest,
  skimmed: Tables,
  wanted: readonly number[],
  cache?: SnapshotFile,
): Tables {
  const { id, key } = skimmed.header
  let tables = skimmed
  const missingIn = (each: Tables): number[] => wanted.filter((at) => traitsAt(each, at).skimmed)
  const places = (facts: Buffer | string): string => String(decodeFacts(facts, 'places'))
  const fits = ({ at, reading, facts }: PatchedFile): boolean =>
    reading.digest === digestAt(tables, at) && !reading.fault && places(facts) === places(factsAt(tables, at))

  const scan = (): Tables => {
    const files = missingIn(tables).map((at) => ({ at, path: diskPathAt(tables, at) }))
    const lock = cache?.lock.isHeld ? cache.lock.path : undefined
    const { patch } = scanInChild({ request, key, lock, details: { id, files } }) as { patch: Patch }
    const detailed = applyPatch(tables, patch, fits)
    cache?.write(detailed)
    return detailed
  }
  const adopt = (others: Tables): Tables | undefined => {
    const losesNone = (_: string, at: number): boolean =>
      traitsAt(tables, at).skimmed === true || !traitsAt(others, at).skimmed
    if (others.header.id !== id || !tables.paths.every(losesNone)) return undefined
    tables = others
    return missingIn(others).length === 0 ? others : undefined
  }
  return cache ? cache.share(adopt, scan) : scan()
}
