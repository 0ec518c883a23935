// Finds the candidates for the first spec's layers: the repository's workspaces, and the source folders outside them.
import type { Project } from '../../../language/subjects/project'
import type { FileModel } from '../../../model/file'
import type { LayerModel } from '../../../model/layer'
import { groupBy } from '../../../support/collections'
import { basename, isDeclarationFile } from '../../../support/paths'

/** A workspace or folder that will be a layer. */
export interface LayerCandidate {
  name: string
  /** The folder's path. `src/lib/*` means the files directly in a folder whose subfolders are candidates themselves. */
  pattern: string
  model: LayerModel
  isWorkspace: boolean
}

/** A folder with this share of its parent's source files is split: its subfolders become the layers. */
const SPLIT_SHARE = 0.75
/** A `lib` is split at a lower share, since it is `src` by another name, or in SvelteKit everything that is not a route. */
const SPLIT_SHARE_OF_LIB = 0.4

/** Names of folders whose subfolders are peers that should not import each other, such as `plugins`. */
export const PEERS =
  /^(?:plugin|connector|adapter|driver|provider|integration|extension|addon|feature|module|domain|app|package)s$/

export function findLayerCandidates(project: Project): LayerCandidate[] {
  const workspaces = workspacesOf(project).filter(({ members }) => members.length > 0)
  const inWorkspaces = new Set(workspaces.flatMap(({ members }) => members))
  const rest = project.codebase.files.filter((file) => !inWorkspaces.has(file) && file.path.includes('/'))
  // If a single workspace holds most of the code, it is split into layers like any folder.
  if (workspaces.length === 1 && rest.length < inWorkspaces.size)
    return withFolderCandidates(project, [...rest, ...inWorkspaces], [])
  const candidates = workspaces.map((model) => ({
    pattern: model.definition.folder,
    model,
    isWorkspace: true,
  }))
  return withFolderCandidates(project, rest, candidates)
}

/** The workspaces, except one at the root, whose folders become layers as in a single package. */
export function workspacesOf(project: Project): LayerModel[] {
  return (project.workspaces().selector.list() as LayerModel[]).filter(
    ({ definition: candidates }) => candidates.folder !== '.',
  )
}

function withFolderCandidates(
  project: Project,
  files: readonly FileModel[],
  workspaces: Omit<LayerCandidate, 'name'>[],
): LayerCandidate[] {
  const paths = files.map(({ path }) => path).filter((path) => !isDeclarationFile(path))
  // The files in `packages` that belong to none of its workspaces are not a layer.
  const patterns = foldersIn('', paths).filter(
    (folder) => !workspaces.some(({ pattern }) => pattern.startsWith(`${folder.replace(/\/\*$/, '')}/`)),
  )
  const imported = new Set(project.codebase.files.flatMap((file) => importedFromOutside(file)))
  const sizes = groupBy(paths, topOf)
  const isSingle = (folder: string): boolean => sizes.get(folder)?.length === 1
  const hasMore = workspaces.length > 0 || patterns.some((folder) => !isSingle(folder))
  // A folder with one file that nothing imports is tooling, such as prisma/seed.ts or docker/proxy.ts.
  const isTooling = (folder: string): boolean => hasMore && isSingle(folder) && !imported.has(folder)
  const folders = patterns
    .filter((folder) => !isTooling(folder))
    .map((pattern) => ({ pattern, isWorkspace: false }))
  return withNames([...workspaces, ...folders]).map((candidate) => ({
    model: project.layer(candidate.name, candidate.pattern).model,
    ...candidate,
  }))
}

const topOf = (path: string): string => path.replace(/\/.*/s, '')

/**
 * The top-level folders that a file imports from, other than its own. Imports by a config file in the root do not
 * count.
 */
function importedFromOutside({ path, writtenDependencies }: FileModel): string[] {
  if (/^[^/]*\.config\.\w+$/.test(path)) return []
  return writtenDependencies.flatMap(({ file }) =>
    file === undefined || topOf(file) === topOf(path) ? [] : topOf(file),
  )
}

/** The patterns of the candidates below `prefix`, splitting large folders and folders of peers. */
function foldersIn(prefix: string, paths: readonly string[]): string[] {
  const byFolder = groupBy(paths, (path) => /^[^/]+(?=\/)/.exec(path.slice(prefix.length))?.[0])
  return [...byFolder].flatMap(([name, inside]) => {
    // The files directly in the top source folder are entry points, which belong to no layer.
    if (name === undefined)
      return prefix.split('/').length > 2 || PEERS.test(basename(prefix.slice(0, -1))) ? `${prefix}*` : []
    const isPeer = PEERS.test(basename(prefix.slice(0, -1)))
    const isLarge = inside.length >= paths.length * (name === 'lib' ? SPLIT_SHARE_OF_LIB : SPLIT_SHARE)
    const shouldSplit = prefix + name === 'src' || (!isPeer && (isLarge || PEERS.test(name)))
    const below = shouldSplit ? foldersIn(`${prefix}${name}/`, inside) : []
    return below.filter((each) => !each.endsWith('*')).length > 1 ? below : prefix + name
  })
}

/** Names each candidate after its folder, or by its path if two folders have the same name. */
function withNames<T extends { pattern: string }>(candidates: readonly T[]): (T & { name: string })[] {
  const folderOf = ({ pattern }: T): string => pattern.replace(/\/\*$/, '')
  return [...groupBy(candidates, (candidate) => basename(folderOf(candidate)))].flatMap(([name, same]) =>
    same.map((candidate) => ({
      ...candidate,
      name: same.length > 1 ? folderOf(candidate).replace(/^src\//, '') : name,
    })),
  )
}
