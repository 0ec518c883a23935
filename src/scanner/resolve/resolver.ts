import { isBuiltin } from 'node:module'
import { applyAliases, applyPaths, matchWildcard } from '../../facts/aliases'
import type { AliasData, LoadRequest, ResolutionOptions } from '../../facts/request'
import type { ImportRequest } from '../../facts/scanned-file'
import type { Target } from '../../facts/snapshot'
import { suppliersOf } from '../../frameworks/table'
import { firstOf, remember } from '../../support/collections'
import {
  dirname,
  isAbsolute,
  isJavaScript,
  isRelative,
  isSourceFile,
  isWithin,
  join,
  packageNameOf,
  relative,
} from '../../support/paths'
import type { Disk } from '../disk/disk'
import type { TsConfigs } from './configs/configs'
import { candidateTargets, runtimeTargets, usesNode16, type Importer } from './importer'
import { LocalPackage, OUTPUT_FOLDER } from './local-package'
import { FileLookup } from './file-lookup'
import { ImportMaps } from './manifests/deno-config'
import { workspacesOf, type Manifest, type Workspaces } from './manifests/workspaces'
import { sourceOfOutput } from './outputs'
import { PackageImports } from './package-imports'
import {
  markIfPackageLike,
  withWrittenPackage,
  liesInPackage,
  packageTargetOf,
  realNameOf,
} from './package-names'

/** Like a target, with a real path. `missed` is the specifier that led nowhere. */
export interface Resolution extends Target {
  unresolvedSpecifier?: string
}

