// Resolves one specifier. In order, it tries a bundler's aliases, Deno's import maps, a relative path, the tsconfig's
// `paths` and `baseUrl`, and then packages.
import { isBuiltin } from 'node:module'
import { applyAliases, applyPaths, matchWildcard } from '../../facts/aliases'
import type { AliasData, LoadRequest, ResolutionOptions } from '../../facts/request'
import type { ImportTarget } from '../../facts/snapshot'
import { firstOf } from '../../support/collections'
import {
  dirname,
  isAbsolute,
  isRelative,
  isWithin,
  join,
  packageNameOf,
  pathInNodeModules,
  relative,
} from '../../support/paths'
import type { Disk } from '../disk/disk'
import type { TsConfigs } from './configs/configs'
import { candidateTargets, runtimeTargets, type Importer } from './importer'
import { LocalPackage, OUTPUT_FOLDER } from './local-package'
import { ImportMaps } from './manifests/deno-config'
import { workspacesOf, type Workspaces } from './manifests/workspaces'
import { sourceOfOutput } from './outputs'
import { PackageImports } from './package-imports'
import {
  liesInPackage,
  markIfPackageLike,
  packageTargetOf,
  realNameOf,
  withWrittenPackage,
} from './package-names'

/** A `Target` whose paths are still real paths, and not yet relative to the project. */
export interface Resolution extends ImportTarget {
  /** Set if the import leads nowhere. */
  unresolvedSpecifier?: string
}

