// The files behind an import that names several: a glob, a context, a template, or one with platform variants.
import type { FilePattern } from '../../facts/facts'
import type { ImportRequest } from '../../facts/scanned-file'
import { firstOf } from '../../support/collections'
import {
  basename,
  child,
  dirname,
  isDeclarationFile,
  isSourceFile,
  join,
  packageNameOf,
} from '../../support/paths'
import { escapeRegExp, picomatch, splitGlob } from '../../support/pattern'
import type { Disk } from '../disk/disk'
import { workspacesOf } from './manifests/workspaces'
import { PlatformVariants } from './platform-variants'
import type { Resolution, Resolver } from './resolver'

const SCRIPT = /\.[jt]sx?$/
const ABSENT_NAME = 'expect-arch-absent'
const NO_FILES: Resolution[] = [{ empty: true }]

/** Gives each import at least one resolution. */
export class PatternResolver {
  readonly #platforms: PlatformVariants

  constructor(
    private readonly disk: Disk,
    private readonly resolver: Resolver,
  ) {
    this.#platforms = new PlatformVariants(disk)
  }

  resolveAll(file: string, imports: readonly ImportRequest[]): Resolution[][] {
    return this.resolver.resolveAll(file, imports).map((plain, at) => {
      const request = imports[at]!
      if (request.filePattern?.via === 'augmentation') return [{ empty: true, augments: plain.file }]
      const found = request.filePattern ? this.#reached(file, request, request.filePattern) : undefined
      const all = found ?? [
        plain,
        ...this.#platforms
          .variantsOf(plain.file, file, request.specifier)
          .map((path) => ({ ...plain, file: path })),
      ]
      return request.asText ? all.map((each) => ({ ...each, asText: true })) : all
    })
  }

  #reached(file: string, request: ImportRequest, reach: FilePattern): Resolution[] | undefined {
    const { via, patterns } = reach
    if (via === 'glob' || via === 'context') return this.#globbed(file, reach)
    if (via === 'main') return this.#fromMain(file, patterns[0]!)
    const isAddress = via === 'url' || via === 'worker'
    // To a URL, `a.ts` lies beside the file. A bundler also tries it as an alias.
    const spellings = isAddress && !/^[./]|^$/.test(patterns[0]!) ? ['./', ''] : ['']
    const found = spellings.flatMap((start) => {
      const parts = [start + patterns[0]!, ...patterns.slice(1)]
      return parts.length > 1 ? (this.#templated(file, parts) ?? []) : [this.#resolve(file, parts[0]!)]
    })
    if (!isAddress) return found.length > 0 ? found : undefined
    const isFolder =
      this.disk.folder(join(dirname(file), patterns[0]!)) !== undefined && patterns.length === 1
    const sources = found.filter(
      (each) => each.file !== undefined && each.file !== file && isSourceFile(each.file),
    )
    if (sources.length > 0 && !isFolder) return request.computed ? sources : sources.slice(0, 1)
    return via === 'url' ? NO_FILES : undefined
  }

