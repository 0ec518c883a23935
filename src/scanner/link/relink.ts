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
 * Gives each file its links, and returns the new observations. Nothing, if the edits may bring a file into the
 * project or take one out, or change where another file's imports lead.
 */
export function relink(
  request: LoadRequest,
  tables: Tables,
  files: PatchedFile[],
): Observation[] | undefined {
  const { root, ambient, mounts, others, observations } = tables.header
  const nameOf = (real: string): string => storedPath(root, mountedName(root, mounts, real))
  const indexOf = (real: string): number | undefined => {
    const at = search(tables.paths, nameOf(real))
    return at !== undefined && diskPathAt(tables, at) === real ? at : undefined
  }
  const whole: ProjectLookup = { ambient, nameOf, indexOf }
  const isKnown = (real: string): boolean =>
    (isScanned(real) ? indexOf(real) : search(others, nameOf(real))) !== undefined
  const staysAnyway = (path: string): boolean => {
    const at = search(tables.paths, path)
    return at !== undefined && !traitsAt(tables, at).imported
  }

  const linker = new Linker(request, (real) => {
    const at = indexOf(real)
    return at !== undefined && traitsAt(tables, at).seenThrough === true
  })
  for (const file of files) {
    if (String(file.reading.ambient) !== String(traitsAt(tables, file.at).ambient)) return undefined
    const resolved = linker.resolve(diskPathAt(tables, file.at), file)
    const reached = resolved.resolutions.flatMap((each) => each.file ?? [])
    const kept = new Set(reached.map(nameOf))
    if (!reached.every(isKnown)) return undefined
    if (!importedBy(tables, file.at).every((path) => kept.has(path) || staysAnyway(path))) return undefined
    file.linked = linker.link(resolved, whole)
  }

  const asked = new Map(linker.disk.observations.map((each) => [each[0] + each[1], each]))
  for (const [question, path, digest] of observations) {
    // The disk has changed again since the worker looked.
    if ((asked.get(question + path)?.[2] ?? digest) !== digest) return undefined
    asked.delete(question + path)
  }
  return [...asked.values()]
}

function importedBy({ links, linkStarts, targets, richTargets, paths }: Tables, at: number): string[] {
  return [...links.subarray(linkStarts[at], linkStarts[at + 1])].flatMap((link) => {
    const to = targets[link >> 1]!
    return (to < 0 ? richTargets[~to]!.file : paths[to]) ?? []
  })
}

function search(sorted: readonly string[], text: string): number | undefined {
  const at = lowerBound(sorted, text)
  return sorted[at] === text ? at : undefined
}