/** Modules that have no file: `virtual:x`, `astro:content`, `bun:test`, URLs, and those that frameworks make up. */
const VIRTUAL_MODULE =
  /^(?:[a-z][a-z0-9+.-]+:|\0|\$(?:app|env|service-worker)(?:\/|$)|~icons\/|#(?:imports|app|components|build)(?:\/|$))/

export class SpecifierResolver {
  readonly #root: string
  readonly #workspaces: Workspaces
  readonly #packages: PackageImports
  readonly #importMaps: ImportMaps
  readonly #aliases: AliasData[]
  readonly #lastResortAliases: AliasData[]

  constructor(
    private readonly disk: Disk,
    private readonly configs: TsConfigs,
    { root, aliases }: LoadRequest,
  ) {
    this.#root = root
    this.#workspaces = workspacesOf(disk)
    this.#packages = new PackageImports(disk, configs, root)
    this.#importMaps = new ImportMaps(disk)
    this.#aliases = aliases.filter((alias) => !alias.lastResort)
    this.#lastResortAliases = aliases.filter((alias) => alias.lastResort)
  }

  resolve(written: string, importer: Importer): Resolution {
    // Drop webpack's `loader!` and a bundler's `?query`.
    const specifier = written
      .slice(written.lastIndexOf('!') + 1)
      .replace(/\?.*/s, '')
      .replaceAll('\\', '/')
    // A `!` or a `#` may also be a part of a file's name, so both readings are tried.
    const found =
      this.#byAlias(this.#aliases, specifier, importer) ??
      this.#byImportMap(specifier, importer) ??
      this.#withoutAliases(specifier, importer) ??
      (written.includes('!') ? this.#withoutAliases(written, importer) : undefined) ??
      (specifier.lastIndexOf('#') > 0
        ? this.#withoutAliases(specifier.replace(/#[^#]*$/, ''), importer)
        : undefined)
    if (found) return found
    if (VIRTUAL_MODULE.test(specifier)) return packageTargetOf(specifier)
    return (
      this.#byAlias(this.#lastResortAliases, specifier, importer) ??
      this.#unresolved(written, specifier, importer)
    )
  }

  /** Notes where the file was expected and which package may be meant, for the message about an unresolved import. */
  #unresolved(written: string, specifier: string, importer: Importer): Resolution {
    const unresolved = { unresolvedSpecifier: written, expected: importer.expected[0] }
    const json = specifier.startsWith('#') && this.#workspaces.manifestsAbove(importer.folder)[0]?.json
    const meant = (json && runtimeTargets(json, specifier, importer)[0]) || specifier
    if (/^[.#/]/.test(meant)) return unresolved
    const { package: guess, subpath } = packageTargetOf(meant)
    return { ...unresolved, guess, subpath, realName: realNameOf(this.#workspaces, importer.folder, guess) }
  }

  #byAlias(aliases: readonly AliasData[], specifier: string, importer: Importer): Resolution | undefined {
    if (aliases.length === 0) return undefined
    const replacements = applyAliases(aliases, specifier) ?? []
    const found = firstOf(replacements, (each) => this.#byReplacement(each, importer))
    return found && withWrittenPackage(this.#workspaces, importer.folder, specifier, found)
  }

  #byImportMap(specifier: string, importer: Importer): Resolution | undefined {
    const target = this.#importMaps.apply(importer.folder, specifier)
    if (target === undefined) return undefined
    const found =
      this.#byReplacement(target, importer) ??
      (VIRTUAL_MODULE.test(target) ? packageTargetOf(target) : undefined)
    return found && withWrittenPackage(this.#workspaces, importer.folder, specifier, found)
  }

  /** Resolves what an alias or an import map put in a specifier's place: a path from the root, or a package. */
  #byReplacement(replacement: string, importer: Importer): Resolution | undefined {
    const root = this.#root
    const asWritten = join(root, replacement)
    // In Vite, `/src` starts from the root.
    const fromRoot = join(root, `./${replacement}`)
    const isPath = isRelative(replacement) || isAbsolute(replacement)
    const startsInRoot = this.disk.find(join(root, replacement.split('/').find(Boolean) ?? ''))
    if (isPath || startsInRoot)
      importer.expected.push(startsInRoot && !isWithin(root, asWritten) ? fromRoot : asWritten)
    return (
      this.#firstFile([asWritten, fromRoot], importer) ??
      (isPath ? undefined : this.#withoutAliases(replacement, importer))
    )
  }

  #withoutAliases(specifier: string, importer: Importer): Resolution | undefined {
    if (isRelative(specifier)) return this.#byRelativePath(specifier, importer)
    const mapped = this.#byTsConfigPaths(specifier, importer)
    if (mapped) return mapped

    const packageFolder = this.#workspaces.manifestsAbove(importer.folder)[0]?.folder ?? this.#root
    if (isAbsolute(specifier)) {
      // To a bundler, `/a` lies in the package or in its `public` folder.
      const paths = [specifier, packageFolder + specifier, `${packageFolder}/public${specifier}`]
      return this.#firstFile(
        paths.map((path) => join(packageFolder, path)),
        importer,
      )
    }
    if (specifier.startsWith('node:') || isBuiltin(specifier)) return packageTargetOf(specifier)
    if (specifier.startsWith('#')) return this.#bySubpathImport(specifier, importer)
    // SvelteKit's name for `src/lib`
    if (packageNameOf(specifier) === '$lib') {
      const path = join(packageFolder, `src/${specifier.slice(1)}`)
      importer.expected.push(path)
      return this.#firstFile([path], importer)
    }
    // Docusaurus's name for the folder of the site
    const inSite =
      specifier.startsWith('@site/') && this.#firstFile([join(packageFolder, specifier.slice(6))], importer)
    if (inSite) return inSite
    return specifier === '' ? undefined : this.#packages.resolve(specifier, importer)
  }

  #byRelativePath(specifier: string, importer: Importer): Resolution | undefined {
    const path = join(importer.folder, specifier)
    const others = inOtherRootDirs(path, importer.options)
    // A generated file is expected in another of the `rootDirs`. It shows by a name such as `./+types/home`, or because
    // that folder does not exist yet.
    const isGenerated = ({ root }: { root: string }): boolean =>
      /\/[+$]types\b/.test(specifier) || !this.disk.folder(root)
    importer.expected.push(others.find(isGenerated)?.path ?? path)
    // `.`, `..` and `./a/` can only mean a folder.
    const slash = /(?:^|\/)\.{0,2}$/.test(specifier) && !path.endsWith('/') ? '/' : ''
    const paths = [path, ...others.map((other) => other.path)]
    return this.#firstFile(slash ? paths.map((each) => each + slash) : paths, importer)
  }

  /** Resolves by the tsconfig's `paths` and `baseUrl`. */
  #byTsConfigPaths(specifier: string, importer: Importer): Resolution | undefined {
    const { folder, options } = importer
    const paths = applyPaths(options, specifier)
    // The key `*` matches every package too, so it says nothing about where a missing file should be.
    const isSpecificMatch = (key: string): boolean =>
      key !== '*' && matchWildcard(key, specifier) !== undefined
    if (Object.keys(options.paths ?? {}).some(isSpecificMatch)) importer.expected.push(...paths)
    const fromBaseUrl = options.baseUrl && !isAbsolute(specifier) ? [join(options.baseUrl, specifier)] : []
    const found = this.#firstFile([...paths, ...fromBaseUrl], importer)
    if (!found) return undefined
    // `redux/store`, found below `baseUrl`, is usually a folder that only shares the name of a package.
    const mayNamePackage =
      this.#firstFile(paths, importer) ??
      (found.file && liesInPackage(this.#workspaces, folder, packageNameOf(specifier), found.file))
    if (mayNamePackage) return withWrittenPackage(this.#workspaces, folder, specifier, found)
    return specifier === packageNameOf(specifier) || specifier.startsWith('@')
      ? markIfPackageLike(specifier, found)
      : found
  }

  /** Resolves `#name` by the `imports` field of the nearest package.json. */
  #bySubpathImport(specifier: string, importer: Importer): Resolution | undefined {
    const [manifest] = this.#workspaces.manifestsAbove(importer.folder)
    if (!manifest) return undefined
    const local = new LocalPackage(manifest, this.disk, this.configs, importer)
    const follow = (target: string): Resolution | undefined => {
      if (!isRelative(target)) return this.#withoutAliases(target, importer)
      const file = local.sourceOf(target)
      return file ? { file } : undefined
    }
    const found = firstOf(candidateTargets(manifest.json, specifier, importer), follow)
    // With `{ "types": "./a.d.ts", "default": "some-package" }`, the import depends on that package as well.
    const [atRunTime] = runtimeTargets(manifest.json, specifier, importer)
    if (!atRunTime || isRelative(atRunTime)) return found
    const target = follow(atRunTime) ?? packageTargetOf(atRunTime)
    return found && { ...target, file: target.file ?? found.file }
  }

  /** The file at the first of these paths that has one. A file in node_modules gives its package instead. */
  #firstFile(paths: readonly string[], importer: Importer): Resolution | undefined {
    const found = importer.lookup.first(paths)
    const installed = found?.includes('node_modules/') && pathInNodeModules(relative(this.#root, found))
    if (installed) return { package: packageNameOf(installed), subpath: packageTargetOf(installed).subpath }
    const file = firstOf(found ? [found] : paths, (path) => this.#sourceAt(path, found, importer))
    return file ? { file } : undefined
  }

  /** If a path lies in build output, built or not: the source behind it. Otherwise the file that was `found`, if any. */
  #sourceAt(path: string, found: string | undefined, importer: Importer): string | undefined {
    const byTsConfig = sourceOfOutput(this.configs.withOutputAbove(path), path, importer.lookup)
    if (byTsConfig || !OUTPUT_FOLDER.test(path)) return byTsConfig ?? found
    const [manifest] = this.#workspaces.manifestsAbove(dirname(path))
    if (!manifest || isWithin(manifest.folder, importer.folder)) return found
    const local = new LocalPackage(manifest, this.disk, this.configs, importer)
    return local.isBuildOutput(path) ? local.sourceOf(path) : found
  }
}

/** The tsconfig's `rootDirs` are merged into one folder. This gives the same path in each of the others. */
function inOtherRootDirs(path: string, { rootDirs }: ResolutionOptions): { root: string; path: string }[] {
  if (!rootDirs) return []
  const [own] = rootDirs.filter((root) => isWithin(root, path)).sort((a, b) => b.length - a.length)
  return own
    ? rootDirs.filter((root) => root !== own).map((root) => ({ root, path: join(root, relative(own, path)) }))
    : []
}
