// Resolves the imports that can lead to several files: a glob, a `require.context`, a template such as
// `./lang/${name}`, a URL, or a module with variants for several platforms.
import type { FilePattern } from '../../facts/facts'
import type { ImportRequest } from '../../facts/scanned-file'
import { firstOf } from '../../support/collections'
import {
  basename,
  child,
  dirname,
  isDeclarationFile,
  isRelative,
  isSourceFile,
  join,
  packageNameOf,
} from '../../support/paths'
import { escapeRegExp, picomatch, splitGlob } from '../../support/pattern'
import type { Disk } from '../disk/disk'
import { workspacesOf } from './manifests/workspaces'
import { PlatformVariants } from './platform-variants'
import type { Resolver } from './resolver'
import type { Resolution } from './specifier-resolver'

/** A made-up name for a file, where only its folder matters. */
const PLACEHOLDER_NAME = 'expect-arch-absent'
/** The result for a pattern that matches nothing, which is no mistake. */
const NO_FILES: Resolution[] = [{ empty: true }]

export class PatternResolver {
  readonly #platforms: PlatformVariants

  constructor(
    private readonly disk: Disk,
    private readonly resolver: Resolver,
  ) {
    this.#platforms = new PlatformVariants(disk)
  }

  /** At least one resolution for each of a file's imports, whether it has a pattern or not. */
  resolveAll(file: string, imports: readonly ImportRequest[]): Resolution[][] {
    return this.resolver.resolveAll(file, imports).map((plain, at) => {
      const { specifier, filePattern, computed, asText } = imports[at]!
      if (filePattern?.via === 'augmentation') return [{ empty: true, augments: plain.file }]
      const all = (filePattern && this.#byPattern(file, filePattern, computed)) ?? [
        plain,
        ...this.#platforms.variantsOf(plain.file, file, specifier).map((path) => ({ ...plain, file: path })),
      ]
      return asText ? all.map((each) => ({ ...each, asText: true })) : all
    })
  }

  /** `undefined` if the pattern cannot be followed. The import is then resolved like any other, or stays unresolved. */
  #byPattern(file: string, pattern: FilePattern, isComputed: boolean | undefined): Resolution[] | undefined {
    const { via, patterns } = pattern
    if (via === 'glob' || via === 'context') return this.#byGlobs(file, pattern)
    if (via === 'main') return this.#fromMainModule(file, patterns[0]!)
    const isUrl = via === 'url' || via === 'worker'
    // In a URL, `a.ts` lies beside the file. A bundler also tries it as an alias.
    const prefixes = isUrl && !/^[./]|^$/.test(patterns[0]!) ? ['./', ''] : ['']
    const found = prefixes.flatMap((prefix) => {
      const parts = [prefix + patterns[0]!, ...patterns.slice(1)]
      return parts.length > 1 ? (this.#byTemplate(file, parts) ?? []) : [this.#resolve(file, parts[0]!)]
    })
    if (!isUrl) return found.length > 0 ? found : undefined

    // A URL is a dependency only if it names another source file, and not an asset or a folder.
    const isFolder =
      this.disk.folder(join(dirname(file), patterns[0]!)) !== undefined && patterns.length === 1
    const sources = found.filter(
      (each) => each.file !== undefined && each.file !== file && isSourceFile(each.file),
    )
    if (sources.length > 0 && !isFolder) return isComputed ? sources : sources.slice(0, 1)
    return via === 'url' ? NO_FILES : undefined
  }

