import { noteLoad } from '../loader/ahead'
import { CacheFile, defaultCacheFolder } from '../loader/cache'
import { Details } from '../loader/details'
import { currentSnapshot } from '../loader/load'
import { toRequest, type ProjectOptions } from '../loader/options'
import { identityOf } from '../loader/refresh'
import { SnapshotFile } from '../loader/snapshot-file'
import { CannotCheckError } from '../support/errors'
import { fromNative, join } from '../support/paths'
import { Codebase } from './codebase'
import { unresolvedOf } from './imports/unresolved'

const MOST_KEPT = 16

/** Least recently used first. */
const loaded = new Map<string, { codebase: Codebase; file?: SnapshotFile }>()

/** The same codebase again, unless something on disk has changed: a process may live through many edits. */
export function openCodebase(location: string | URL, options: ProjectOptions): Codebase {
  const request = toRequest(location, options)
  const { cache = defaultCacheFolder(request.root), ignoreUnresolved, onUnresolved } = options
  if (cache !== false && typeof cache !== 'string')
    throw new CannotCheckError('The cache option takes a folder, or false.')
  const identity = identityOf(request)
  const key = `${cache} ${onUnresolved} ${ignoreUnresolved} ${identity}`
  const known = loaded.get(key)?.codebase
  const file =
    cache === false
      ? undefined
      : (loaded.get(key)?.file ??
        new SnapshotFile(new CacheFile(join(request.root, fromNative(cache)), identity)))
  if (file && !known) noteLoad(file.file)
  const snapshot = currentSnapshot(request, known?.snapshot, file)
  const codebase =
    snapshot === known?.snapshot && !known.checker.isOutdated
      ? known
      : new Codebase(snapshot, {
          ignoreUnresolved,
          onUnresolved,
          cache: file?.file,
          details: new Details(snapshot, request, file),
        })
  // Wrong options are refused at once.
  unresolvedOf(codebase)
  loaded.delete(key)
  loaded.set(key, { codebase, file })
  if (loaded.size > MOST_KEPT) loaded.delete(loaded.keys().next().value!)
  return codebase
}
