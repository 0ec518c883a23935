import { CacheFile, defaultCacheFolder } from '../loader/cache'
import { CannotCheckError } from '../support/errors'
import { currentSnapshot, identityOf, withDetails } from '../loader/load'
import { toRequest, type ProjectOptions } from '../loader/options'
import { fromNative, join } from '../support/paths'
import { Codebase } from './codebase'
import type { RuleMaker } from '../language/rules/contracts'
import { Project } from '../language/subjects/project'

const MOST_KEPT = 16

/** Least recently used first. */
const loaded = new Map<string, Project>()

/** The same project again, unless something on disk has changed: a process may live through many edits. */
export function openProject(location: string | URL, options: ProjectOptions, rules: RuleMaker): Project {
  const request = toRequest(location, options)
  const { cache = defaultCacheFolder(request.root), ignoreUnresolved, onUnresolved } = options
  if (cache !== false && typeof cache !== 'string')
    throw new CannotCheckError('The cache option takes a folder, or false.')
  const identity = identityOf(request)
  const key = `${cache} ${onUnresolved} ${ignoreUnresolved} ${identity}`
  const known = loaded.get(key)
  const file = cache === false ? undefined : new CacheFile(join(request.root, fromNative(cache)), identity)
  const snapshot = currentSnapshot(request, known?.codebase.snapshot, file)
  const project =
    snapshot === known?.codebase.snapshot
      ? known
      : new Project(
          new Codebase(snapshot, rules, {
            ignoreUnresolved,
            onUnresolved,
            withDetails: (skimmed) => withDetails(request, skimmed, file),
          }),
        )
  loaded.delete(key)
  loaded.set(key, project)
  if (loaded.size > MOST_KEPT) loaded.delete(loaded.keys().next().value!)
  return project
}