/** `virtual:x`, `astro:content`, `bun:test`, URLs, and the modules that frameworks make up. */
const VIRTUAL =
  /^(?:[a-z][a-z0-9+.-]+:|\0|\$(?:app|env|service-worker)(?:\/|$)|~icons\/|#(?:imports|app|components|build)(?:\/|$))/
const INSTALLED = /.*(?:^|\/)node_modules\/(.+)/s
const NO_OPTIONS: ResolutionOptions = {}

/** By specifier, for the imports of one style in one folder. */
type Results = Map<string, Resolution>

/** Where imports lead, in the compiler's order, and then as far as bundlers go beyond it. */
export class Resolver {
  readonly #workspaces: Workspaces
  readonly #packages: PackageImports
  readonly #importMaps: ImportMaps
  readonly #aliases: AliasData[]
  readonly #lastResorts: AliasData[]
  readonly #byOptions = new Map<ResolutionOptions, { lookup: FileLookup; results: Map<string, Results> }>()

  constructor(
    private readonly disk: Disk,
    private readonly configs: TsConfigs,
    private readonly request: LoadRequest,
  ) {
    this.#workspaces = workspacesOf(disk)
    this.#packages = new PackageImports(disk, configs, request.root)
    this.#importMaps = new ImportMaps(disk)
    this.#aliases = request.aliases.filter((alias) => !alias.lastResort)
    this.#lastResorts = request.aliases.filter((alias) => alias.lastResort)
  }

  resolveAll(file: string, imports: readonly ImportRequest[]): Resolution[] {
    const options = this.request.options ?? this.configs.ownerOf(file)?.options ?? NO_OPTIONS
    return this.#resolveUnder(options, file, imports).map((resolution, at) => {
      if (resolution.unresolvedSpecifier === undefined || this.request.options) return resolution
      // A test that its package's config leaves out still uses that config's paths, even if one further up covers it.
      const nearest = this.configs.nearestTo(file)?.options ?? options
      const second = nearest === options ? resolution : this.#resolveUnder(nearest, file, [imports[at]!])[0]!
      return second.unresolvedSpecifier === undefined ? second : resolution
    })
  }

  /** The files that these specifiers lead to, if a file imported them. */
  filesFor(file: string, specifiers: readonly string[]): string[] {
    const imports = specifiers.map((specifier): ImportRequest => ({
      specifier,
      kind: 'import',
      typeOnly: false,
    }))
    return this.resolveAll(file, imports).flatMap((resolution) => resolution.file ?? [])
  }

  /** A package of the repository, as Node sees it from outside. */
  localPackage(manifest: Manifest): LocalPackage {
    const { lookup } = this.#stateFor(NO_OPTIONS)
    const importer = {
      folder: manifest.folder,
      options: NO_OPTIONS,
      lookup,
      usesRequire: false,
      isPlainJavaScript: true,
      expected: [],
    }
    return new LocalPackage(manifest, this.disk, this.configs, importer)
  }

  #stateFor(options: ResolutionOptions): { lookup: FileLookup; results: Map<string, Results> } {
    return remember(this.#byOptions, options, () => ({
      lookup: new FileLookup(this.disk, options),
      results: new Map<string, Results>(),
    }))
  }

  #resolveUnder(options: ResolutionOptions, file: string, imports: readonly ImportRequest[]): Resolution[] {
    const folder = dirname(file)
    const { lookup, results } = this.#stateFor(options)
    const isCommonJs = this.isCommonJs(file, options)
    const isUntyped = options === NO_OPTIONS && isJavaScript(file)
    const [imported, required] = ['import', 'require'].map((style) =>
      remember(results, `${style} ${isUntyped} ${folder}`, (): Results => new Map()),
    )
    return imports.map(({ specifier, kind, computed, mode }) => {
      if (computed) return {}
      const requires = mode
        ? mode === 'require'
        : kind === 'require' || (isCommonJs && kind !== 'dynamic-import')
      const resolution = remember(requires ? required! : imported!, specifier, () =>
        this.#resolve(specifier, {
          folder,
          options,
          lookup,
          usesRequire: requires,
          isPlainJavaScript: isUntyped,
          expected: [],
        }),
      )
      return this.#supplied(resolution, folder, kind === 'auto-import') ?? resolution
    })
  }

  /** A package that the framework's build resolves, such as Next's `server-only` or the source of an auto-import. */
  #supplied(resolution: Resolution, folder: string, isAutoImport: boolean): Resolution | undefined {
    const { file, guess, package: name = guess, subpath, realName } = resolution
    if (file !== undefined || name === undefined) return undefined
    const isSupplied = isAutoImport
      ? /^(?:@[\w-]|\w)/.test(name)
      : suppliersOf(name).some((framework) =>
          framework.packages.some((each) => this.#workspaces.declaredRange(folder, each)),
        ) && !(guess && this.#workspaces.installedFolder(folder, name))
    return isSupplied ? { package: name, subpath, realName, isSupplied } : undefined
  }

  /** Settles what only the whole project can: whether some file declares the module that was missed. */
  applyAmbientModules(resolution: Resolution, ambient: readonly string[]): Target {
    const { unresolvedSpecifier } = resolution
    if (unresolvedSpecifier === undefined) return resolution
    // `declare module '*'` would hide every broken import, and the usual `*.vue` every component behind an alias.
    const hidesSource = (pattern: string): boolean =>
      pattern === '*' || (pattern.startsWith('*') && isSourceFile(unresolvedSpecifier))
    const declared = ambient.find(
      (pattern) => !hidesSource(pattern) && matchWildcard(pattern, unresolvedSpecifier) !== undefined,
    )
    return declared ? { package: resolution.guess ?? declared, subpath: resolution.subpath } : resolution
  }

  #resolve(written: string, importer: Importer): Resolution {
    // Without webpack's `loader!` and a bundler's `?query` or `#fragment`.
    const specifier = written
      .slice(written.lastIndexOf('!') + 1)
      .replace(/\?.*/s, '')
      .replaceAll('\\', '/')
    const found =
      this.#aliased(this.#aliases, specifier, importer) ??
      this.#importMapped(specifier, importer) ??
      this.#plain(specifier, importer) ??
      (written.includes('!') ? this.#plain(written, importer) : undefined) ??
      (specifier.lastIndexOf('#') > 0 ? this.#plain(specifier.replace(/#[^#]*$/, ''), importer) : undefined)
    if (found) return found
    if (VIRTUAL.test(specifier)) return packageTargetOf(specifier)
    const standIn = this.#aliased(this.#lastResorts, specifier, importer)
    if (standIn) return standIn

    const missing = { unresolvedSpecifier: written, expected: importer.expected[0] }
    const json = specifier.startsWith('#') && this.#workspaces.manifestsAbove(importer.folder)[0]?.json
    const meant = (json && runtimeTargets(json, specifier, importer)[0]) || specifier
    if (/^[.#/]/.test(meant)) return missing
    const { package: guess, subpath } = packageTargetOf(meant)
    return { ...missing, guess, subpath, realName: realNameOf(this.#workspaces, importer.folder, guess) }
  }

  #aliased(aliases: readonly AliasData[], specifier: string, importer: Importer): Resolution | undefined {
    if (aliases.length === 0) return undefined
    const found = firstOf(applyAliases(aliases, specifier) ?? [], (each) => this.#replaced(each, importer))
    return found && withWrittenPackage(this.#workspaces, importer.folder, specifier, found)
  }

  #importMapped(specifier: string, importer: Importer): Resolution | undefined {
    const target = this.#importMaps.apply(importer.folder, specifier)
    if (target === undefined) return undefined
    const found =
      this.#replaced(target, importer) ?? (VIRTUAL.test(target) ? packageTargetOf(target) : undefined)
    return found && withWrittenPackage(this.#workspaces, importer.folder, specifier, found)
  }

  #replaced(replacement: string, importer: Importer): Resolution | undefined {
    const { root } = this.request
    const asWritten = join(root, replacement)
    // In Vite, `/src` starts from the root.
    const fromRoot = join(root, `./${replacement}`)
    const isPath = isRelative(replacement) || isAbsolute(replacement)
    const startsInRoot = this.disk.find(join(root, replacement.split('/').find(Boolean) ?? ''))
    if (isPath || startsInRoot)
      importer.expected.push(startsInRoot && !isWithin(root, asWritten) ? fromRoot : asWritten)
    return (
      this.#firstFile([asWritten, fromRoot], importer) ??
      (isPath ? undefined : this.#plain(replacement, importer))
    )
  }

  #plain(specifier: string, importer: Importer): Resolution | undefined {
    const { folder, options } = importer
    if (isRelative(specifier)) {
      const path = join(folder, specifier)
      const others = this.#inOtherRoots(path, options)
      // A generator writes to another of the `rootDirs`: one that is not there yet, or names such as `./+types/home`.
      const isGenerated = ({ root }: { root: string }): boolean =>
        /\/[+$]types\b/.test(specifier) || !this.disk.folder(root)
      importer.expected.push(others.find(isGenerated)?.path ?? path)
      const end = /(?:^|\/)\.{0,2}$/.test(specifier) && !path.endsWith('/') ? '/' : ''
      const places = [path, ...others.map((other) => other.path)]
      return this.#firstFile(end ? places.map((each) => each + end) : places, importer)
    }
    const mapped = this.#mapped(specifier, importer)
    if (mapped) return mapped

    const home = this.#workspaces.manifestsAbove(folder)[0]?.folder ?? this.request.root
    if (isAbsolute(specifier)) {
      return this.#firstFile(
        [specifier, home + specifier, `${home}/public${specifier}`].map((path) => join(home, path)),
        importer,
      )
    }
    if (specifier.startsWith('node:') || isBuiltin(specifier)) return packageTargetOf(specifier)
    if (specifier.startsWith('#')) return this.#subpathImport(specifier, importer)
    if (packageNameOf(specifier) === '$lib') {
      const path = join(home, `src/${specifier.slice(1)}`)
      importer.expected.push(path)
      return this.#firstFile([path], importer)
    }
    // Docusaurus's name for the folder of the site.
    const inSite =
      specifier.startsWith('@site/') && this.#firstFile([join(home, specifier.slice(6))], importer)
    if (inSite) return inSite
    return specifier === '' ? undefined : this.#packages.resolve(specifier, importer)
  }

  #firstFile(places: readonly string[], importer: Importer): Resolution | undefined {
    const found = importer.lookup.first(places)
    const installed =
      found?.includes('node_modules/') && INSTALLED.exec(relative(this.request.root, found))?.[1]
    if (installed) return { package: packageNameOf(installed), subpath: packageTargetOf(installed).subpath }
    const file = firstOf(found ? [found] : places, (place) => this.#sourceAt(place, found, importer))
    return file ? { file } : undefined
  }

  /** The file that was found at a place, or its source if the place is in a build's output. */
  #sourceAt(place: string, found: string | undefined, importer: Importer): string | undefined {
    const configured = sourceOfOutput(this.configs.withOutputAbove(place), place, importer.lookup)
    if (configured || !OUTPUT_FOLDER.test(place)) return configured ?? found
    const [manifest] = this.#workspaces.manifestsAbove(dirname(place))
    if (!manifest || isWithin(manifest.folder, importer.folder)) return found
    const local = new LocalPackage(manifest, this.disk, this.configs, importer)
    return local.isBuildOutput(place) ? local.sourceOf(place) : found
  }

  #inOtherRoots(path: string, { rootDirs }: ResolutionOptions): { root: string; path: string }[] {
    if (!rootDirs) return []
    const [own] = rootDirs.filter((root) => isWithin(root, path)).sort((a, b) => b.length - a.length)
    return own
      ? rootDirs
          .filter((root) => root !== own)
          .map((root) => ({ root, path: join(root, relative(own, path)) }))
      : []
  }

  /** By the config's `paths` and `baseUrl`. */
  #mapped(specifier: string, importer: Importer): Resolution | undefined {
    const { folder, options } = importer
    const places = applyPaths(options, specifier)
    // A catch-all says nothing about where a missing package should be.
    if (
      Object.keys(options.paths ?? {}).some(
        (key) => key !== '*' && matchWildcard(key, specifier) !== undefined,
      )
    )
      importer.expected.push(...places)
    const fromBase = options.baseUrl && !isAbsolute(specifier) ? [join(options.baseUrl, specifier)] : []
    const found = this.#firstFile([...places, ...fromBase], importer)
    if (!found) return undefined
    // Below `baseUrl`, `redux/store` is a folder that shares a package's name.
    const keeps =
      this.#firstFile(places, importer) ??
      (found.file && liesInPackage(this.#workspaces, folder, packageNameOf(specifier), found.file))
    if (keeps) return withWrittenPackage(this.#workspaces, folder, specifier, found)
    return specifier === packageNameOf(specifier) || specifier.startsWith('@')
      ? markIfPackageLike(specifier, found)
      : found
  }

  #subpathImport(specifier: string, importer: Importer): Resolution | undefined {
    const [manifest] = this.#workspaces.manifestsAbove(importer.folder)
    if (!manifest) return undefined
    const local = new LocalPackage(manifest, this.disk, this.configs, importer)
    const follow = (target: string): Resolution | undefined => {
      if (!isRelative(target)) return this.#plain(target, importer)
      const file = local.sourceOf(target)
      return file ? { file } : undefined
    }
    const found = firstOf(candidateTargets(manifest.json, specifier, importer), follow)
    // Typings of the project's own do not hide the package that runs.
    const [runs] = runtimeTargets(manifest.json, specifier, importer)
    if (!runs || isRelative(runs)) return found
    const target = follow(runs) ?? packageTargetOf(runs)
    return found && { ...target, file: target.file ?? found.file }
  }

  isCommonJs(file: string, options: ResolutionOptions): boolean {
    if (/\.[cm][jt]s$/.test(file)) return /\.c[jt]s$/.test(file)
    if (!usesNode16(options)) return options.module === 'commonjs'
    return this.#workspaces.manifestsAbove(dirname(file))[0]?.json.type !== 'module'
  }
}