  #resolve(file: string, specifier: string): Resolution {
    return this.resolver.resolveAll(file, [{ specifier, kind: 'dynamic-import', typeOnly: false }])[0]!
  }

  /** The main module is taken to be the `main` of the file's package or of one around it, or a file in its top folder. */
  #fromMain(file: string, specifier: string): Resolution[] | undefined {
    const manifests = workspacesOf(this.disk).manifestsAbove(dirname(file))
    const found = firstOf(manifests, ({ folder, json }) => {
      const mains = [json.main, ABSENT_NAME].filter((each) => typeof each === 'string')
      return firstOf(mains, (main) => {
        const [each] = this.resolver.resolveAll(join(folder, main), [
          { specifier, kind: 'require', typeOnly: false },
        ])
        return each!.file === undefined ? undefined : each
      })
    })
    return found && [found]
  }

  /** The folder that the start of a specifier stands for, through whichever alias. */
  #folderOf(file: string, start: string): string | undefined {
    const from = dirname(file)
    if (/^\.\.?(?:\/|$)/.test(start)) return this.disk.folder(join(from, start))
    // In Vite, `/src` starts from the package.
    const home = start.startsWith('/') ? workspacesOf(this.disk).manifestsAbove(from)[0]?.folder : undefined
    if (home) return this.disk.folder(join(home, `.${start}`))
    const { expected } = this.#resolve(file, child(start, ABSENT_NAME))
    return expected && this.disk.folder(dirname(expected))
  }

  /** Paths from the folder. */
  #filesUnder(folder: string, deep: boolean): string[] {
    const entries = [...(this.disk.list(folder)?.values() ?? [])].filter(
      ({ name }) => !/^\.|^node_modules$/.test(name),
    )
    return entries
      .flatMap(({ name, kind }) => {
        if (kind !== 'folder') return this.disk.file(child(folder, name)) ? name : []
        return deep ? this.#filesUnder(child(folder, name), true).map((path) => `${name}/${path}`) : []
      })
      .sort()
  }

  #asResolutions(file: string, paths: readonly string[]): Resolution[] {
    const files = new Set(paths.map((path) => this.disk.file(path)!))
    files.delete(file)
    return [...files].map((each) => ({ file: each }))
  }

  #globbed(file: string, { patterns, base = '.', filter }: FilePattern): Resolution[] | undefined {
    const expression = filter && new RegExp(filter.source, filter.flags)
    const folderFor = (glob: string, start: string): string | undefined =>
      this.#folderOf(file, /^[.*]/.test(glob) ? `${base}/${start}` : start || '/')
    const matches = (glob: string): string[] | undefined => {
      const plain = splitGlob(glob, () => false)
      const [start, rest] = plain.rest
        ? [plain.base, plain.rest]
        : [dirname(`/${glob}`).slice(1), basename(glob)]
      const folder = folderFor(glob, start)
      const test = picomatch()(rest)
      // A context offers `./a.js` as `./a` too.
      const passes = (path: string): boolean =>
        !expression || [path, path.replace(SCRIPT, '')].some((each) => `./${each}`.search(expression) !== -1)
      return folder === undefined
        ? undefined
        : this.#filesUnder(folder, /\/|\*\*/.test(rest))
            .filter((path) => test(path) && passes(path))
            .map((path) => child(folder, path))
    }
    const wanted = patterns.filter((glob) => !glob.startsWith('!')).map(matches)
    if (wanted.every((paths) => !paths)) return undefined
    const unwanted = patterns.flatMap((glob) => (glob.startsWith('!') ? [glob.slice(1)] : []))
    const anywhere = picomatch()(
      unwanted.filter((glob) => glob.startsWith('**')),
      { dot: true },
    )
    const dropped = new Set(unwanted.flatMap((glob) => matches(glob) ?? []))
    const kept = wanted
      .flatMap((paths) => paths ?? [])
      .filter((path) => !dropped.has(path) && !anywhere(path))
    const found = this.#asResolutions(file, kept)
    return found.length > 0 ? found : NO_FILES
  }

  #templated(file: string, [head = '', ...tail]: readonly string[]): Resolution[] | undefined {
    const start = head.slice(0, head.lastIndexOf('/') + 1)
    const parts = [head.slice(start.length), ...tail].map((part) => part.replace(/\?.*/s, ''))
    const namesFolder = !/^[./]*$/.test(start)
    // `./${name}` says nothing of its file.
    if (start === '' || (!namesFolder && parts.join('') === '')) return undefined
    const folder = this.#folderOf(file, start)
    if (!folder) {
      // A folder of a package need not be a module itself.
      const { package: name, file: inside } =
        [start.slice(0, -1), packageNameOf(start)]
          .map((each) => this.#resolve(file, each))
          .find((each) => each.package) ?? {}
      return name && !inside
        ? [this.#resolve(file, `${start}*`)].map(({ subpath, realName }) => ({
            package: name,
            subpath,
            realName,
          }))
        : undefined
    }
    const shape = new RegExp(`^${parts.map(escapeRegExp).join(namesFolder ? '.*' : '[^/]*')}$`)
    const fits = (path: string): boolean => {
      if (isDeclarationFile(path)) return false
      if (!isSourceFile(path) && !path.endsWith('.json')) return parts.at(-1) !== '' && shape.test(path)
      const bare = path.replace(/\.\w+$/, '')
      return [path, path.replace(/\.([cm]?)tsx?$/, '.$1js'), bare, bare.replace(/\/index$/, '')].some(
        (each) => shape.test(each),
      )
    }
    const paths = this.#filesUnder(folder, true).filter(fits)
    const found = this.#asResolutions(
      file,
      paths.map((path) => child(folder, path)),
    )
    return found.length > 0 ? found : undefined
  }
}
