// Finds a monorepo's workspaces: the packages that it declares, and the projects of Nx and Angular.
import { isObject, strings, type Json } from '../../support/json'
import { ignore } from '../../support/lazy'
import { ancestors, basename, dirname, isWithin, join, relative } from '../../support/paths'
import { isExclusion, picomatch } from '../../support/pattern'
import type { Codebase } from '../codebase'
import { Manifests } from './manifests'

export interface WorkspaceInfo {
  name: string
  /** Relative to the project's root, which is `.`. */
  folder: string
  /** Empty, for a project of Nx or Angular that has no package.json. */
  manifest: Json
  tags: string[]
  /** What Nx or Angular calls it: `application` or `library`. */
  projectType?: string
}

const MANIFEST = /(?:^|\/)(?:package\.json|deno\.jsonc?)$/

export function findWorkspaces({ root, paths }: Codebase): WorkspaceInfo[] {
  const manifests = new Manifests(root)
  const foldersWith = (file: RegExp): string[] =>
    paths.filter((path) => file.test(path)).map((path) => dirname(join(root, path)))
  const packages = declaredPackages(root, manifests, foldersWith(MANIFEST))
  const projects = new Map([
    ...angularProjects(manifests, [...ancestors(root), ...foldersWith(/\/angular\.json$/)]),
    ...nxProjects(manifests, foldersWith(/(?:^|\/)project\.json$/)),
  ])
  return [...new Set([...packages, ...projects.keys()])]
    .filter((diskPath) => isWithin(root, diskPath))
    .map((diskPath) => {
      const manifest = manifests.in(diskPath) ?? {}
      const nx = isObject(manifest.nx) ? manifest.nx : {}
      const project = projects.get(diskPath) ?? {}
      const turbo = manifests.read(diskPath, 'turbo.json') ?? manifests.read(diskPath, 'turbo.jsonc')
      const folder = relative(root, diskPath) || '.'
      // A package without a name has always been named by its folder, and baselines hold that name.
      const names = [manifest.name, packages.has(diskPath) ? undefined : project.name]
      return {
        name: strings(names)!.find(Boolean) ?? (folder === '.' ? basename(root) : folder),
        folder,
        manifest,
        tags: [...new Set([project, nx, turbo].flatMap((each) => strings(each?.tags) ?? []))],
        projectType: strings([project.projectType, nx.projectType])![0],
      }
    })
}

/** The packages that the root or a folder above it declares as workspaces, and those that they declare in turn. */
function declaredPackages(root: string, manifests: Manifests, candidates: readonly string[]): Set<string> {
  const declaring = new Set(ancestors(root))
  const found = new Set<string>()
  for (const parent of declaring) {
    const globs = manifests.workspaceGlobs(parent)
    const test = (list: string[]): ((folder: string) => boolean) =>
      list.length > 0 ? picomatch()(list.map((glob) => glob || '.')) : (): boolean => false
    const isWanted = test(globs.filter((glob) => !isExclusion(glob)))
    const isUnwanted = test(globs.filter(isExclusion).map((glob) => glob.slice(1)))
    for (const folder of globs.length > 0 ? candidates : []) {
      const path = relative(parent, folder) || '.'
      if (!isWithin(root, folder) || !isWanted(path) || isUnwanted(path) || !manifests.in(folder)) continue
      found.add(folder)
      declaring.add(folder)
    }
  }
  return found
}

type ToolProject = [folder: string, config: Json]

/** A project.json counts under an nx.json, unless the .nxignore beside that names it. */
function nxProjects(manifests: Manifests, candidates: readonly string[]): ToolProject[] {
  return candidates.flatMap((folder): ToolProject[] => {
    const parent = ancestors(folder).find((each) => manifests.text(each, 'nx.json') !== undefined)
    if (parent === undefined) return []
    const ignored = manifests.text(parent, '.nxignore')
    const path = relative(parent, join(folder, 'project.json'))
    if (ignored && ignore()().add(ignored).ignores(path)) return []
    const config = manifests.read(folder, 'project.json')
    return config ? [[folder, { name: basename(folder), ...config }]] : []
  })
}

/** Where several projects have the same root, the first one wins. */
function angularProjects(manifests: Manifests, candidates: readonly string[]): ToolProject[] {
  return candidates.flatMap((parent) => {
    const projects = manifests.read(parent, 'angular.json')?.projects
    return Object.entries(isObject(projects) ? projects : {})
      .map(([name, value]): ToolProject => {
        // Nx once listed only each project's folder here.
        const config: Json = isObject(value) ? value : { root: value }
        return [join(parent, typeof config.root === 'string' ? config.root : ''), { ...config, name }]
      })
      .reverse()
  })
}
