// Works out which package an import names. That does not depend on the file that it leads to: if an alias maps `react`
// to a local shim, a rule about `packages('react')` must still see the import.
import { isBuiltin } from 'node:module'
import type { ImportTarget } from '../../facts/snapshot'
import { dirname, isWithin, packageNameOf } from '../../support/paths'
import type { Workspaces } from './manifests/workspaces'

const VALID_NAME = /^(?:@[\w-][\w.-]*\/)?[a-z0-9][\w.-]*$/i
/** `npm:@scope/name@1.0/path`, which is both a specifier in Deno and an aliased range in a package.json. */
const FROM_REGISTRY = /^((?:npm|jsr):\/?((?:@[^/@]+\/)?[a-z0-9][\w.-]*)(?:@[^/]*)?)(\/.*)?$/i

/** The package that a bare specifier names. */
export function packageTargetOf(specifier: string): ImportTarget & { package: string } {
  if (/^\w+:\/\//.test(specifier)) return { package: specifier }
  const [, written, realName, subpath] = FROM_REGISTRY.exec(specifier) ?? []
  if (written) return { package: written, realName, subpath }
  const name = packageNameOf(specifier)
  const prefix = isBuiltin(specifier) && !name.startsWith('node:') ? 'node:' : ''
  return { package: prefix + name, subpath: specifier.slice(name.length) || undefined }
}

/** A package's own name, if a folder's code imports it under another: `lodash` for `"utils": "npm:lodash@4"`. */
export function realNameOf(
  workspaces: Workspaces,
  folder: string,
  name: string,
  packageFolder?: string,
): string | undefined {
  const declared = FROM_REGISTRY.exec(workspaces.declaredRange(folder, name)?.range ?? '')?.[2]
  // Yarn writes `npm:1.0.0` and `npm:latest` for a package under its own name.
  const real =
    declared && !/^(?:v?\d+(?:\.|$)|latest$)/.test(declared)
      ? declared
      : packageFolder && workspaces.manifestIn(packageFolder)?.json.name
  return typeof real === 'string' && real !== name ? real : undefined
}

/** Whether a file lies in the workspace of that name, or in a package of that name which `folder` is not in. */
export function liesInPackage(workspaces: Workspaces, folder: string, name: string, file: string): boolean {
  const workspace = workspaces.workspaceFolder(folder, name)
  if (workspace) return isWithin(workspace, file)
  return workspaces
    .manifestsAbove(dirname(file))
    .some((manifest) => manifest.json.name === name && !isWithin(manifest.folder, folder))
}

/** Records a specifier that looks like a package's and leads to a file, so that a message can explain the difference. */
export function markIfPackageLike(specifier: string, found: ImportTarget): ImportTarget {
  const isLikePackage =
    found.file !== undefined && !found.package && VALID_NAME.test(packageNameOf(specifier))
  return isLikePackage ? { ...found, mapped: specifier } : found
}

/** Adds the package that the specifier names, if it does name one, to the target that an alias or `paths` has found. */
export function withWrittenPackage(
  workspaces: Workspaces,
  folder: string,
  specifier: string,
  found: ImportTarget,
): ImportTarget {
  const name = packageNameOf(specifier)
  const namesPackage = (): boolean => {
    if (specifier.startsWith('node:')) return true
    if (!VALID_NAME.test(name)) return false
    if (workspaces.declaredRange(folder, name)) return true
    // `react` that leads to Preact names a package. `vendor/lodash` that leads to Lodash does not.
    if (!found.file) return !specifier.includes(`/${found.package}`)
    if (liesInPackage(workspaces, folder, name, found.file)) return true
    // `config/db` more likely means a folder than a package `config` that happens to be installed.
    if (specifier !== name && !name.startsWith('@')) return false
    return (
      (workspaces.workspaceFolder(folder, name) ?? workspaces.installedFolder(folder, name)) !== undefined
    )
  }
  if (!namesPackage()) return markIfPackageLike(specifier, found)
  const written = packageTargetOf(specifier)
  const otherPackage = [found.realName ?? found.package].find((each) => each !== written.package)
  return { ...written, file: found.file, realName: otherPackage ?? realNameOf(workspaces, folder, name) }
}
