// This folder resolves imports: it finds the file or the package that a specifier names. It follows the compiler's
// rules first, and then accepts what only bundlers do. An import into a package of the repository leads to that
// package's sources, even if its package.json names build output.
//
// This file picks the options that apply to an importing file, and caches the results. specifier-resolver.ts resolves
// one specifier, and pattern-resolver.ts the imports that name several files.
import { matchWildcard } from '../../facts/aliases'
import type { LoadRequest, ResolutionOptions } from '../../facts/request'
import type { ImportRequest } from '../../facts/scanned-file'
import { suppliersOf } from '../../frameworks/table'
import { remember } from '../../support/collections'
import type { Manifest } from '../../support/json'
import { dirname, isJavaScript, isSourceFile } from '../../support/paths'
import type { Disk } from '../disk/disk'
import type { TsConfigs } from './configs/configs'
import { FileLookup } from './file-lookup'
import { usesNode16, type Importer } from './importer'
import { LocalPackage } from './local-package'
import { workspacesOf, type Workspaces } from './manifests/workspaces'
import { SpecifierResolver, type Resolution } from './specifier-resolver'

/** The options of a file that has no tsconfig. */
const NO_OPTIONS: ResolutionOptions = {}

/** What is cached for one set of options. */
interface ResolutionCache {
  lookup: FileLookup
  /** By the importer's folder and style of import, and then by specifier. */
  results: Map<string, Map<string, Resolution>>
}

export class Resolver {
  readonly #workspaces: Workspaces
  readonly #specifiers: SpecifierResolver
  readonly #caches = new Map<ResolutionOptions, ResolutionCache>()

  constructor(
    private readonly disk: Disk,
    private readonly configs: TsConfigs,
    private readonly request: LoadRequest,
  ) {
    this.#workspaces = workspacesOf(disk)
    this.#specifiers = new SpecifierResolver(disk, configs, request)
  }

  /** One resolution for each of a file's imports. */
  resolveAll(file: string, imports: readonly ImportRequest[]): Resolution[] {
    const options = this.request.options ?? this.configs.ownerOf(file)?.options ?? NO_OPTIONS
    return this.#resolveWith(options, file, imports).map((resolution, at) => {
      if (resolution.unresolvedSpecifier === undefined || this.request.options) return resolution
      for (const fallback of this.configs.fallbacksFor(file)) {
        const retry = this.#resolveWith(fallback.options, file, [imports[at]!])[0]!
        if (retry.unresolvedSpecifier === undefined) return retry
      }
      return resolution
    })
  }

  /** Resolves a specifier as if the file imported it. */
  resolve(file: string, specifier: string, kind: ImportRequest['kind']): Resolution {
    return this.resolveAll(file, [{ specifier, kind, typeOnly: false }])[0]!
  }

  /** The files that these specifiers would lead to from a file. */
  filesFor(file: string, specifiers: readonly string[]): string[] {
    return specifiers.flatMap((specifier) => this.resolve(file, specifier, 'import').file ?? [])
  }

  /** A package of the repository, as an `import` in plain JavaScript sees it. */
  localPackage(manifest: Manifest): LocalPackage {
    return new LocalPackage(manifest, this.disk, this.configs, {
      folder: manifest.folder,
      options: NO_OPTIONS,
      lookup: this.#cacheFor(NO_OPTIONS).lookup,
      usesRequire: false,
      isPlainJavaScript: true,
      expected: [],
    })
  }

  /** Whether a file's `import` statements are compiled to `require`. */
  isCommonJs(file: string, options: ResolutionOptions): boolean {
    if (/\.[cm][jt]s$/.test(file)) return /\.c[jt]s$/.test(file)
    if (!usesNode16(options)) return options.module === 'commonjs'
    return this.#workspaces.manifestsAbove(dirname(file))[0]?.json.type !== 'module'
  }

  #cacheFor(options: ResolutionOptions): ResolutionCache {
    return remember(this.#caches, options, () => ({
      lookup: new FileLookup(this.disk, options),
      results: new Map(),
    }))
  }

  #resolveWith(options: ResolutionOptions, file: string, imports: readonly ImportRequest[]): Resolution[] {
    const folder = dirname(file)
    const { lookup, results } = this.#cacheFor(options)
    const isCommonJs = this.isCommonJs(file, options)
    const isPlainJavaScript = options === NO_OPTIONS && isJavaScript(file)
    const [imported, required] = ['import', 'require'].map((style) =>
      remember(results, `${style} ${isPlainJavaScript} ${folder}`, () => new Map<string, Resolution>()),
    )
    return imports.map(({ specifier, kind, computed, mode }) => {
      if (computed) return {}
      const usesRequire = mode
        ? mode === 'require'
        : kind === 'require' || (isCommonJs && kind !== 'dynamic-import')
      const resolution = remember(usesRequire ? required! : imported!, specifier, () => {
        const importer: Importer = { folder, options, lookup, usesRequire, isPlainJavaScript, expected: [] }
        return this.#specifiers.resolve(specifier, importer)
      })
      return this.#suppliedPackage(resolution, folder, kind === 'auto-import') ?? resolution
    })
  }

  /** A framework's build resolves some packages itself, such as Next's `server-only` or the source of an auto-import. */
  #suppliedPackage(resolution: Resolution, folder: string, isAutoImport: boolean): Resolution | undefined {
    const { file, guess, package: name = guess, subpath, realName } = resolution
    if (file !== undefined || name === undefined) return undefined
    const isSupplied = isAutoImport
      ? /^(?:@[\w-]|\w)/.test(name)
      : suppliersOf(name).some((framework) =>
          framework.packages.some((each) => this.#workspaces.declaredRange(folder, each)),
        ) && !(guess && this.#workspaces.installedFolder(folder, name))
    return isSupplied ? { package: name, subpath, realName, isSupplied } : undefined
  }
}

/**
 * An unresolved import counts as one of a package if some `declare module '…'` matches it. `ambient` lists those names
 * for the whole project, so this is a step of its own, after all files are read.
 */
export function applyAmbientModules(resolution: Resolution, ambient: readonly string[]): Resolution {
  const { unresolvedSpecifier: specifier } = resolution
  if (specifier === undefined) return resolution
  // `declare module '*'` would hide every broken import, and the usual `*.vue` every component behind an unknown alias.
  const hidesSource = (pattern: string): boolean =>
    pattern === '*' || (pattern.startsWith('*') && isSourceFile(specifier))
  const declared = ambient.find(
    (pattern) => !hidesSource(pattern) && matchWildcard(pattern, specifier) !== undefined,
  )
  return declared ? { package: resolution.guess ?? declared, subpath: resolution.subpath } : resolution
}
