// One way to load the project's files: as they are built or as a test runner rewrites them, on one platform.
// The same two files can load in one realm and crash in another.
import { remember } from '../../../support/collections'
import { isDeclarationFile, isJavaScript } from '../../../support/paths'
import type { Codebase } from '../../codebase'
import type { FileModel } from '../../file'
import { emitOptionsOf } from '../../imports/emit-options'
import { timingOf } from '../../imports/timing'
import { ModuleRecord, type Format, type Loader } from './module-record'
import { variantFor } from './platforms'

export interface Host {
  /** What a test runner makes of every module. Without it, each file is in the format that its build gives it. */
  format?: Format
  platform?: string
}

export type Link = [link: number, target: FileModel]

export class Realm implements Loader {
  readonly #records = new Map<FileModel, ModuleRecord>()

  constructor(
    readonly codebase: Codebase,
    readonly host: Host,
  ) {}

  recordOf(file: FileModel): ModuleRecord {
    return remember(this.#records, file, () => new ModuleRecord(file, this))
  }

  formatOf(file: FileModel): Format {
    const { format } = this.host
    if (format && !(format === 'tsc' && isJavaScript(file.path))) return format
    const built = /\.[cm][jt]s$/.test(file.path) ? undefined : emitOptionsOf(file).format
    if (file.record.commonJs) return built ?? 'tsc'
    // Babel's own config is seldom data, so the tsconfig says whether it writes CommonJS.
    return built === 'swc' ? built : 'esm'
  }

  /** Of an import with variants, the first link leads to this platform's file, and the others lead nowhere. */
  moduleAt(file: FileModel, link: number): FileModel | undefined {
    const { links, repeats } = file.record
    if (!repeats) return fileAt(file, link)
    const from = repeats[link - links.length + repeats.length] ?? link
    // A generated barrel that runs loads the file behind it by itself. A build replaces one that is only declared.
    if (file.targetOf(link).passes)
      return isDeclarationFile(fileAt(file, from)?.path ?? '.d.ts') ? fileAt(file, link) : undefined
    const { platform } = this.host
    if (!platform || !repeats.includes(from) || file.imports[from]!.filePattern) return fileAt(file, link)
    if (from !== link) return undefined
    const variants = file
      .linksOf(from)
      .flatMap((each) => (file.targetOf(each).passes ? [] : (fileAt(file, each) ?? [])))
    return variants.length > 1 ? variantFor(platform, variants) : variants[0]
  }

  /** A `require` in a function counts, since a call at load makes it run. So does an `import()` that the file awaits. */
  mayLoad(file: FileModel, link: number): boolean {
    const timing = timingOf(file, link)
    if (timing !== 'lazy') return timing === 'eager'
    const { kind } = file.imports[link]!
    return (
      kind === 'require' || (kind === 'dynamic-import' && this.recordOf(file).loadedAt(link) !== undefined)
    )
  }

  /** A file's links that compiling may leave, as far as can be told without its facts. */
  linksOf(file: FileModel): Link[] {
    const { links } = file.record
    const found: Link[] = []
    for (let link = 0; link < links.length && !file.fault; link++) {
      const mayRemain = !(links[link]! & 1) || emitOptionsOf(file).verbatimModuleSyntax
      const target = mayRemain ? this.moduleAt(file, link) : undefined
      if (target) found.push([link, target])
    }
    return found
  }

  /** A file's links that lead to these files, and that can run while it loads. */
  linksInto(file: FileModel, matters: (target: FileModel) => boolean): Link[] {
    return this.linksOf(file).filter(([link, target]) => matters(target) && this.mayLoad(file, link))
  }
}

function fileAt(file: FileModel, link: number): FileModel | undefined {
  const target = file.targetOf(link)
  const found = file.codebase.moduleOf(target)
  const module = found && (file.codebase.implementationOf(target.file) ?? found)
  // A fault in a file that the options leave out is no reason to refuse the check.
  return module?.record.excluded && module.fault ? undefined : module
}
