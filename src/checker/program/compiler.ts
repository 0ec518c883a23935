// Our own ts-morph projects, one for each program. ts-morph is loaded on first use, and gets only the files asked for.
import type { FileSystemHost, Project, ResolutionHostFactory, SourceFile, ts } from 'ts-morph'
import { ask, hasStamp } from '../../facts/stamps'
import { remember } from '../../support/collections'
import { readComponent } from '../../support/component'
import { statOf } from '../../support/files'
import { HostModule } from '../../support/lazy'
import { ancestors, isComponent, storedPath } from '../../support/paths'
import type { CheckedFile, CheckedProject } from '../project'
import type { DiskLog, AccessKind } from '../stored/disk-log'
import { morph } from './morph'
import { compilerOptions, mayLackBasics, unusableConfig } from './options'
import { globalInputsOf, type GlobalInputs } from './global-inputs'
import { GlobalTypingsFinder } from './global-typings'

export class Compiler {
  readonly #morph: Project
  readonly #roots = new Map<CheckedFile, SourceFile>()
  /** The sources that the compiler has read by itself. */
  readonly #read = new Set<CheckedFile>()
  /** Those that our resolution has led it to, and those that its own has. */
  readonly #followed = new Set<CheckedFile>()
  readonly #found = new Set<CheckedFile>()

  /** The installed typings that declare globals. */
  readonly typings: string[]
  readonly #cache: ts.ModuleResolutionCache

  /** It serves the program that `first` is in. `typings` are those that an earlier run found. */
  constructor(
    private readonly project: CheckedProject,
    readonly first: CheckedFile,
    private readonly log: DiskLog,
    typings?: string[],
  ) {
    log.note('read', HostModule.createRequire(import.meta.url).resolve('ts-morph/package.json'))
    const fileSystem = this.#fileSystem()
    const options = compilerOptions(first.configPath, project.root, fileSystem)
    this.#cache = morph().ts.createModuleResolutionCache('/', (name) => name)
    const resolutionHost: ResolutionHostFactory = (host) => ({
      resolveModuleNames: (names, from) => names.map((name) => this.#resolve(name, from, options, host)),
    })
    this.#morph = new (morph().Project)({ compilerOptions: options, resolutionHost, fileSystem })

    const influences = globalInputsOf(first, project)
    this.typings = typings ?? this.#findTypings(influences, options)
    for (const path of this.typings) this.#morph.addSourceFileAtPath(path)
    for (const file of influences.globals) this.add(file)
    if (mayLackBasics(options) && !this.#declares('Array'))
      throw unusableConfig(
        storedPath(project.root, first.configPath!),
        'Its lib has no edition of JavaScript, such as "es2022", so Array is unknown.',
      )
  }

  #findTypings({ packages, unscannedTypings: unread }: GlobalInputs, options: ts.CompilerOptions): string[] {
    const files = this.#morph.getModuleResolutionHost()
    const resolve = (name: string, from: string): string | undefined =>
      morph().ts.resolveModuleName(name, from, options, files, this.#cache).resolvedModule?.resolvedFileName
    const walk = new GlobalTypingsFinder({
      options,
      files,
      resolve,
      isSource: (path) => this.#fileAt(path) !== undefined,
    })
    for (const [importer, link] of [...packages.values()].flat())
      if (!importer.fault) walk.visit(resolve(importer.facts('imports')[link]!.specifier, importer.diskPath))
    for (const path of unread) walk.visit(path)
    return walk.found
  }

  #declares(name: string): boolean {
    const checker = this.#morph.getTypeChecker().compilerObject
    return checker.resolveName(name, undefined, morph().ts.SymbolFlags.Interface, false) !== undefined
  }

  hasRoot(file: CheckedFile): boolean {
    return this.#roots.has(file)
  }

  /** Whether the file can be had without building the program again. */
  has(file: CheckedFile): boolean {
    return this.#roots.has(file) || this.#read.has(file)
  }

  add(file: CheckedFile): SourceFile {
    return remember(this.#roots, file, () => {
      const path = compiledPath(file)
      const known = this.#read.has(file) ? this.#morph.getSourceFile(path) : undefined
      if (known) return known
      const source = this.#morph.createSourceFile(path, this.#textOf(file), { overwrite: true })
      // ts-morph reads what it overwrites, which is no sign that the compiler came to it.
      this.#read.delete(file)
      return source
    })
  }

