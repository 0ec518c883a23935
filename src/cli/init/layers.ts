// Finds the folders of a repository that are to be its first layers.
import type { Project } from '../../language/subjects/project'
import { groupBy } from '../../support/collections'
import { ancestors, basename, dirname } from '../../support/paths'

export interface Candidate {
  name: string
  pattern: string
}

/** A folder that holds this share of all sources is opened, and its folders become the layers. */
const DOMINANT = 0.75

export function findLayers(project: Project, hasWorkspaces: boolean): Candidate[] {
  const sources = project.codebase.files.map(({ path }) => path).filter((path) => path.includes('/'))
  const workspaces = hasWorkspaces ? workspacesAmong(project, sources) : []
  return named(workspaces.length > 1 ? workspaces : foldersIn('', sources))
}

function workspacesAmong({ codebase }: Project, sources: readonly string[]): string[] {
  const packages = new Set(codebase.paths.filter((path) => path.endsWith('/package.json')).map(dirname))
  const outermost = (path: string): string[] =>
    ancestors(`/${path}`)
      .map((each) => each.slice(1))
      .filter((each) => packages.has(each))
      .slice(-1)
  return [...new Set(sources.flatMap(outermost))]
}

function foldersIn(prefix: string, paths: readonly string[]): string[] {
  const byFolder = groupBy(paths, (path) => /^[^/]+(?=\/)/.exec(path.slice(prefix.length))?.[0])
  return [...byFolder].flatMap(([name, inside]) => {
    // The files directly in the top source folder are entry points, which belong to no layer.
    if (name === undefined) return prefix.split('/').length > 2 ? `${prefix}*` : []
    const opens = prefix + name === 'src' || inside.length >= paths.length * DOMINANT
    const below = opens ? foldersIn(`${prefix}${name}/`, inside) : []
    return below.filter((each) => !each.endsWith('*')).length > 1 ? below : prefix + name
  })
}

/** By the folder's name, or by its path where two share one. */
function named(patterns: readonly string[]): Candidate[] {
  const folderOf = (pattern: string): string => pattern.replace(/\/\*$/, '')
  const byName = groupBy(patterns, (pattern) => basename(folderOf(pattern)))
  return [...byName].flatMap(([name, same]) =>
    same.map((pattern) => ({
      name: same.length > 1 ? folderOf(pattern).replace(/^src\//, '') : name,
      pattern,
    })),
  )
}
