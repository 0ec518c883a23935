import type { CacheFile } from './cache'
import { findChanges } from './changes'
import { CannotCheckError } from './errors'
import type { LoadRequest } from './request'
import { scanInChild, type Earlier } from './scan-process'
import { decodeSnapshot, encodeSnapshot, type Snapshot } from './snapshot'

/** A digest of this library's sources and of its parsers' versions, set by the build. */
declare const BUILD_ID: string

/** The same for two requests that one snapshot can answer. */
export function identityOf(request: LoadRequest): string {
  return JSON.stringify({ ...request, texts: request.texts && Object.keys(request.texts) })
}

/** The project as it is now. This is `known` itself if nothing that it rests on has changed. */
export function currentSnapshot(request: LoadRequest, known?: Snapshot, cache?: CacheFile): Snapshot {
  const key = BUILD_ID + identityOf(request)
  const stored = known ? undefined : cache?.read()
  const previous = known ?? (stored && decodeSnapshot(stored))
  let earlier: Earlier | undefined

  cache?.prepare()
  if (previous?.index.key.startsWith(BUILD_ID)) {
    const changes = findChanges(previous.index, request.texts)
    changes.layout ||= previous.index.key !== key
    if (!changes.layout && changes.edited.length === 0) {
      if (changes.restamped) cache?.write(encodeSnapshot(previous))
      return previous
    }
    earlier = { changes, bytes: stored && !changes.restamped ? stored : encodeSnapshot(previous) }
  }

  const bytes = scanInChild(request, key, earlier)
  const snapshot = decodeSnapshot(bytes)
  if (!snapshot)
    throw new CannotCheckError(`Could not read ${request.location}: the scan's result is damaged.`)
  cache?.write(bytes)
  return snapshot
}
