// Which package an import is of, whatever file it leads to.
import { isBuiltin } from 'node:module'
import type { Target } from '../../facts/snapshot'
import { dirname, isWithin, packageNameOf } from '../../support/paths'
import type { Workspaces } from './manifests/workspaces'

const VALID_NAME = /^(?:@[\w-][\w.-]*\/)?[a-z0-9][\w.-]*$/i
/** `npm:@scope/name@1.0/path`, as Deno imports it and as a package.json gives it for a range. */
const FROM_REGISTRY = /^((?:npm|jsr):\/?((?:@[^/@]+\/)?[a-z0-9][\w.-]*)(?:@[^/]*)?)(\/.*)?$/i

/** The package that a bare specifier names. */
export function packageTargetOf(specifier: string): Target & { package: string } {
  if (/^\w+:\/\//.test(specifier)) return { package: specifier }
  const [, written, realName, subpath] = FROM_REGISTRY.exec(specifier) ?? []
  if (written) return { package: written, realName, subpath }
  const name = packageNameOf(specifier)
  const prefix = isBuiltin(specifier) && !name.startsWith('node:') ? 'node:' : ''
  return { package: prefix + name, subpath: specifier.slice(name.length) || undefined }
}

/** The name under which the registry or the repository knows what a folder's code imports as `name`. */
export function realNameOf(
  workspaces: Workspaces,
  folder: string,
  name: string,
  home?: string,
): string | undefined {
  const declared = FROM_REGISTRY.exec(workspaces.declaredRange(folder, name)?.range ?? '')?.[2]
  // Yarn writes `npm:1.0.0` and `npm:latest` for a package under its own name.
  const real =
    declared && !/^(?:v?\d+(?:\.|$)|latest$)/.test(declared)
      ? declared
      : home && workspaces.manifestIn(home)?.json.name
  return typeof real === 'string' && real !== name ? real : undefined
}

/** Whether the file lies in the package of that name, and the import comes from another package or a workspace. */
export function liesInPackage(workspaces: Workspaces, folder: string, name: string, file: string): boolean {
  const workspace = workspaces.workspaceFolder(folder, name)
  if (workspace) return isWithin(workspace, file)
  return workspaces
    .manifestsAbove(dirname(file))
    .some((manifest) => manifest.json.name === name && !isWithin(manifest.folder, folder))
}

/** Notes a specifier that leads to a file, and that a spec could take for a package's. */
export function markIfPackageLike(specifier: string, found: Target): Target {
  const isLikePackage =
    found.file !== undefined && !found.package && VALID_NAME.test(packageNameOf(specifier))
  return isLikePackage ? { ...found, mapped: specifier } : found
}

/** What an alias or a path mapping found, with the package that the specifier names, if it names one. */
export function withWrittenPackage(
  workspaces: Workspaces,
  folder: string,
  specifier: string,
  found: Target,
): Target {
  const name = packageNameOf(specifier)
  const isKnown = (): boolean => {
    if (specifier.startsWith('node:')) return true
    if (!VALID_NAME.test(name)) return false
    if (workspaces.declaredRange(folder, name)) return true
    // `react` that leads to Preact, but not `vendor/lodash` that leads to Lodash.
    if (!found.file) return !specifier.includes(`/${found.package}`)
    if (liesInPackage(workspaces, folder, name, found.file)) return true
    // In `config/db`, a package that happens to be there is less likely meant than a folder.
    if (specifier !== name && !name.startsWith('@')) return false
    return (
      (workspaces.workspaceFolder(folder, name) ?? workspaces.installedFolder(folder, name)) !== undefined
    )
  }
  if (!isKnown()) return markIfPackageLike(specifier, found)
  const written = packageTargetOf(specifier)
  const other = [found.realName ?? found.package].find((each) => each !== written.package)
  return { ...written, file: found.file, realName: other ?? realNameOf(workspaces, folder, name) }
}
