// Finds the parts of a repository that are to be its first layers: its workspaces, and the source folders outside them.
import type { Project } from '../../../language/subjects/project'
import type { FileModel } from '../../../model/file'
import type { LayerModel } from '../../../model/layer'
import { groupBy } from '../../../support/collections'
import { basename, isDeclarationFile } from '../../../support/paths'

export interface LayerCandidate {
  name: string
  /** Its folder. `src/lib/*` stands for the files in a folder whose own folders are parts too. */
  pattern: string
  model: LayerModel
  isWorkspace: boolean
}

/** A folder that holds this share of its parent's sources is opened, and its folders become the layers. */
const DOMINANT = 0.75
/** A `lib` is opened sooner, since it is `src` by another name, or SvelteKit's place for all that is not a route. */
const DOMINANT_LIB = 0.4

/** Folders whose own folders are peers, each of which is meant to work without the others. */
export const PEERS =
  /^(?:plugin|connector|adapter|driver|provider|integration|extension|addon|feature|module|domain|app|package)s$/

export function findLayerCandidates(project: Project): LayerCandidate[] {
  const workspaces = workspacesOf(project).filter(({ members }) => members.length > 0)
  const taken = new Set(workspaces.flatMap(({ members }) => members))
  const rest = project.codebase.files.filter((file) => !taken.has(file) && file.path.includes('/'))
  // The one workspace of a repository is opened like any folder.
  if (workspaces.length === 1 && rest.length < taken.size)
    return folderParts(project, [...rest, ...taken], [])
  const parts = workspaces.map((model) => ({ pattern: model.definition.folder, model, isWorkspace: true }))
  return folderParts(project, rest, parts)
}

/** Without one at the root, whose folders are layers like those of a single package. */
export function workspacesOf(project: Project): LayerModel[] {
  return (project.workspaces().recipe.list() as LayerModel[]).filter(
    ({ definition: parts }) => parts.folder !== '.',
  )
}

function folderParts(
  project: Project,
  files: readonly FileModel[],
  workspaces: Omit<LayerCandidate, 'name'>[],
): LayerCandidate[] {
  const paths = files.map(({ path }) => path).filter((path) => !isDeclarationFile(path))
  // What is left in `packages` beside its workspaces is no part.
  const patterns = foldersIn('', paths).filter(
    (folder) => !workspaces.some(({ pattern }) => pattern.startsWith(`${folder.replace(/\/\*$/, '')}/`)),
  )
  const imported = new Set(project.codebase.files.flatMap((file) => importedFromOutside(file)))
  const sizes = groupBy(paths, topOf)
  const isSingle = (folder: string): boolean => sizes.get(folder)?.length === 1
  const hasMore = workspaces.length > 0 || patterns.some((folder) => !isSingle(folder))
  // Such as prisma/seed.ts or docker/proxy.ts.
  const isTooling = (folder: string): boolean => hasMore && isSingle(folder) && !imported.has(folder)
  const folders = patterns
    .filter((folder) => !isTooling(folder))
    .map((pattern) => ({ pattern, isWorkspace: false }))
  return named([...workspaces, ...folders]).map((part) => ({
    model: project.layer(part.name, part.pattern).model,
    ...part,
  }))
}

const topOf = (path: string): string => path.replace(/\/.*/s, '')

/** The top folders that a file imports from, other than its own. A tool's config in the root makes no folder a layer. */
function importedFromOutside({ path, writtenDependencies }: FileModel): string[] {
  if (/^[^/]*\.config\.\w+$/.test(path)) return []
  return writtenDependencies.flatMap(({ file }) =>
    file === undefined || topOf(file) === topOf(path) ? [] : topOf(file),
  )
}

function foldersIn(prefix: string, paths: readonly string[]): string[] {
  const byFolder = groupBy(paths, (path) => /^[^/]+(?=\/)/.exec(path.slice(prefix.length))?.[0])
  return [...byFolder].flatMap(([name, inside]) => {
    // The files directly in the top source folder are entry points, which belong to no layer.
    if (name === undefined)
      return prefix.split('/').length > 2 || PEERS.test(basename(prefix.slice(0, -1))) ? `${prefix}*` : []
    const isPeer = PEERS.test(basename(prefix.slice(0, -1)))
    const isLarge = inside.length >= paths.length * (name === 'lib' ? DOMINANT_LIB : DOMINANT)
    const opens = prefix + name === 'src' || (!isPeer && (isLarge || PEERS.test(name)))
    const below = opens ? foldersIn(`${prefix}${name}/`, inside) : []
    return below.filter((each) => !each.endsWith('*')).length > 1 ? below : prefix + name
  })
}

/** By the folder's name, or by its path where two share one. */
function named<T extends { pattern: string }>(parts: readonly T[]): (T & { name: string })[] {
  const folderOf = ({ pattern }: T): string => pattern.replace(/\/\*$/, '')
  return [...groupBy(parts, (part) => basename(folderOf(part)))].flatMap(([name, same]) =>
    same.map((part) => ({ ...part, name: same.length > 1 ? folderOf(part).replace(/^src\//, '') : name })),
  )
}
