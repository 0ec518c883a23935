// An environment is one way to load the project's files: as they are built or as a test runner rewrites them, on one
// platform. The same two files can load in one environment and crash in another.
import { remember } from '../../../support/collections'
import { isDeclarationFile, isJavaScript } from '../../../support/paths'
import type { Codebase } from '../../codebase'
import type { FileModel } from '../../file'
import { emitOptionsOf } from '../../imports/emit-options'
import { timingOf } from '../../imports/timing'
import { ModuleRecord, type ModuleFormat, type ModuleLoader } from './module-record'
import { variantFor } from './platforms'

export interface EnvironmentOptions {
  /** The format to which a test runner compiles every module. Without it, each file has the format of its build. */
  format?: ModuleFormat
  platform?: string
}

export type ResolvedLink = [link: number, target: FileModel]

export class Environment implements ModuleLoader {
  readonly #records = new Map<FileModel, ModuleRecord>()

  constructor(
    readonly codebase: Codebase,
    readonly options: EnvironmentOptions,
  ) {}

  recordOf(file: FileModel): ModuleRecord {
    return remember(this.#records, file, () => new ModuleRecord(file, this))
  }

  formatOf(file: FileModel): ModuleFormat {
    const { format } = this.options
    if (format && !(format === 'tsc' && isJavaScript(file.path))) return format
    const built = /\.[cm][jt]s$/.test(file.path) ? undefined : emitOptionsOf(file).format
    if (file.record.commonJs) return built ?? 'tsc'
    // Babel's own config is seldom data, so the tsconfig says whether it writes CommonJS.
    return built === 'swc' ? built : 'esm'
  }

  /** The file that a link loads. Of an import with platform variants, the first link alone gives this platform's file. */
  moduleAt(file: FileModel, link: number): FileModel | undefined {
    const { repeats } = file.record
    if (!repeats) return fileAt(file, link)
    const importIndex = file.importIndexOf(link)
    // A link past a generated barrel counts only if that is a declaration file. One that runs loads the file by itself.
    if (file.targetOf(link).passes)
      return isDeclarationFile(fileAt(file, importIndex)?.path ?? '.d.ts') ? fileAt(file, link) : undefined
    const { platform } = this.options
    if (!platform || !repeats.includes(importIndex) || file.imports[importIndex]!.filePattern)
      return fileAt(file, link)
    if (importIndex !== link) return undefined
    const variants = file
      .linksOf(importIndex)
      .flatMap((each) => (file.targetOf(each).passes ? [] : (fileAt(file, each) ?? [])))
    return variants.length > 1 ? variantFor(platform, variants) : variants[0]
  }

  /** Whether a link can run while its file loads, as a `require` in a function and an awaited `import()` can. */
  mayLoad(file: FileModel, link: number): boolean {
    const timing = timingOf(file, link)
    if (timing !== 'lazy') return timing === 'eager'
    const { kind } = file.imports[link]!
    return kind === 'dynamic-import' ? this.recordOf(file).loadedAt(link) !== undefined : kind === 'require'
  }

  /** The links that may be left after compiling, as far as that can be told without decoding the file's facts. */
  linksOf(file: FileModel): ResolvedLink[] {
    const { links } = file.record
    const found: ResolvedLink[] = []
    for (let link = 0; link < links.length && !file.fault; link++) {
      const mayRemain = !(links[link]! & 1) || emitOptionsOf(file).verbatimModuleSyntax
      const target = mayRemain ? this.moduleAt(file, link) : undefined
      if (target) found.push([link, target])
    }
    return found
  }

  /** The links that lead to a wanted file, and that can run while their file loads. */
  linksInto(file: FileModel, isWanted: (target: FileModel) => boolean): ResolvedLink[] {
    return this.linksOf(file).filter(([link, target]) => isWanted(target) && this.mayLoad(file, link))
  }

  /** The links that lead to a wanted file, and that always run while their file loads. */
  eagerLinksInto(file: FileModel, isWanted: (target: FileModel) => boolean): ResolvedLink[] {
    return this.linksOf(file).filter(([link, target]) => isWanted(target) && timingOf(file, link) === 'eager')
  }
}

function fileAt(file: FileModel, link: number): FileModel | undefined {
  const target = file.targetOf(link)
  const found = file.codebase.moduleOf(target)
  const module = found && (file.codebase.implementationOf(target.file) ?? found)
  // A fault in a file that the options leave out is no reason to refuse the check.
  return module?.record.excluded && module.fault ? undefined : module
}
