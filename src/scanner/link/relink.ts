// Resolves the imports of a few edited files, and leaves all other links as they are.
import type { PatchedFile } from '../../facts/tables/patch'
import type { LoadRequest } from '../../facts/request'
import { isScanned } from '../../facts/scanned-file'
import type { Observation } from '../../facts/stamps'
import { diskPathAt, traitsAt, type Tables } from '../../facts/tables/tables'
import { lowerBound } from '../../support/collections'
import { storedPath } from '../../support/paths'
import { mountedName } from '../discover/file-tree'
import { Linker, type ProjectLookup } from './linker'

/**
 * Sets the links of each file, and returns the observations of the disk that the snapshot lacks. Returns `undefined` if
 * a full scan is needed: when the edits may add a file to the project, remove one, or change where other imports lead.
 */
export function relink(
  request: LoadRequest,
  tables: Tables,
  files: PatchedFile[],
): Observation[] | undefined {
  const { root, ambient, mounts, others, observations } = tables.header
  const nameOf = (real: string): string => storedPath(root, mountedName(root, mounts, real))
  const indexOf = (real: string): number | undefined => {
    const at = indexInSorted(tables.paths, nameOf(real))
    return at !== undefined && diskPathAt(tables, at) === real ? at : undefined
  }
  const project: ProjectLookup = { ambient, nameOf, indexOf }
  const isKnown = (real: string): boolean =>
    (isScanned(real) ? indexOf(real) : indexInSorted(others, nameOf(real))) !== undefined
  const isSeed = (path: string): boolean => {
    const at = indexInSorted(tables.paths, path)
    return at !== undefined && !traitsAt(tables, at).imported
  }

  const linker = new Linker(request, (real) => {
    const at = indexOf(real)
    return at !== undefined && traitsAt(tables, at).seenThrough === true
  })
  for (const file of files) {
    if (String(file.summary.ambient) !== String(traitsAt(tables, file.at).ambient)) return undefined
    const resolved = linker.resolve(diskPathAt(tables, file.at), file)
    const imported = resolved.resolutions.flatMap((each) => each.file ?? [])
    const importedPaths = new Set(imported.map(nameOf))
    if (!imported.every(isKnown)) return undefined
    if (!previousImportsOf(tables, file.at).every((path) => importedPaths.has(path) || isSeed(path)))
      return undefined
    file.linked = linker.link(resolved, project)
  }

  const newObservations = new Map(linker.disk.observations.map((each) => [each[0] + each[1], each]))
  for (const [question, path, digest] of observations) {
    // A different answer means that the disk has changed again since the test worker compared it with the snapshot.
    if ((newObservations.get(question + path)?.[2] ?? digest) !== digest) return undefined
    newObservations.delete(question + path)
  }
  return [...newObservations.values()]
}

/** The stored paths of the files that a file imported before the edit. */
function previousImportsOf({ links, linkStarts, targets, richTargets, paths }: Tables, at: number): string[] {
  return [...links.subarray(linkStarts[at], linkStarts[at + 1])].flatMap((link) => {
    const to = targets[link >> 1]!
    return (to < 0 ? richTargets[~to]!.file : paths[to]) ?? []
  })
}

function indexInSorted(sorted: readonly string[], text: string): number | undefined {
  const at = lowerBound(sorted, text)
  return sorted[at] === text ? at : undefined
}
