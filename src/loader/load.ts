import { decodeFacts } from '../facts/fact-codec'
import { applyPatch, linkInputs, storedFile, type Patch } from '../facts/patch'
import type { Earlier, LoadRequest } from '../facts/request'
import { checksumOf, decodeSnapshot, diskPathOf, encodeSnapshot, type Snapshot } from '../facts/snapshot'
import { digestOf } from '../facts/stamps'
import { CannotCheckError } from '../support/errors'
import type { CacheFile } from './cache'
import { findChanges } from './changes'
import { scanInChild } from './scan-process'

/** A digest of this library's sources and of its parsers' versions, set by the build. */
declare const BUILD_ID: string

/** The same for two requests that one snapshot can answer. */
export function identityOf(request: LoadRequest): string {
  return JSON.stringify({ ...request, texts: request.texts && Object.keys(request.texts) })
}

/** A snapshot follows from the request and from what the disk answered. */
export function fingerprintOf({ index }: Snapshot): string {
  const answers = index.observations.map(([question, path, digest]) => question + path + digest)
  return digestOf([index.key, ...answers, ...index.files.map(({ digest }) => digest)].join('\0'))
}

/** The project as it is now. This is `known` itself if nothing that it rests on has changed. */
export function currentSnapshot(request: LoadRequest, known?: Snapshot, cache?: CacheFile): Snapshot {
  // The environment can name a repository that no file on disk does.
  const key = BUILD_ID + identityOf(request) + (process.env.GIT_WORK_TREE ? process.env.GIT_DIR : '')
  const stored = known ? undefined : cache?.read()
  const previous = known ?? (stored && decodeSnapshot(stored))
  let earlier: Earlier | undefined
  cache?.prepare()
  if (previous?.index.key.startsWith(BUILD_ID)) {
    const { edited, restamped, ...changes } = findChanges(previous.index, request.texts)
    const layout = changes.layout || previous.index.key !== key
    if (!layout && edited.size === 0) {
      if (restamped) cache?.write(encodeSnapshot(previous))
      return previous
    }
    earlier = {
      layout,
      edited: Object.fromEntries(
        [...edited].map(([path, record]) => [path, layout ? '' : linkInputs(storedFile(previous, record))]),
      ),
      stored: stored && { path: cache!.path, checksum: checksumOf(stored) },
    }
  }
  const result = scanInChild(
    { request, key, earlier },
    earlier && !earlier.stored ? encodeSnapshot(previous!) : undefined,
  )
  const snapshot = 'patch' in result ? applyPatch(previous!, result.patch) : decodeSnapshot(result.bytes)
  if (!snapshot)
    throw new CannotCheckError(`Could not read ${request.location}: the scan's result is damaged.`)
  cache?.write('patch' in result ? encodeSnapshot(snapshot) : result.bytes)
  return snapshot
}

/** Reads the skimmed files in full. One that has changed since stays skimmed: its new facts belong to no snapshot yet. */
export function withDetails(request: LoadRequest, snapshot: Snapshot, cache?: CacheFile): Snapshot {
  const { key, root, files } = snapshot.index
  const skimmed = new Map(
    files.filter((record) => record.skimmed).map((record) => [diskPathOf(root, record), record]),
  )
  const { patch } = scanInChild({ request, key, details: [...skimmed.keys()] }) as { patch: Patch }
  for (const [path, record] of skimmed) {
    const { reading, facts } = patch[path]!
    const places = (encoded: Buffer | string): string => String(decodeFacts(encoded, 0, 'places'))
    const fits =
      reading.digest === record.digest &&
      !reading.fault &&
      places(facts) === places(storedFile(snapshot, record).facts)
    if (!fits) delete patch[path]
  }
  const detailed = applyPatch(snapshot, patch)
  cache?.write(encodeSnapshot(detailed))
  return detailed
}