  /** The sources whose effect on the program no import of ours accounts for. */
  get strays(): CheckedFile[] {
    type Bound = ts.SourceFile & { symbol?: ts.Symbol; jsGlobalAugmentations?: unknown }
    const addsGlobals = ({ diskPath }: CheckedFile): boolean => {
      const source: Bound | undefined = this.#morph.getProgram().compilerObject.getSourceFile(diskPath)
      return Boolean(source?.symbol?.globalExports ?? source?.jsGlobalAugmentations)
    }
    return [
      ...this.#found,
      ...[...this.#read].filter((file) => !this.#followed.has(file)),
      ...[...this.#read, ...this.#roots.keys()].filter(addsGlobals),
    ]
  }

  #textOf(file: CheckedFile): string {
    const text = file.text()
    const { diskPath, record } = file
    // An answer is stored under the digest that the file had when the project was loaded.
    if (
      this.project.stored.keeps &&
      !hasStamp(statOf(diskPath), record.stamp) &&
      ask('read', diskPath) !== record.digest
    )
      this.log.isUnreliable = true
    return isComponent(file.path) ? componentCode(file.path, text) : text
  }

  /** The disk, with every look at it noted, and with the user's unsaved texts over it. */
  #fileSystem(): FileSystemHost {
    const disk = new (morph().Project)({ skipLoadingLibFiles: true }).getFileSystem()
    const { project, log } = this
    const texts = project.snapshot.texts ?? {}
    const folders = new Set(Object.keys(texts).flatMap((path) => ancestors(path).slice(1)))
    const noted = <T>(probe: AccessKind, path: string, look: (path: string) => T): T => {
      log.note(probe, path)
      return look.call(disk, path)
    }
    const watched: Partial<FileSystemHost> = {
      readFileSync: (path) => {
        const file = this.#fileAt(path)
        if (!file) return texts[path] ?? noted('read', path, disk.readFileSync)
        this.#read.add(file)
        return this.#textOf(file)
      },
      // The snapshot knows when a source comes or goes.
      fileExistsSync: (path) =>
        path in texts || this.#fileAt(path) !== undefined || noted('exists', path, disk.fileExistsSync),
      directoryExistsSync: (path) => folders.has(path) || noted('exists', path, disk.directoryExistsSync),
      readDirSync: (path) => noted('list', path, disk.readDirSync),
      realpathSync: (path) =>
        path in texts || isComponent(this.#fileAt(path)?.path ?? '')
          ? path
          : noted('real', path, disk.realpathSync),
    }
    return new Proxy(disk, {
      get: (_, name: keyof FileSystemHost) => watched[name] ?? disk[name]?.bind(disk),
    })
  }

  /** Our resolution knows bundler aliases and unbuilt workspaces. The compiler's finds installed packages. */
  #resolve(
    name: string,
    from: string,
    options: ts.CompilerOptions,
    host: ts.ModuleResolutionHost,
  ): ts.ResolvedModule | undefined {
    const dependencies = this.#fileAt(from)?.writtenDependencies
    const ours = this.project.file(dependencies?.find((each) => each.specifier === name)?.file)
    if (ours) {
      this.#followed.add(ours)
      return { resolvedFileName: compiledPath(ours) }
    }
    const { resolvedModule } = morph().ts.resolveModuleName(name, from, options, host, this.#cache)
    const found = resolvedModule && this.#fileAt(resolvedModule.resolvedFileName)
    if (found) this.#found.add(found)
    return resolvedModule
  }

  /** By the path that the compiler knows it by. */
  #fileAt(path: string): CheckedFile | undefined {
    const component = path.endsWith('.ts') && isComponent(path.slice(0, -3)) ? path.slice(0, -3) : path
    return this.project.fileAt(path) ?? this.project.fileAt(component)
  }
}

/** The compiler gets a component's scripts as a TypeScript file beside it. */
const compiledPath = ({ diskPath }: CheckedFile): string =>
  isComponent(diskPath) ? `${diskPath}.ts` : diskPath

/** Where no script exports the component itself, it gets its type from a shim such as `declare module '*.vue'`. */
function componentCode(path: string, text: string): string {
  const { code } = readComponent(path, text)
  const shim = `\n;export { default } from 'expect-arch:component${path.slice(path.lastIndexOf('.'))}'`
  return /\bexport\s+default\b/.test(code) ? code : code + shim
}
