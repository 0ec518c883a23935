// The file system as the compiler sees it. One instance serves every program of a project, so an installed package is
// looked up, read and parsed once, however many tsconfigs use it.
import type { FileSystemHost, ts } from 'ts-morph'
import { queryDisk, hasStamp } from '../../facts/stamps'
import { remember } from '../../support/collections'
import { readComponent } from '../../support/component'
import { statOf } from '../../support/files'
import { HostModule } from '../../support/lazy'
import { ancestors, isComponent } from '../../support/paths'
import type { CheckedFile, CheckedProject } from '../project'
import type { AccessKind, DiskLog } from './disk-log'
import { morph } from './morph'

export class CompilerDisk {
  /** For module resolution. It remembers its answers, and also serves ts-morph's in-memory `lib.*.d.ts`. */
  readonly host: Required<Omit<ts.ModuleResolutionHost, 'trace' | 'useCaseSensitiveFileNames'>>
  readonly packageJsons: ts.PackageJsonInfoCache
  readonly #parsedTypings = new Map<string, ts.SourceFile | undefined>()

  constructor(
    readonly project: CheckedProject,
    private readonly log: DiskLog,
  ) {
    const { Project, ts } = morph()
    // Another version of ts-morph brings another compiler, which may answer differently.
    log.note('read', HostModule.createRequire(import.meta.url).resolve('ts-morph/package.json'))
    const fileSystem = this.fileSystem(({ diskPath }) => log.note('read', diskPath))
    const host = new Project({ fileSystem }).getModuleResolutionHost() as CompilerDisk['host']
    this.host = {
      ...host,
      fileExists: memoized(host.fileExists),
      directoryExists: memoized(host.directoryExists),
      realpath: memoized(host.realpath),
    }
    this.packageJsons = ts.createModuleResolutionCache('/', (name) => name).getPackageJsonInfoCache()
  }

  /** The project's source file at a path, where `App.vue.ts` stands for `App.vue`. */
  sourceAt(path: string): CheckedFile | undefined {
    const component = path.endsWith('.ts') && isComponent(path.slice(0, -3)) ? path.slice(0, -3) : path
    return this.project.fileAt(path) ?? this.project.fileAt(component)
  }

  /** The code that the compiler gets for a source file. */
  codeOf(file: CheckedFile): string {
    const text = file.text()
    const { diskPath, record } = file
    // Answers are stored under the digest that the file had when the project was loaded. If the file has been
    // edited since, they would describe another text.
    if (
      this.project.stored.keeps &&
      !hasStamp(statOf(diskPath), record.stamp) &&
      queryDisk('read', diskPath) !== record.digest
    )
      this.log.isUnreliable = true
    return isComponent(file.path) ? componentCode(file.path, text) : text
  }

  /**
   * A declaration file outside the project. Programs can share it, since no compiler option changes how it is parsed.
   */
  sharedTypings(path: string, parse: () => ts.SourceFile | undefined): ts.SourceFile | undefined {
    return remember(this.#parsedTypings, path, parse)
  }

  /**
   * The real disk for ts-morph, with the user's unsaved texts laid over it. Every access is logged, except those to
   * the project's source files, whose changes the snapshot already notices.
   */
  fileSystem(onSourceRead: (file: CheckedFile) => void): FileSystemHost {
    const disk = new (morph().Project)({ skipLoadingLibFiles: true }).getFileSystem()
    const texts = this.project.snapshot.texts ?? {}
    const textFolders = new Set(Object.keys(texts).flatMap((path) => ancestors(path).slice(1)))
    const logged = <T>(kind: AccessKind, path: string, access: (path: string) => T): T => {
      this.log.note(kind, path)
      return access.call(disk, path)
    }
    const overrides: Partial<FileSystemHost> = {
      readFileSync: (path) => {
        const file = this.sourceAt(path)
        if (!file) return texts[path] ?? logged('read', path, disk.readFileSync)
        onSourceRead(file)
        return this.codeOf(file)
      },
      fileExistsSync: (path) =>
        path in texts || this.sourceAt(path) !== undefined || logged('exists', path, disk.fileExistsSync),
      directoryExistsSync: (path) =>
        textFolders.has(path) || logged('exists', path, disk.directoryExistsSync),
      readDirSync: (path) => logged('list', path, disk.readDirSync),
      realpathSync: (path) =>
        path in texts || isComponent(this.sourceAt(path)?.path ?? '')
          ? path
          : logged('real', path, disk.realpathSync),
    }
    return new Proxy(disk, {
      get: (_, name: keyof FileSystemHost) => overrides[name] ?? disk[name]?.bind(disk),
    })
  }
}

function memoized<T>(access: (path: string) => T): (path: string) => T {
  const results = new Map<string, T>()
  return (path) => remember(results, path, () => access(path))
}

/** The compiler gets the scripts of `App.vue` or `App.svelte` as a TypeScript file beside it, `App.vue.ts`. */
export function compilerPathOf({ diskPath }: CheckedFile): string {
  return isComponent(diskPath) ? `${diskPath}.ts` : diskPath
}

/** If no script has a default export, the component gets its type from a shim such as `declare module '*.vue'`. */
function componentCode(path: string, text: string): string {
  const { code } = readComponent(path, text)
  const shim = `\n;export { default } from 'expect-arch:component${path.slice(path.lastIndexOf('.'))}'`
  return /\bexport\s+default\b/.test(code) ? code : code + shim
}
