// Resolves an import of a package by its name. A package of the repository leads to a source file as well. Any other
// package must be installed or declared in a package.json, itself or as `@types/…`.
import type { ImportTarget } from '../../facts/snapshot'
import { isObject, type Json, type Manifest } from '../../support/json'
import { join, packageNameOf, relative } from '../../support/paths'
import type { Disk } from '../disk/disk'
import type { TsConfigs } from './configs/configs'
import { mayIgnoreExports, candidateTargets, versionedTargets, type Importer } from './importer'
import { LocalPackage } from './local-package'
import { denoConfigIn } from './manifests/deno-config'
import { workspacesOf, type Workspaces } from './manifests/workspaces'
import { packageTargetOf, realNameOf } from './package-names'

export class PackageImports {
  readonly #workspaces: Workspaces

  constructor(
    private readonly disk: Disk,
    private readonly configs: TsConfigs,
    private readonly root: string,
  ) {
    this.#workspaces = workspacesOf(disk)
  }

  resolve(specifier: string, importer: Importer): ImportTarget | undefined {
    const { folder } = importer
    const target = packageTargetOf(specifier)
    const entry = `.${target.subpath ?? ''}`
    if (target.realName) {
      // Deno prefers a member of the workspace to the registry's package of that name.
      const member = this.#workspaces.workspaceFolder(folder, target.realName)
      return { ...target, file: member && this.#sourceOfEntry(member, entry, importer) }
    }

    const name = packageNameOf(specifier)
    const installed = this.#workspaces.installedFolder(folder, name)
    const localFolder = this.#folderInRepository(folder, name, installed)
    const withRealName = {
      ...target,
      realName: realNameOf(this.#workspaces, folder, name, localFolder ?? installed),
    }
    if (localFolder) {
      const file = this.#sourceOfEntry(localFolder, entry, importer)
      return file ? { ...withRealName, file } : undefined
    }
    if (installed && this.#hasEntry(installed, entry, importer)) return withRealName

    const typesPackage = `@types/${name.replace(/^@(.*)\//, '$1__')}`
    const typesFolder = this.#workspaces.installedFolder(folder, typesPackage)
    const isKnown = installed
      ? typesFolder &&
        this.#hasEntry(typesFolder, entry, importer) &&
        importer.lookup.at(join(typesFolder, entry))
      : (this.#workspaces.declaredRange(folder, name) ??
        this.#workspaces.declaredRange(folder, typesPackage) ??
        typesFolder)
    return isKnown ? withRealName : undefined
  }

  #sourceOfEntry(localFolder: string, entry: string, importer: Importer): string | undefined {
    const deno = denoConfigIn(this.disk, localFolder)
    const manifest: Manifest | undefined = deno?.json.exports
      ? deno
      : this.#workspaces.manifestIn(localFolder)
    return new LocalPackage(
      manifest ?? { folder: localFolder, json: {} },
      this.disk,
      this.configs,
      importer,
    ).entry(entry)
  }

  /** Whether an installed package has an entry. Its main entry and its `exports` are not checked against its files. */
  #hasEntry(installed: string, entry: string, importer: Importer): boolean {
    const json = this.#workspaces.manifestIn(installed)?.json
    if (json?.exports) {
      if (candidateTargets(json, entry, importer).length > 0) return true
      if (!mayIgnoreExports(importer.options)) return false
    }
    // If a package holds nothing but its package.json, any subpath is accepted, as for one that is only declared.
    else if (!json || entry === '.' || this.disk.list(installed)?.size === 1) return true
    // A bundler reads the `browser` field, which may name files that are not there.
    const isReplaced =
      isObject(json.browser) && [entry, `${entry}.js`].some((key) => key in (json.browser as Json))
    const paths = [...versionedTargets(json, entry), entry, `${entry}.node`].map((path) =>
      join(installed, path),
    )
    return isReplaced || importer.lookup.first(paths) !== undefined
  }

  /** The package's folder, if it is part of the repository: the importer's own package, a workspace, or a linked folder. */
  #folderInRepository(folder: string, name: string, installed: string | undefined): string | undefined {
    const self = this.#workspaces.manifestsAbove(folder).find(({ json }) => json.name === name)
    if (self && (self.json.exports || !installed)) return self.folder
    const declared = this.#workspaces.declaredRange(folder, name)
    const [, protocol, rest = ''] = /^(workspace|link|file|portal):(.*)/.exec(declared?.range ?? '') ?? []
    if (protocol === 'workspace' && !rest.startsWith('.')) {
      return this.#workspaces.workspaceFolder(folder, /^(.+)@/.exec(rest)?.[1] ?? name)
    }
    const linked = declared && protocol ? this.disk.folder(join(declared.folder, rest)) : undefined
    if (linked) return linked
    // A copy from the registry wins over a workspace of the same name, as it does at run time.
    if (installed) return relative(this.root, installed).includes('node_modules/') ? undefined : installed
    return this.#workspaces.workspaceFolder(folder, name)
  }
}
