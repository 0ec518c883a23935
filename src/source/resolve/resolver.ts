import { isBuiltin } from 'node:module'
import { firstOf, remember } from '../collections'
import { dirname, isAbsolute, isSourceFile, isWithin, join, packageNameOf, relative } from '../paths'
import type { AliasData, LoadRequest, ResolutionOptions } from '../request'
import type { Disk } from '../scan/disk'
import type { ImportRequest } from '../scanned-file'
import type { Target } from '../snapshot'
import { applyAliases, applyPaths, matchWildcard } from './aliases'
import type { Configs } from './configs'
import { LocalPackage, type Importer } from './local-package'
import { Lookup } from './lookup'
import { sourceOfOutput } from './outputs'
import { keepPackage, liesInPackage, packageIn, realNameOf } from './package-names'
import { workspacesOf, type Workspaces } from './workspaces'

/** Like a target, with a real path. `missed` is the specifier that led nowhere. */
export interface Resolution extends Target {
  missed?: string
}

const RELATIVE = /^\.\.?(?:\/|$)/
/** `virtual:x`, `astro:content`, `bun:test`, URLs, and the modules that frameworks make up. */
const VIRTUAL =
  /^(?:[a-z][a-z0-9+.-]+:|\0|\$(?:app|env|service-worker)(?:\/|$)|~icons\/|#(?:imports|app|components|build)(?:\/|$))/
const NO_OPTIONS: ResolutionOptions = {}

interface Origin extends Importer {
  folder: string
}

/** Where imports lead, in the compiler's order, and then as far as bundlers go beyond it. */
export class Resolver {
  readonly #workspaces: Workspaces
  readonly #byOptions = new Map<ResolutionOptions, { lookup: Lookup; results: Map<string, Resolution> }>()

  constructor(
    private readonly disk: Disk,
    private readonly configs: Configs,
    private readonly request: LoadRequest,
  ) {
    this.#workspaces = workspacesOf(disk)
  }

  resolveAll(file: string, imports: readonly ImportRequest[]): Resolution[] {
    const folder = dirname(file)
    const options = this.request.options ?? this.configs.ownerOf(file)?.options ?? NO_OPTIONS
    const { lookup, results } = remember(this.#byOptions, options, () => ({
      lookup: new Lookup(this.disk, options),
      results: new Map<string, Resolution>(),
    }))
    const isCommonJs = this.#isCommonJs(file, options)
    return imports.map(({ specifier, kind, computed, mode }) => {
      if (computed) return {}
      const requires = mode
        ? mode === 'require'
        : kind === 'require' || (isCommonJs && kind !== 'dynamic-import')
      return remember(results, `${folder}\0${requires}\0${specifier}`, () =>
        this.#resolve(specifier, { folder, options, lookup, requires, expected: [] }),
      )
    })
  }

  /** Settles what only the whole project can: whether some file declares the module that was missed. */
  settle(resolution: Resolution, ambient: readonly string[]): Target {
    const { missed } = resolution
    if (missed === undefined) return resolution
    // `declare module '*'` would hide every broken import, and the usual `*.vue` every component behind an alias.
    const hidesSource = (pattern: string): boolean =>
      pattern === '*' || (pattern.startsWith('*') && isSourceFile(missed))
    const declared = ambient.find(
      (pattern) => !hidesSource(pattern) && matchWildcard(pattern, missed) !== undefined,
    )
    return declared ? { package: resolution.guess ?? declared, subpath: resolution.subpath } : resolution
  }

  #resolve(written: string, origin: Origin): Resolution {
    // Without webpack's `loader!` and a bundler's `?query` or `#fragment`.
    const specifier = written
      .slice(written.lastIndexOf('!') + 1)
      .replace(/\?.*/s, '')
      .replaceAll('\\', '/')
    const { aliases } = this.request
    const found =
      this.#aliased(
        aliases.filter((alias) => !alias.lastResort),
        specifier,
        origin,
      ) ??
      this.#plain(specifier, origin) ??
      (written.includes('!') ? this.#plain(written, origin) : undefined) ??
      (specifier.lastIndexOf('#') > 0 ? this.#plain(specifier.replace(/#[^#]*$/, ''), origin) : undefined)
    if (found) return found
    if (VIRTUAL.test(specifier))
      return /^\w+:\/\//.test(specifier) ? { package: specifier } : packageIn(specifier)
    const standIn = this.#aliased(
      aliases.filter((alias) => alias.lastResort),
      specifier,
      origin,
    )
    if (standIn) return standIn

    const missing = { missed: written, expected: origin.expected[0] }
    if (/^[.#/]/.test(specifier)) return missing
    const { package: guess, subpath } = packageIn(specifier)
    return { ...missing, guess, subpath, realName: realNameOf(this.#workspaces, origin.folder, guess) }
  }

  #aliased(aliases: readonly AliasData[], specifier: string, origin: Origin): Resolution | undefined {
    const found = firstOf(applyAliases(aliases, specifier) ?? [], (each) => this.#replaced(each, origin))
    return found && keepPackage(this.#workspaces, origin.folder, specifier, found)
  }

  #replaced(replacement: string, origin: Origin): Resolution | undefined {
    const { root } = this.request
    const asWritten = join(root, replacement)
    // In Vite, `/src` starts from the root.
    const fromRoot = join(root, `./${replacement}`)
    const isPath = RELATIVE.test(replacement) || isAbsolute(replacement)
    const startsInRoot = this.disk.find(join(root, replacement.split('/').find(Boolean) ?? ''))
    if (isPath || startsInRoot)
      origin.expected.push(startsInRoot && !isWithin(root, asWritten) ? fromRoot : asWritten)
    return (
      this.#firstFile([asWritten, fromRoot], origin) ??
      (isPath ? undefined : this.#plain(replacement, origin))
    )
  }

  #plain(specifier: string, origin: Origin): Resolution | undefined {
    const { folder, options } = origin
    if (RELATIVE.test(specifier)) {
      const path = join(folder, specifier)
      origin.expected.push(path)
      const end = /(?:^|\/)\.{0,2}$/.test(specifier) && !path.endsWith('/') ? '/' : ''
      return this.#firstFile(
        [path, ...this.#inOtherRoots(path, options)].map((each) => each + end),
        origin,
      )
    }
    const mapped = this.#mapped(specifier, origin)
    if (mapped) return mapped

    const home = this.#workspaces.manifestsAbove(folder)[0]?.folder ?? this.request.root
    if (isAbsolute(specifier)) {
      return this.#firstFile(
        [specifier, home + specifier, `${home}/public${specifier}`].map((path) => join(home, path)),
        origin,
      )
    }
    if (specifier.startsWith('node:') || isBuiltin(specifier)) return packageIn(specifier)
    if (specifier.startsWith('#')) return this.#subpathImport(specifier, origin)
    if (packageNameOf(specifier) === '$lib') {
      const path = join(home, `src/${specifier.slice(1)}`)
      origin.expected.push(path)
      return this.#firstFile([path], origin)
    }
    return specifier === '' ? undefined : this.#package(specifier, origin)
  }

  #firstFile(places: readonly string[], { lookup }: Origin): Resolution | undefined {
    const found = lookup.first(places)
    const file =
      firstOf(found ? [found] : places, (place) =>
        sourceOfOutput(this.configs.writing(place), place, lookup),
      ) ?? found
    if (!file) return undefined
    const installed = /.*(?:^|\/)node_modules\/(.+)/s.exec(relative(this.request.root, file))?.[1]
    return installed ? { package: packageNameOf(installed), subpath: packageIn(installed).subpath } : { file }
  }

  #inOtherRoots(path: string, { rootDirs = [] }: ResolutionOptions): string[] {
    const [own] = rootDirs.filter((root) => isWithin(root, path)).sort((a, b) => b.length - a.length)
    return own ? rootDirs.map((root) => join(root, relative(own, path))) : []
  }

  /** By the config's `paths` and `baseUrl`. */
  #mapped(specifier: string, origin: Origin): Resolution | undefined {
    const { folder, options } = origin
    const places = applyPaths(options, specifier)
    // A catch-all says nothing about where a missing package should be.
    if (
      Object.keys(options.paths ?? {}).some(
        (key) => key !== '*' && matchWildcard(key, specifier) !== undefined,
      )
    )
      origin.expected.push(...places)
    const fromBase = options.baseUrl && !isAbsolute(specifier) ? [join(options.baseUrl, specifier)] : []
    const found = this.#firstFile([...places, ...fromBase], origin)
    if (!found) return undefined
    // Below `baseUrl`, `redux/store` is a folder that shares a package's name.
    const keeps =
      this.#firstFile(places, origin) ??
      (found.file && liesInPackage(this.#workspaces, folder, packageNameOf(specifier), found.file))
    return keeps ? keepPackage(this.#workspaces, folder, specifier, found) : found
  }

  #subpathImport(specifier: string, origin: Origin): Resolution | undefined {
    const manifest = this.#workspaces.manifestsAbove(origin.folder).find(({ json }) => json.imports)
    if (!manifest) return undefined
    const local = new LocalPackage(manifest, this.configs, origin)
    return firstOf(local.targets('imports', specifier), (target) => {
      if (!RELATIVE.test(target)) return target.startsWith('#') ? undefined : this.#plain(target, origin)
      const file = local.sourceOf(target)
      return file ? { file } : undefined
    })
  }

  #package(specifier: string, origin: Origin): Resolution | undefined {
    const name = packageNameOf(specifier)
    const installed = this.#workspaces.installed(origin.folder, name)
    const home = this.#homeInRepository(origin.folder, name, installed)
    const target = {
      ...packageIn(specifier),
      realName: realNameOf(this.#workspaces, origin.folder, name, home ?? installed),
    }
    if (home) {
      const manifest = this.#workspaces.manifestIn(home) ?? { folder: home, json: {} }
      const file = new LocalPackage(manifest, this.configs, origin).entry(`.${specifier.slice(name.length)}`)
      return file ? { ...target, file } : undefined
    }
    const typings = `@types/${name.replace(/^@(.*)\//, '$1__')}`
    const known =
      installed ??
      this.#workspaces.declaration(origin.folder, name) ??
      this.#workspaces.declaration(origin.folder, typings) ??
      this.#workspaces.installed(origin.folder, typings)
    return known ? target : undefined
  }

  #homeInRepository(folder: string, name: string, installed: string | undefined): string | undefined {
    const self = this.#workspaces.manifestsAbove(folder).find(({ json }) => json.name === name)
    if (self && (self.json.exports || !installed)) return self.folder
    const declared = this.#workspaces.declaration(folder, name)
    const [, protocol, rest = ''] = /^(workspace|link|file|portal):(.*)/.exec(declared?.range ?? '') ?? []
    if (protocol === 'workspace' && !rest.startsWith('.')) {
      return this.#workspaces.find(folder, /^(.+)@/.exec(rest)?.[1] ?? name)
    }
    const linked = declared && protocol ? this.disk.folder(join(declared.folder, rest)) : undefined
    if (linked) return linked
    // A copy from the registry wins over a workspace of the same name, as it does at run time.
    if (installed)
      return relative(this.request.root, installed).includes('node_modules/') ? undefined : installed
    return this.#workspaces.find(folder, name)
  }

  #isCommonJs(file: string, { module = '', moduleResolution = module }: ResolutionOptions): boolean {
    if (/\.[cm][jt]s$/.test(file)) return /\.c[jt]s$/.test(file)
    if (!/^node(?:16|18|20|next)$/.test(moduleResolution)) return module === 'commonjs'
    return this.#workspaces.manifestsAbove(dirname(file))[0]?.json.type !== 'module'
  }
}