  #resolve(file: string, specifier: string): Resolution {
    return this.resolver.resolve(file, specifier, 'dynamic-import')
  }

  /**
   * For `require.main.require(…)`. The main module is known only at run time. So this tries each package around the
   * file: first from its `main`, and then from its top folder.
   */
  #fromMainModule(file: string, specifier: string): Resolution[] | undefined {
    const manifests = workspacesOf(this.disk).manifestsAbove(dirname(file))
    return firstOf(manifests, ({ folder, json }) => {
      const mains = [json.main, PLACEHOLDER_NAME].filter((each) => typeof each === 'string')
      return firstOf(mains, (main) => {
        const found = this.resolver.resolve(join(folder, main), specifier, 'require')
        return found.file === undefined ? undefined : [found]
      })
    })
  }

  #byGlobs(file: string, pattern: FilePattern): Resolution[] | undefined {
    const { patterns } = pattern
    const matchesOf = (glob: string): string[] | undefined => this.#filesMatching(file, glob, pattern)
    const included = patterns.filter((glob) => !glob.startsWith('!')).map(matchesOf)
    if (included.every((paths) => !paths)) return undefined
    const exclusions = patterns.flatMap((glob) => (glob.startsWith('!') ? [glob.slice(1)] : []))
    // `!**/*.test.ts` also excludes files outside the folder where the globs start.
    const isExcludedAnywhere = picomatch()(
      exclusions.filter((glob) => glob.startsWith('**')),
      { dot: true },
    )
    const excluded = new Set(exclusions.flatMap((glob) => matchesOf(glob) ?? []))
    const paths = included
      .flatMap((each) => each ?? [])
      .filter((path) => !excluded.has(path) && !isExcludedAnywhere(path))
    const found = this.#toResolutions(file, paths)
    return found.length > 0 ? found : NO_FILES
  }

  /** `undefined` if the folder where the glob starts is not found. */
  #filesMatching(file: string, glob: string, { base = '.', filter }: FilePattern): string[] | undefined {
    const regExp = filter && new RegExp(filter.source, filter.flags)
    const split = splitGlob(glob, () => false)
    const [start, rest] = split.rest
      ? [split.base, split.rest]
      : [dirname(`/${glob}`).slice(1), basename(glob)]
    const folder = this.#folderOf(file, /^[.*]/.test(glob) ? `${base}/${start}` : start || '/')
    if (folder === undefined) return undefined
    const matchesGlob = picomatch()(rest)
    // `require.context` tests its RegExp against both `./a.js` and `./a`.
    const matchesFilter = (path: string): boolean =>
      !regExp || [path, path.replace(/\.[jt]sx?$/, '')].some((each) => `./${each}`.search(regExp) !== -1)
    return this.#filesUnder(folder, /\/|\*\*/.test(rest))
      .filter((path) => matchesGlob(path) && matchesFilter(path))
      .map((path) => child(folder, path))
  }

  /** Takes the fixed parts of a template, such as `['./lang/', '.js']`, and finds every file that it could name. */
  #byTemplate(file: string, [head = '', ...tail]: readonly string[]): Resolution[] | undefined {
    const start = head.slice(0, head.lastIndexOf('/') + 1)
    const parts = [head.slice(start.length), ...tail].map((part) => part.replace(/\?.*/s, ''))
    const namesFolder = !/^[./]*$/.test(start)
    // `./${name}` could be any file.
    if (start === '' || (!namesFolder && parts.join('') === '')) return undefined
    const folder = this.#folderOf(file, start)
    if (!folder) return this.#packageOfTemplate(file, start)
    const template = new RegExp(`^${parts.map(escapeRegExp).join(namesFolder ? '.*' : '[^/]*')}$`)
    const matches = (path: string): boolean => {
      if (isDeclarationFile(path)) return false
      // An asset matches only a template that has a fixed ending.
      if (!isSourceFile(path) && !path.endsWith('.json')) return parts.at(-1) !== '' && template.test(path)
      // `a/index.ts` can also be imported as `a/index.js`, `a/index` or `a`.
      const stem = path.replace(/\.\w+$/, '')
      const specifiers = [path, path.replace(/\.([cm]?)tsx?$/, '.$1js'), stem, stem.replace(/\/index$/, '')]
      return specifiers.some((each) => template.test(each))
    }
    const paths = this.#filesUnder(folder, true).filter(matches)
    const found = this.#toResolutions(
      file,
      paths.map((path) => child(folder, path)),
    )
    return found.length > 0 ? found : undefined
  }

  /** The installed package in which a template starts, as `dayjs/locale/${name}` does. */
  #packageOfTemplate(file: string, start: string): Resolution[] | undefined {
    // `dayjs/locale` need not be a module itself, so the package's own name is tried as well.
    const found = [start.slice(0, -1), packageNameOf(start)]
      .map((each) => this.#resolve(file, each))
      .find((each) => each.package)
    if (!found || found.file) return undefined
    const { subpath, realName } = this.#resolve(file, `${start}*`)
    return [{ package: found.package, subpath, realName }]
  }

  /** The folder that the start of a specifier names, such as `./pages` or `@/pages`. */
  #folderOf(file: string, start: string): string | undefined {
    const from = dirname(file)
    if (isRelative(start)) return this.disk.folder(join(from, start))
    // In Vite, `/src` starts from the package.
    const manifest = start.startsWith('/') ? workspacesOf(this.disk).manifestsAbove(from)[0] : undefined
    if (manifest) return this.disk.folder(join(manifest.folder, `.${start}`))
    // To apply any alias, resolve a file that is not there, and see where it was expected.
    const { expected } = this.#resolve(file, child(start, PLACEHOLDER_NAME))
    return expected && this.disk.folder(dirname(expected))
  }

  /** The paths are relative to the folder. Hidden names and node_modules are left out. */
  #filesUnder(folder: string, isRecursive: boolean): string[] {
    return this.disk
      .entriesIn(folder)
      .filter(({ name }) => !/^\.|^node_modules$/.test(name))
      .flatMap(({ name, kind }) => {
        if (kind !== 'folder') return this.disk.file(child(folder, name)) ? name : []
        return isRecursive ? this.#filesUnder(child(folder, name), true).map((path) => `${name}/${path}`) : []
      })
      .sort()
  }

  /** One for each real file, without the importing file itself. */
  #toResolutions(importer: string, paths: readonly string[]): Resolution[] {
    const files = new Set(paths.map((path) => this.disk.file(path)!))
    files.delete(importer)
    return [...files].map((file) => ({ file }))
  }
}
